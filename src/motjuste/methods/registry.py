"""Every method, worst first: a model's default is the last of them that it has."""

from typing import Any

from motjuste.methods.base import Method
from motjuste.methods.channel.options import TRANSLATION, TranslationOptions
from motjuste.methods.combined.method import Combined
from motjuste.methods.frequency import Frequency
from motjuste.methods.kikui.clusters import Clusters
from motjuste.methods.kikui.termlist import TermList
from motjuste.methods.material import VectorOptions
from motjuste.methods.prior import Prior
from motjuste.methods.questions.method import Questions
from motjuste.methods.tws.tuples import TupleMethod
from motjuste.methods.tws.window import WindowMethod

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
VECTORS = "vectors"  # no method, but several share its options
OPTION_TYPES: dict[str, type] = {method.name: method.options_type for method in _ALL}
OPTION_TYPES |= {VECTORS: VectorOptions, TRANSLATION: TranslationOptions}
