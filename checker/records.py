"""The lines of a trace or a certificate, and the two things that checking them can end in."""

import json
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

MAX_VERTICES = 2**24


class Rejected(Exception):
    """A fault that makes a trace or a certificate invalid."""


@dataclass(frozen=True)
class Verification:
    """What `verify` found. If the file is not `valid`, `problem` says why.

    For a trace, `merges` and `cost` are recounted, or in the general model `requests`, `remote` and
    `moved`, at its `alpha` and `order`. `opt_lower` and `opt_upper` are the trace's bounds, and
    `proven_lower` is the lower bound on OPT that the checker proved for itself, by `method`.

    For a certificate, `value` is the ratio that its strategy of so many `positions` is shown to
    force. If it is `randomized`, it holds a distribution over `inputs` inputs instead.
    In the general model a potential may show that some algorithm keeps to the ratio `upper`, or to
    `upper_on_graph` if only the edges of `graph` are requested.
    """

    valid: bool
    problem: str | None = None
    merges: int | None = None
    cost: int | None = None
    opt_lower: int | None = None
    opt_upper: int | None = None
    proven_lower: int | None = None
    method: str | None = None
    value: Fraction | None = None
    positions: int | None = None
    servers: int | None = None
    k: int | None = None
    capacity: int | None = None
    randomized: bool = False
    inputs: int | None = None
    alpha: int | None = None
    order: str | None = None
    requests: int | None = None
    remote: int | None = None
    moved: int | None = None
    upper: Fraction | None = None
    graph: tuple[tuple[int, int], ...] | None = None
    upper_on_graph: Fraction | None = None

    @property
    def lower_established(self) -> bool:
        """Whether the checker's own bound reaches the lower bound that the trace states."""
        return self.valid and (self.proven_lower or 0) >= (self.opt_lower or 0)


class Final(NamedTuple):
    """The end of a game. `pieces` maps the root of each larger piece to its colors."""

    k: int
    pieces: dict[int, Counter[int]]
    singles: list[int]
    root: Callable[[int], int]


def require(condition: bool, problem: str) -> None:
    if not condition:
        raise Rejected(problem)


def record_of(line: str) -> dict[str, Any]:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        record = None
    if not isinstance(record, dict):
        raise Rejected("this is not a JSON object")
    return record


def count_of(record: dict[str, Any], key: str) -> int:
    value = record.get(key)
    if type(value) is not int or value < 0:
        raise Rejected(f'"{key}" must be a whole number')
    require(value < 10**200, f'"{key}" is too large')
    return value


def is_integers(value: Any, low: int, high: int) -> bool:
    return isinstance(value, list) and all(type(n) is int and low <= n <= high for n in value)


def pair_of(value: Any, first: int, second: int) -> tuple[int, int]:
    match value:
        case [a, b] if type(a) is type(b) is int and 0 <= a < first and 0 <= b < second:
            return a, b
    raise Rejected(f"{str(value)[:60]} is not a pair of integers below {first} and {second}")


def sizes_of(header: dict[str, Any]) -> dict[str, Any]:
    servers, k, capacity = (count_of(header, key) for key in ("servers", "k", "capacity"))
    require(0 < servers * k <= MAX_VERTICES, f"ℓ·k must be between 1 and {MAX_VERTICES:,}")
    require(capacity >= k, "the capacity is below k")
    if "epsilon" in header:
        epsilon = str(header["epsilon"])
        require(
            re.fullmatch(r"\d{1,200}([./]0{0,200}[1-9]\d{0,200}|\.0)?", epsilon) is not None
            and capacity == k + int(Fraction(epsilon) * k),
            "the capacity is not k + ⌊εk⌋",
        )
    return {"servers": servers, "k": k, "capacity": capacity}
