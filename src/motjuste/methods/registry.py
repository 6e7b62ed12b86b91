"""Every method, worst first: a model's default is the last of them that it has."""

from typing import Any

from motjuste.methods.base import Method
from motjuste.methods.frequency import Frequency
from motjuste.methods.prior import Prior
from motjuste.methods.questions.method import Questions
from motjuste.methods.tws.tuples import TupleMethod
from motjuste.methods.tws.window import WindowMethod

_ALL: tuple[type[Method[Any]], ...] = (Frequency, TupleMethod, WindowMethod, Prior, Questions)

METHODS = {method.name: method for method in _ALL}
OPTION_TYPES = {method.name: method.options_type for method in _ALL}
