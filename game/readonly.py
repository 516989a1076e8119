"""What players say of their own play, kept read-only in a result."""

import math
from collections.abc import Iterator, Mapping
from numbers import Integral, Rational, Real
from typing import Any

from .errors import Foul

_DEEPEST = 100
_MOST_BITS = 14_280  # Python refuses to print an integer of over 4,300 digits


class ReadOnly(Mapping[str, Any]):
    """A read-only mapping that, unlike MappingProxyType, can be pickled."""

    def __init__(self, items: Mapping[str, Any]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: str) -> Any:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


def freeze(report: object) -> ReadOnly:
    if report is None:
        return ReadOnly({})
    frozen = _frozen(report)
    return frozen if isinstance(frozen, ReadOnly) else ReadOnly({"value": frozen})


def _frozen(value: Any, depth: int = 0) -> Any:
    if depth > _DEEPEST:
        raise Foul(f"a report may be nested {_DEEPEST} deep at most; does it hold itself?")
    if getattr(getattr(value, "dtype", None), "kind", None) in ("m", "M"):
        return str(value)  # numpy's dates would turn into bare nanoseconds
    if hasattr(type(value), "tolist"):  # numpy's scalars and arrays, and their likes
        value = value.tolist()
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, Integral):
        bits = int(value).bit_length()
        return int(value) if bits <= _MOST_BITS else f"an integer of {bits:,} bits"
    if isinstance(value, Real) and not isinstance(value, Rational) and math.isfinite(value):
        return float(value)
    if isinstance(value, Mapping):
        return ReadOnly({str(key): _frozen(item, depth + 1) for key, item in value.items()})
    if isinstance(value, list | tuple):
        return tuple(_frozen(item, depth + 1) for item in value)
    return str(value)


def thaw(value: Any) -> Any:
    """A report as plain dicts and lists, for JSON."""
    if isinstance(value, Mapping):
        return {key: thaw(item) for key, item in value.items()}
    return [thaw(item) for item in value] if isinstance(value, tuple) else value
