"""Every method, worst first: a model's default is the last of them that it has."""

from typing import Any

from motjuste.methods.base import Method
from motjuste.methods.brown.method import Questions
from motjuste.methods.combined.method import Combined
from motjuste.methods.dagan_itai.tuples import TupleMethod
from motjuste.methods.dagan_itai.window import WindowMethod
from motjuste.methods.frequency import Frequency
from motjuste.methods.kikui.clusters import Clusters
from motjuste.methods.kikui.termlist import TermList
from motjuste.methods.prior import Prior

_ALL: tuple[type[Method[Any]], ...] = (
    Frequency,
    TermList,
    Clusters,
    TupleMethod,
    WindowMethod,
    Prior,
    Questions,
    Combined,
)

METHODS = {method.name: method for method in _ALL}
