"""Notice what a player carries from one game to the next: on an instance, or on its class."""

import inspect
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import Enum
from functools import partial
from itertools import islice
from numbers import Number
from pathlib import PurePath
from weakref import finalize

_ITEMS, _DEPTH = 32, 3  # how far a look goes into a container
_CONSTANTS = type(None), Number, str, bytes, Enum, PurePath
_CONTAINERS = list, tuple, set, frozenset, deque, bytearray
_carried: dict[int, str] = {}  # by the id of an instance or a class, which need not be hashable


def carried_over(keeper: object) -> list[str]:
    """What earlier games have left on this instance or class, each as a sentence."""
    return [_carried[id(owner)] for owner in _owners(keeper) if id(owner) in _carried]


@contextmanager
def noting_changes(*keepers: object) -> Iterator[None]:
    """Play one game inside."""
    before = [(owner, _state(owner)) for keeper in keepers for owner in _owners(keeper)]
    try:
        yield
    finally:
        for owner, old in before:
            new = _state(owner)
            changed = [name for name in old | new if old.get(name, old) != new.get(name, new)]
            if changed and id(owner) not in _carried:
                with suppress(TypeError):  # it allows no weak reference
                    finalize(owner, _carried.pop, id(owner), None)
                    _carried[id(owner)] = _sentence(owner, changed[0])


def _sentence(owner: object, attribute: str) -> str:
    if inspect.isclass(owner):
        return (
            f"an earlier game changed {owner.__name__}.{attribute}, which the class keeps; "
            "set it on self, in start"
        )
    return (
        f"this instance of {type(owner).__name__} has played before, and may have kept something "
        f"in self.{attribute}; give each game a new instance, or pass the class"
    )


def _owners(keeper: object) -> list[object]:
    """An instance, and the user's classes behind it."""
    keeper = keeper.func if isinstance(keeper, partial) else keeper
    keeper = getattr(keeper, "__self__", keeper) if inspect.ismethod(keeper) else keeper
    if keeper is None or inspect.isroutine(keeper):
        return []
    cls = keeper if inspect.isclass(keeper) else type(keeper)
    ours = "partlab", "builtins"
    classes = [base for base in cls.__mro__ if base.__module__.partition(".")[0] not in ours]
    return [*classes] if keeper is cls else [keeper, *classes]


def _state(owner: object) -> dict[str, object]:
    is_class, values = inspect.isclass(owner), dict(getattr(owner, "__dict__", {}))
    if not is_class:
        slots = (n for n, v in vars(type(owner)).items() if inspect.ismemberdescriptor(v))
        values |= {name: getattr(owner, name, None) for name in slots}
    return {n: _look(v, _DEPTH, is_class) for n, v in values.items() if not n.endswith("__")}


def _look(value: object, depth: int, trusting: bool) -> object:
    """Equal before and after a game if no change can be seen.

    What is too large or too odd to look into counts as changed, unless the look is `trusting`.
    """
    if isinstance(value, _CONSTANTS) or inspect.isroutine(value) or inspect.isclass(value):
        return repr(value) if isinstance(value, float) else value  # NaN differs from itself
    if isinstance(value, (dict, *_CONTAINERS)) and depth and (trusting or len(value) <= _ITEMS):
        items = value.items() if isinstance(value, dict) else value
        rest = depth if isinstance(value, dict) else depth - 1
        return len(value), [_look(item, rest, trusting) for item in islice(items, _ITEMS)]
    return id(value) if trusting else object()
