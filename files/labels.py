"""Labels, the names of vertices in a file: which are the same, and how they sort."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from numbers import Number, Real
from typing import Any

from .tables.rows import COLOR_CODE, is_number

_PLAIN = re.compile(r"[0-9]{1,18}")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060"))


def canonical(labels: Sequence[Any]) -> list[Any]:
    """If all labels are numbers, 7, 07 and 7.0 are one vertex. Text is compared in Unicode NFC."""
    if all(type(label) is str and _PLAIN.fullmatch(label) for label in labels):
        return list(map(int, labels))
    cleaned = [_clean(label) if isinstance(label, str) else label for label in labels]
    if not all(map(is_numeric, cleaned)):
        return cleaned
    # 1.000 is one if all labels have decimals. Beside 999 it is rather a thousand: leave it be.
    mixed = any(isinstance(label, str) and label.isdigit() for label in cleaned)
    return [x if mixed and _GROUPED.fullmatch(str(x)) else _whole(x) for x in cleaned]


def _clean(label: str) -> str:
    return unicodedata.normalize("NFC", label).translate(_INVISIBLE).replace("\xa0", " ").strip()


def is_numeric(label: Any) -> bool:
    return is_number(label) if isinstance(label, str) else isinstance(label, Real)


def as_whole(cell: str) -> int | None:
    """The integer that a cell such as 7, 7.0 or 1e+05 spells, if it does."""
    if len(cell) > 100 or not is_number(cell):
        return None
    value = _value(cell)
    return int(value) if value.adjusted() < 100 and value == value.to_integral_value() else None


def _whole(label: Any) -> Any:
    if isinstance(label, str):
        whole = as_whole(label)
        return label if whole is None else whole  # 1.1 and 1.10 may well be two names
    return int(label) if label % 1 == 0 else label


def lookalikes_note(labels: Sequence[Any]) -> str | None:
    """A note on labels that differ so little that they may be meant as one."""
    first: dict[str, str] = {}
    alike: dict[str, str] = {}
    for label in labels:
        if isinstance(label, str):
            plain = unicodedata.normalize("NFKC", COLOR_CODE.sub("", label))
            other = first.setdefault(plain.casefold().strip().rstrip("."), label)
            if other != label:
                alike[label] = other
    if not alike:
        return None
    label, other = next(iter(alike.items()))
    more = f" (the first of {len(alike):,} such pairs)" if len(alike) > 1 else ""
    return (
        f"{other!r:.80} and {label!r:.80} count as two vertices{more}, but differ only in case, "
        "width, a trailing dot or color codes; spell them alike if they are one"
    )


def in_order(labels: set[Any]) -> list[Any]:
    """Sorted as numbers if all are numbers, and otherwise as they compare, or as text."""
    if all(type(label) is int for label in labels):
        return sorted(labels)
    if all(map(is_numeric, labels)):
        return sorted(labels, key=lambda label: (_value(label), str(label)))
    if any(map(_prints_in_hash_order, labels)):
        return sorted(labels, key=sort_key)
    if all(isinstance(label, tuple) for label in labels):
        try:
            return sorted(labels)
        except TypeError:
            pass
    return sorted(labels, key=lambda label: (str(label), type(label).__name__))


def sort_key(label: Any) -> tuple[Any, ...]:
    """A key that orders labels, or edges, of any mix of types in the same way in every run."""
    if isinstance(label, str):
        return 1, label, ""
    if isinstance(label, tuple):
        return 2, *map(sort_key, label)
    if isinstance(label, frozenset):
        return 3, *sorted(map(sort_key, label))
    if isinstance(label, int | Real):
        return 0, label
    return 1, str(label), type(label).__name__


def has_fixed_hash(label: Any) -> bool:
    """Whether a set holds such labels in the same order in every run. Text is hashed at random."""
    if isinstance(label, tuple | frozenset):
        return all(map(has_fixed_hash, label))
    return isinstance(label, Number)


def _prints_in_hash_order(label: Any) -> bool:
    if isinstance(label, tuple):
        return any(map(_prints_in_hash_order, label))
    return isinstance(label, frozenset) and not has_fixed_hash(label)


def _value(label: Any) -> Decimal:
    if isinstance(label, str):
        return Decimal(label.replace(",", "."))
    return Decimal(label if isinstance(label, int) else float(label))
