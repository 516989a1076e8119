"""Recount a trace. On purpose this shares no code with the referee or with `partlab.opt`."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from partlab.game.atomic import FilePath
from partlab.game.checker_bounds import cost_after_renaming, own_bounds
from partlab.game.checker_strategy import Rejected, StrategyChecker
from partlab.game.errors import InputError
from partlab.game.files.text import read_text
from partlab.game.limits import MAX_VERTICES


@dataclass(frozen=True)
class Verification:
    """What `verify` found. `problem` says why a trace was rejected.

    `proven_lower` is the lower bound on OPT that the checker proved for itself, by `method`.
    For a certificate, `value` is the ratio that its strategy is shown to force.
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

    @property
    def lower_established(self) -> bool:
        """Whether the checker's own bound reaches the lower bound that the trace states."""
        return self.valid and (self.proven_lower or 0) >= (self.opt_lower or 0)


def verify(path: FilePath) -> Verification:
    """Check a trace (each step, its cost, and OPT), or a certificate from `solve`."""
    text = read_text(path)
    lines = ((number, line) for number, line in enumerate(text.lines(), 1) if line.strip())
    number, line = next(lines, (1, ""))
    try:
        header = _record(line)
    except Rejected:
        header = {}
    if header.get("format") not in ("partlab-trace", "partlab-certificate"):
        raise InputError(
            f"{text.name} is not a partlab trace or certificate; write one with --trace FILE"
        )
    if header.get("version") != 1:
        raise InputError(
            f"{text.name} has format version {header.get('version')!r}, and this partlab "
            "reads version 1; upgrade partlab"
        )
    try:
        if header["format"] == "partlab-certificate":
            checker, nodes = _strategy_checker(header), {}
            for number, line in lines:
                nodes[number] = checker.read(_record(line))
            for number in nodes:
                checker.check(*nodes[number])
            number = 1
            checker.check_start()
            return Verification(True, value=checker.value, positions=len(nodes), **_sizes(header))
        recount = _Recount(header)
        for number, line in lines:  # noqa: B007 (the message below names the line)
            record = _record(line)
            if "edge" not in record:
                _require("broken" not in header, "the header says that a rule was broken")
                _require(next(lines, None) is None, "more lines follow the closing line")
                return replace(recount.finish(record), **_sizes(header))
            recount.step(record)
        _require("broken" not in header, f"the header records a breach: {header.get('broken')}")
        raise Rejected("the trace ends without its closing line")
    except Rejected as problem:
        return Verification(False, f"{text.name}, line {number}: {problem}")


def _sizes(header: dict[str, Any]) -> dict[str, Any]:
    servers, k, capacity = (_count(header, key) for key in ("servers", "k", "capacity"))
    _require(0 < servers * k <= MAX_VERTICES, f"ℓ·k must be between 1 and {MAX_VERTICES:,}")
    _require(capacity >= k, "the capacity is below k")
    if "epsilon" in header:
        epsilon = str(header["epsilon"])
        _require(
            re.fullmatch(r"\d{1,200}([./]0*[1-9]\d{0,200}|\.0)?", epsilon) is not None
            and capacity == k + int(Fraction(epsilon) * k),
            "the capacity is not k + ⌊εk⌋",
        )
    return {"servers": servers, "k": k, "capacity": capacity}


def _strategy_checker(header: dict[str, Any]) -> StrategyChecker:
    servers, k, capacity = _sizes(header).values()
    value = str(header.get("value"))
    _require(bool(re.fullmatch(r"[1-9]\d{0,9}(/[1-9]\d{0,9})?", value)), "the value is no fraction")
    small = servers <= 6 and servers * k <= 32
    _require(small or (value == "1" and min(servers, k) == 1), "the game is too large to check")
    return StrategyChecker(servers, k, capacity, Fraction(value))


def _require(condition: bool, problem: str) -> None:
    if not condition:
        raise Rejected(problem)


def _record(line: str) -> dict[str, Any]:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        record = None
    if not isinstance(record, dict):
        raise Rejected("this is not a JSON object")
    return record


def _count(record: dict[str, Any], key: str) -> int:
    value = record.get(key)
    if type(value) is not int or value < 0:
        raise Rejected(f'"{key}" must be a whole number')
    return value


def _pair(value: Any, first: int, second: int) -> tuple[int, int]:
    match value:
        case [a, b] if type(a) is type(b) is int and 0 <= a < first and 0 <= b < second:
            return a, b
    raise Rejected(f"{str(value)[:60]} is not a pair of integers below {first} and {second}")


class _Recount:
    def __init__(self, header: dict[str, Any]) -> None:
        self.servers, self.k, self.capacity = _sizes(header).values()
        self.n = self.servers * self.k
        self.parent = list(range(self.n))
        self.size = [1] * self.n
        self.server = [v // self.k for v in range(self.n)]
        self.load = [self.k] * self.servers
        self.totals = {"cost": 0, "merges": 0, "peak_load": self.k}

    def root(self, v: int) -> int:
        while self.parent[v] != v:
            v = self.parent[v]
        return v

    def targets(self, moves: Any) -> Iterator[tuple[int, int]]:
        _require(isinstance(moves, list), "a list of [vertex, server] pairs is missing")
        seen = set()
        for move in moves:
            v, server = _pair(move, self.n, self.servers)
            root = self.root(v)
            _require(root not in seen, f"the piece of vertex {v} is listed twice")
            seen.add(root)
            yield root, server

    def step(self, record: dict[str, Any]) -> None:
        u, v = _pair(record["edge"], self.n, self.n)
        a, b = sorted((self.root(u), self.root(v)), key=self.size.__getitem__)
        _require(a != b, f"vertices {u} and {v} are already in one piece")
        _require(self.size[a] + self.size[b] <= self.k, "the merged piece is larger than k")
        moves = list(self.targets(record.get("moves")))
        for root, server in moves:
            if server != self.server[root]:
                self.totals["cost"] += self.size[root]
                self.load[self.server[root]] -= self.size[root]
                self.load[server] += self.size[root]
                self.server[root] = server
        _require(self.server[a] == self.server[b], f"vertices {u} and {v} end on different servers")
        for _, server in moves:
            load = self.load[server]
            _require(load <= self.capacity, f"server {server} holds {load} > {self.capacity}")
            self.totals["peak_load"] = max(self.totals["peak_load"], load)
        self.parent[a] = b
        self.size[b] += self.size[a]
        self.totals["merges"] += 1

    def finish(self, record: dict[str, Any]) -> Verification:
        for key, counted in self.totals.items():
            if key in record or key == "cost":
                stated = _count(record, key)
                _require(stated == counted, f"{key} is stated as {stated}, but is {counted}")
        opt: Any = record.get("opt")
        _require(isinstance(opt, dict), '"opt" is missing')
        lower = _count(opt, "lower")
        upper = held = None
        if opt.get("upper") is not None or opt.get("placement") is not None:
            upper = _count(opt, "upper")
            held = self.check_packing(opt.get("placement"), upper)
            _require(lower <= upper, f"OPT's lower bound {lower} is above its upper bound {upper}")

        pieces: dict[int, Counter[int]] = {}
        singles = [0] * self.servers
        for v in range(self.n):
            root = self.root(v)
            if self.size[root] == 1:
                singles[v // self.k] += 1
            else:
                if root not in pieces:
                    pieces[root] = Counter()
                pieces[root][v // self.k] += 1
        wanted = self.n + 1 if upper is None else lower  # without a packing, ask if one exists
        proven, achieved, method = own_bounds(list(pieces.values()), singles, self.k, wanted)
        _require(proven <= self.n, "the final pieces do not pack, so the promise was broken")
        if held and proven < lower:
            achieved = min(achieved, cost_after_renaming(held, self.servers))
        _require(lower <= achieved, f"OPT's lower bound is {lower}, but {achieved} moves suffice")
        merges, cost = self.totals["merges"], self.totals["cost"]
        return Verification(True, None, merges, cost, lower, upper, proven, method)

    def check_packing(self, placement: Any, upper: int) -> Counter[tuple[int, int]]:
        target = dict(self.targets(placement))
        load = [0] * self.servers
        held: Counter[tuple[int, int]] = Counter()
        for v in range(self.n):
            root, home = self.root(v), v // self.k
            if root not in target and self.size[root] > 1:
                raise Rejected(f"OPT's packing leaves out the piece of vertex {v}")
            server = target.get(root, home)
            load[server] += 1
            held[server, home] += 1
        moved = sum(count for (server, home), count in held.items() if server != home)
        for server, count in enumerate(load):
            _require(count == self.k, f"OPT's packing puts {count} vertices on server {server}")
        _require(moved == upper, f"OPT's packing costs {moved}, not {upper}")
        return held
