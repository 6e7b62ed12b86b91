"""A method's options are the fields of a frozen dataclass; users set them as `method.field`."""

import math
from collections.abc import Mapping
from dataclasses import Field, field, fields
from typing import Any, TypeVar

from motjuste.core.errors import UsageError

Value = TypeVar("Value", bool, int, float, str)
_SWITCHES = {"on": True, "true": True, "yes": True, "off": False, "false": False, "no": False}


def option(
    default: Value,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    choices: tuple[str, ...] = (),
    selection: bool = False,
) -> Value:
    """An option within bounds. One marked `selection` can be changed without training again."""
    limits = {"low": low, "high": high, "choices": choices, "selection": selection}
    return field(default=default, metadata=limits)


def parse_options(
    given: Mapping[str, object], types: Mapping[str, type], *, training: bool
) -> dict[str, dict[str, Any]]:
    """Check `method.field` settings, and group them by method."""
    known = {f"{name}.{f.name}": f for name, options in types.items() for f in fields(options)}
    parsed: dict[str, dict[str, Any]] = {name: {} for name in types}
    for key, value in given.items():
        spec = known.get(key.replace("-", "_"))
        if spec is None:
            near = [name for name in known if set(name.split(".")) & set(key.split("."))]
            raise UsageError(f"unknown option {key!r}; use one of {', '.join(near or known)}")
        if not (training or spec.metadata["selection"]):
            raise UsageError(f"{key} is fixed in training; give it to `motjuste train`")
        parsed[key.partition(".")[0]][spec.name] = _convert(key, str(value), spec)
    return parsed


def _convert(key: str, text: str, spec: Field[Any]) -> bool | float | str:
    if choices := spec.metadata["choices"]:
        if text.lower() not in choices:
            raise UsageError(f"{key} cannot be {text!r}; give one of {', '.join(choices)}")
        return text.lower()
    if isinstance(spec.default, bool):
        if text.lower() not in _SWITCHES:
            raise UsageError(f"{key} cannot be {text!r}; give on or off")
        return _SWITCHES[text.lower()]
    whole = isinstance(spec.default, int)
    low, high = spec.metadata["low"], spec.metadata["high"]
    try:
        number = int(text) if whole else float(text)
    except ValueError:
        number = math.nan
    if not (low <= number <= high and math.isfinite(number)):
        wanted = "a whole number" if whole else "a number"
        raise UsageError(f"{key} cannot be {text!r}; give {wanted} from {low:g} to {high:g}")
    return number
