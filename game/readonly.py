"""What players say of their own play, kept read-only in a result."""

import math
from collections.abc import Iterator, Mapping
from numbers import Integral
from typing import Any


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


def _frozen(value: object) -> Any:
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    if isinstance(value, Mapping):
        return ReadOnly({str(key): _frozen(item) for key, item in value.items()})
    if isinstance(value, list | tuple):
        return tuple(map(_frozen, value))
    return str(value)


def thaw(value: Any) -> Any:
    """A report as plain dicts and lists, for JSON."""
    if isinstance(value, Mapping):
        return {key: thaw(item) for key, item in value.items()}
    return [thaw(item) for item in value] if isinstance(value, tuple) else value
