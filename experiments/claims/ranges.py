"""The sizes of a user's curve: lists such as 16,32,64 or 16..1024, of which one is to vary."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...game.general.rules import GeneralRules, rules_for
from ...game.rules import Rules
from ...support.errors import InputError
from ...support.values import exact_fraction, shown
from .model import Axis, Panel

MOST_POINTS = 200
_FLAGS: dict[Axis, str] = {"servers": "-l", "k": "-k", "epsilon": "--epsilon", "alpha": "--alpha"}


def panel_of(
    adversary: str,
    servers: Any,
    k: Any,
    epsilon: Any,
    alpha: Any = None,
    order: str | None = None,
    requests: int | None = None,
) -> Panel:
    sizes = servers, k, epsilon, *([] if alpha is None else [alpha])
    given = zip(_FLAGS.items(), sizes, strict=False)
    lists = {axis: _values(value, flag) for (axis, flag), value in given}
    varying = [axis for axis, values in lists.items() if len(values) > 1]
    if len(varying) != 1:
        got = " and ".join(_FLAGS[axis] for axis in varying) + " have" if varying else "none has"
        *flags, last = (_FLAGS[axis] for axis in lists)
        raise InputError(
            f"exactly one of {', '.join(flags)} and {last} must have several values, but {got} "
            "them; write, for example, -l 4 -k 16..512"
        )
    (axis,) = varying
    points = [
        rules_for(_whole(n), _whole(size), e, cost, order, requests)
        for n in lists["servers"]
        for size in lists["k"]
        for e in reversed(lists["epsilon"])
        for cost in ([None] if alpha is None else map(_whole, lists["alpha"]))
    ]
    first = points[0]
    fixed = first.k if axis == "servers" else first.servers
    panel = _with_values(Panel(adversary, axis, (), fixed, 0, "ratio"), points)
    if isinstance(first, GeneralRules):
        return replace(panel, alpha=first.alpha, order=first.order.value).lasting(first.requests)
    return panel


def _with_values(panel: Panel, points: list[Rules]) -> Panel:
    axis, first = panel.axis, points[0]
    if axis in ("epsilon", "alpha"):
        panel = replace(panel, ks=(first.k,) * len(points))
    if axis != "epsilon":
        values = tuple(getattr(rules, axis) for rules in points)
        return replace(panel, values=values, epsilon=str(first.epsilon))
    if not points[-1].epsilon:
        raise InputError("a curve over ε is drawn against 1/ε, so leave out ε = 0")
    inverses = tuple(_whole(1 / rules.epsilon) for rules in points)
    return replace(panel, values=inverses, epsilons=tuple(str(rules.epsilon) for rules in points))


def _whole(value: Fraction) -> Any:
    return int(value) if value.denominator == 1 else float(value)


def _values(given: Any, flag: str) -> list[Fraction]:
    """Sorted, and each once."""
    items: Iterable[Any] = given if isinstance(given, Iterable) else [given]
    if isinstance(given, str):
        items = filter(str.strip, given.strip("[]() ").split(","))
    found: set[Fraction] = set()
    for item in items:
        first, dots, last = item.partition("..") if isinstance(item, str) else (item, "", "")
        found.add(value := _number(first, flag))
        if dots:
            end = _number(last, flag)
            if min(value, end) <= 0:
                raise InputError(f"{flag} {item} doubles or halves, so both ends must be above 0")
            low, high, factor = (value, end, 2) if value < end else (end, value, Fraction(1, 2))
            while low <= (value := value * factor) <= high:
                found.add(value)
        if len(found) > MOST_POINTS:
            raise InputError(f"{flag} has over {MOST_POINTS} values; give fewer")
    if not found:
        raise InputError(f"{flag} has no value; give one")
    return sorted(found)


def _number(value: Any, flag: str) -> Fraction:
    try:
        return exact_fraction(value, flag)
    except InputError:
        example = (
            "1/8, 1/4,1/8,1/16 or 1/4..1/64" if flag == "--epsilon" else "64, 16,32,64 or 16..1024"
        )
        raise InputError(f"{flag} must be a list such as {example}; got {shown(value)}") from None
