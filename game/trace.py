"""The record of one game, and its file format (docs/formats.md)."""

from __future__ import annotations

import json
from array import array
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, NamedTuple

from ..support.atomic import FilePath, write_lines
from ..support.outputs import FileKind
from ..support.version import __version__
from .players import Edge
from .rules import Rules
from .state import State

FORMAT = "partlab-trace"
VERSION = 1
TRACE = FileKind("trace", rb'\{.*"partlab-(general-)?trace"')


@dataclass(frozen=True)
class Opt:
    """Proven bounds on OPT, `lower` and `upper`, and a packing that costs `upper`.

    `placement` holds (vertex, server) for each piece, except single vertices that stay home.
    If no packing was found, `upper` and `placement` are None and the promise is undecided.
    """

    lower: int
    upper: int | None
    placement: tuple[tuple[int, int], ...] | None = field(repr=False)

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_prove"}


def with_proof(opt: Opt, prove: Callable[[], dict[str, Any]]) -> Opt:
    """Attach what makes the proof of `opt.lower`. It is no field, since `Opt` is public."""
    vars(opt)["_prove"] = prove
    return opt


def opt_record(opt: Opt) -> dict[str, Any]:
    """OPT as a trace's closing line holds it. The proof is made only when the line is written."""
    proof = {"proof": vars(opt)["_prove"]} if "_prove" in vars(opt) else {}
    return {"lower": opt.lower, "upper": opt.upper, "placement": opt.placement, **proof}


class Step(NamedTuple):
    """One merging edge, and the moves that answered it."""

    edge: Edge
    moves: tuple[tuple[int, int], ...]


@dataclass
class Log:
    """Steps in flat arrays, since a game may have millions. `ends[i]` closes step i's moves."""

    edges: array[int] = field(default_factory=lambda: array("i"))
    moves: array[int] = field(default_factory=lambda: array("i"))
    ends: array[int] = field(default_factory=lambda: array("q"))

    def first(self, steps: int) -> Log:
        end = self.ends[steps - 1] if steps else 0
        return Log(self.edges[: 2 * steps], self.moves[:end], self.ends[:steps])


def pairs(flat: array[int]) -> Iterator[tuple[int, int]]:
    numbers = iter(flat)
    return zip(numbers, numbers, strict=True)


class Header(NamedTuple):
    """What a trace says of its game. `broken` has the `side`, `step` and `reason` of a breach."""

    algorithm: str | None
    adversary: str | None
    seed: int | None
    broken: dict[str, Any] | None


@dataclass(frozen=True)
class Trace:
    """The record of a game: each step's edge, with the algorithm's answer. `len()` counts them.

    To load one from a file, write `partlab.show(path).trace`.
    """

    _rules: Rules
    _log: Log = field(repr=False)
    _about: dict[str, Any]
    _ending: dict[str, Any] | None = field(default=None, repr=False)
    _TOTALS: ClassVar[tuple[str, ...]] = ("cost", "merges", "peak_load")

    def __len__(self) -> int:
        return len(self._log.ends)

    @property
    def rules(self) -> Rules:
        return self._rules

    @property
    def log(self) -> Log:
        """The steps, for code that compares or counts them in bulk. It is not to be changed."""
        return self._log

    @property
    def header(self) -> Header:
        return Header(*map(self._about.get, Header._fields))

    @property
    def totals(self) -> dict[str, int] | None:
        """The counts that the closing line states. None if the game did not finish."""
        ending, keys = self._ending, self._TOTALS
        return ending and {key: ending[key] for key in keys if ending.get(key) is not None}

    @property
    def opt(self) -> Opt | None:
        """As the closing line states it."""
        if not (opt := (self._ending or {}).get("opt")):
            return None
        placement = opt.get("placement")
        placement = None if placement is None else tuple(map(tuple, placement))
        return Opt(opt.get("lower") or 0, opt.get("upper"), placement)

    def with_opt(self, opt: Opt) -> Trace:
        return replace(self, _ending={**(self._ending or {}), "opt": opt_record(opt)})

    def edges(self) -> Iterator[Edge]:
        return pairs(self._log.edges)

    def steps(self) -> Iterator[Step]:
        """Each edge with its moves: (v, s) sends the piece that held v to server s."""
        start = 0
        for edge, end in zip(self.edges(), self._log.ends, strict=True):
            yield Step(edge, tuple(pairs(self._log.moves[start:end])) if start < end else ())
            start = end

    def final_placement(self) -> list[int]:
        """The server of each vertex after the last step."""
        state = State(self._rules)
        for edge, moves in self.steps():
            for vertex, server in moves:
                state.move(state.find(vertex), server)
            state.join(*edge)
        return [state.find(vertex).server for vertex in range(self._rules.vertices)]

    def write(self, path: FilePath) -> None:
        """Write JSON Lines, compressed if the name ends in .gz."""
        write_lines(path, self._lines())

    def _header_line(self, format: str, version: int, **model: Any) -> str:
        rules = self._rules
        header = {"format": format, "version": version, "servers": rules.servers, "k": rules.k}
        header |= {"capacity": rules.capacity, **model, "epsilon": str(rules.epsilon)}
        return json.dumps({**header, "partlab": __version__, **self._about})

    def _lines(self) -> Iterator[str]:
        yield self._header_line(FORMAT, VERSION)
        for (u, v), moves in self.steps():
            listed = ", ".join([f"[{vertex}, {server}]" for vertex, server in moves])
            yield f'{{"edge": [{u}, {v}], "moves": [{listed}]}}'
        if self._ending is not None:
            yield json.dumps(self._ending, default=lambda prove: prove())
