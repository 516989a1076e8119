"""The referee: the only code that counts cost and checks rules."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from random import Random
from typing import Any, Protocol

from ..support.errors import InputError
from ..support.interrupts import game_begins
from ..support.progress import Progress
from ..support.tracebacks import user_frames, user_traceback
from .board import BlindView, Board, BoardView, checked_index
from .breach import RuleBroken
from .coins import playing_with
from .errors import DoesNotPack, Foul, OutOfRange, Rule, Side
from .lookahead import Packer
from .own_failures import internal_error, is_own_failure
from .piece import Piece
from .players import Adversary, Algorithm, Edge, is_oblivious, stream, traits_of
from .promise import first_breach
from .readonly import ReadOnly, freeze
from .rules import Rules
from .state import State
from .trace import Log, Opt, Trace, opt_record, pairs


class Offline(Packer, Protocol):
    """The referee's questions about packings, which `partlab.opt` answers."""

    def optimum(self, pieces: Iterable[Piece]) -> Opt: ...


@dataclass(frozen=True)
class Ending:
    """A finished game. `listed` counts the pieces that the players asked to see."""

    cost: int
    peak_load: int
    opt: Opt
    trace: Trace
    drew_coins: bool
    adversary_drew: bool
    algorithm_report: ReadOnly
    adversary_report: ReadOnly
    listed: int


class Referee:
    """The referee of one game. `about` (players and seed) goes into the trace's header."""

    def __init__(
        self, rules: Rules, offline: Offline, about: dict[str, Any], progress: Progress | None
    ) -> None:
        self.rules = rules
        self.offline = offline
        self.about = about
        self.progress = progress
        self.state = State(rules, offline)
        self.log = Log()
        self.peak_load = rules.k
        # More idle edges in a row than there are pairs inside pieces: the adversary is in a loop.
        self.patience: float = max(10**6, rules.vertices * rules.k)

    def play(self, algorithm: Algorithm, adversary: Adversary, seed: int) -> Ending:
        game_begins()
        if traits_of(adversary).finite:
            self.patience = math.inf
        view = BlindView(self.state) if is_oblivious(adversary) else BoardView(self.state)
        board = Board(self.state)
        coins, rng = stream(seed, "algorithm"), stream(seed, "adversary")
        untouched = coins.getstate(), rng.getstate()

        sizes = self.rules.servers, self.rules.k, self.rules.epsilon
        with playing_with(coins):
            if not self._call("algorithm", 0, lambda: algorithm.supports(*sizes)):
                raise OutOfRange(
                    "the algorithm declares that it does not support ℓ = {}, k = {}, ε = {}; "
                    "see its supports()".format(*sizes)
                )
            self._call("algorithm", 0, lambda: algorithm.start(board, coins))
            edges = self._call("adversary", 1, lambda: edges_of(adversary, view, rng))
            returned = self._serve_all(algorithm, board, edges)
            steps = len(self.log.ends)
            adversary_report = self._call("adversary", steps, lambda: freeze(returned))
            algorithm_report = self._call("algorithm", steps, lambda: freeze(algorithm.report()))

        if self.progress:
            self.progress("solving OPT", 0, None)
        try:
            opt = self.offline.optimum(self.state.pieces())
        except DoesNotPack:
            raise self._broken_promise() from None
        cost = self.state.cost
        ending = {
            "cost": cost,
            "merges": steps,
            "peak_load": self.peak_load,
            "opt": opt_record(opt),
        }
        trace = Trace(self.rules, self.log, self.about, ending)
        drew = coins.getstate() != untouched[0], rng.getstate() != untouched[1]
        reports = algorithm_report, adversary_report
        return Ending(cost, self.peak_load, opt, trace, *drew, *reports, self.state.listed)

    def _serve_all(self, algorithm: Algorithm, board: Board, edges: Iterator[Any]) -> Any:
        """The main loop. Gives what the adversary's generator returned."""
        state, log, progress = self.state, self.log, self.progress
        owner, sources, serve = state.owner, state.sources, algorithm.serve
        vertices, k, capacity = self.rules.vertices, self.rules.k, self.rules.capacity
        step = idle = 0
        while True:
            try:
                edge = next(edges)
                if type(edge) is not tuple or len(edge) != 2:
                    edge = _checked_edge(edge, vertices)
                u, v = edge
                if not (type(u) is type(v) is int and 0 <= u < vertices and 0 <= v < vertices):
                    u, v = _checked_edge(edge, vertices)
            except StopIteration as stop:
                return stop.value
            except (Exception, SystemExit) as error:
                raise self._crash("adversary", step + 1, error) from error

            small, large = owner[u], owner[v]
            if small._into is not None or large._into is not None:
                small, large = state.find(u), state.find(v)
            if small is large:
                state.last_moves = []
                idle += 1
                if idle > self.patience:
                    reason = f"{idle:,} edges in a row joined nothing; it seems never to stop"
                    raise self._breach("adversary", step + 1, Rule.CALLS, reason)
                continue
            if small._size > large._size:
                small, large = large, small
            step += 1
            idle = 0
            log.edges.append(u)
            log.edges.append(v)
            if small._size + large._size > k:
                log.ends.append(len(log.moves))
                raise self._broken_promise()

            state.serving = True
            try:
                serve(board, small, large)
            except (Exception, SystemExit) as error:
                self._charge()
                raise self._crash("algorithm", step, error, (u, v)) from error
            state.serving = False
            if sources:
                self._charge()
            else:
                log.ends.append(len(log.moves))
                if state.last_step:
                    state.last_moves = state.last_step = []

            if small._server != large._server:
                reason = (
                    f"the pieces of edge ({u}, {v}) are still apart: size {small._size} on server "
                    f"{small._server} and size {large._size} on server {large._server}"
                )
                raise self._blame_algorithm(step, Rule.TOGETHER, reason, large._server, (u, v))
            state.merge(small, large)
            if self.peak_load > capacity:
                server = state.loads.index(self.peak_load)
                reason = (
                    f"after edge ({u}, {v}), server {server} holds {self.peak_load} vertices; "
                    f"its capacity is {capacity}"
                )
                raise self._blame_algorithm(step, Rule.CAPACITY, reason, server)
            if progress and not step & 127:
                progress("playing", step, vertices - self.rules.servers)

    def _charge(self) -> None:
        """Close the step: charge and log each piece that ends it away from where it began."""
        state, moves = self.state, self.log.moves
        state.last_moves = state.last_step = answer = []
        for vertex, source in state.sources.items():
            piece = state.owner[vertex]
            target = piece._server
            if target != source:
                state.cost += piece._size
                answer.append((vertex, piece._size, source, target))
                moves.append(vertex)
                moves.append(target)
                if state.loads[target] > self.peak_load:
                    self.peak_load = state.loads[target]
        state.sources.clear()
        self.log.ends.append(len(moves))

    def _call(self, side: Side, step: int, action: Callable[[], Any]) -> Any:
        try:
            return action()
        except (Exception, SystemExit) as error:
            raise self._crash(side, step, error) from error

    def _crash(
        self, side: Side, step: int, error: BaseException, unmerged: Edge | None = None
    ) -> RuleBroken:
        if isinstance(error, InputError) and not self.log.ends:
            raise error  # the player refuses these parameters; no game has begun
        if isinstance(error, Foul):
            rule, reason = error.rule, f"{error}\n{user_frames(error)}".rstrip()
        else:
            rule, reason = Rule.EXCEPTION, f"it raised an exception\n{user_traceback(error)}"
        if is_own_failure(error):
            if unmerged:
                self.state.join(*unmerged)
            if self.offline.packs(self.state.sizes()) is False:
                return self._broken_promise()
            raise internal_error(error, step) from error
        if side == "algorithm":
            return self._blame_algorithm(step, rule, reason, None, unmerged)
        if self.offline.packs(self.state.sizes()) is False:
            return self._broken_promise()
        return self._breach(side, step, rule, reason)

    def _blame_algorithm(
        self, step: int, rule: Rule, reason: str, server: int | None, unmerged: Edge | None = None
    ) -> RuleBroken:
        """An algorithm owes nothing to an adversary that has broken its promise."""
        if unmerged:
            self.state.join(*unmerged)
        verdict = self.offline.packs(self.state.sizes())
        if verdict is False:
            return self._broken_promise()
        if verdict is None:
            reason += "\nWhether the adversary had kept its promise is undecided."
        return self._breach("algorithm", step, rule, reason, server)

    def _broken_promise(self) -> RuleBroken:
        step, reason = first_breach(self.rules, pairs(self.log.edges), self.offline.packs)
        self.log = self.log.first(step)
        return self._breach("adversary", step, Rule.PROMISE, reason)

    def _breach(
        self, side: Side, step: int, rule: Rule, reason: str, server: int | None = None
    ) -> RuleBroken:
        # Only the first line: a traceback would put the user's paths in a file meant for sharing.
        broken = {"side": side, "step": step, "reason": reason.partition("\n")[0]}
        trace = Trace(self.rules, self.log, {**self.about, "broken": broken})
        return RuleBroken(side, step, reason, server, trace, rule)


def edges_of(adversary: Adversary, view: BlindView | BoardView, rng: Random) -> Iterator[Any]:
    edges = adversary(view, rng)
    if not isinstance(edges, Iterable):
        raise Foul(f"an adversary must yield its edges; this one returned {edges!r}")
    return iter(edges)


def _checked_edge(edge: Any, vertices: int) -> Edge:
    try:
        u, v = edge
    except (TypeError, ValueError):
        raise Foul(f"an edge is a pair of vertices; got {edge!r}") from None
    return checked_index(u, vertices, "vertex"), checked_index(v, vertices, "vertex")
