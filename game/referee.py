"""The referee of the learning model: the only code that counts its cost and checks its rules."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, Protocol

from ..support.errors import InputError
from ..support.progress import Progress
from .any_referee import AnyReferee, checked_edge
from .board import BlindView, Board, BoardView
from .breach import RuleBroken
from .errors import DoesNotPack, Rule, Side
from .lookahead import Packer
from .piece import Piece
from .players import AnyAlgorithm, Edge
from .promise import first_breach
from .rules import Rules
from .state import State
from .trace import Opt, opt_record, pairs


class Offline(Packer, Protocol):
    """The referee's questions about packings, which `partlab.opt` answers."""

    def optimum(self, pieces: Iterable[Piece]) -> Opt: ...


class Referee(AnyReferee):
    """The referee of one game of the learning model."""

    def __init__(
        self, rules: Rules, offline: Offline, about: dict[str, Any], progress: Progress | None
    ) -> None:
        super().__init__(rules, about, progress)
        self.offline = offline
        self.state = State(rules, offline)

    def _boards(self, oblivious: bool) -> tuple[Any, Any]:
        return Board(self.state), BlindView(self.state) if oblivious else BoardView(self.state)

    def _close(self) -> tuple[Opt, dict[str, Any]]:
        try:
            opt = self.offline.optimum(self.state.pieces())
        except DoesNotPack:
            raise self._broken_promise() from None
        totals = {"cost": self.state.cost, "merges": len(self.log.ends)}
        return opt, {**totals, "peak_load": self.peak_load, "opt": opt_record(opt)}

    def _listed(self) -> int:
        return self.state.listed

    def _serve_all(self, algorithm: AnyAlgorithm, board: Any, edges: Iterator[Any]) -> Any:
        state, log, progress = self.state, self.log, self.progress
        owner, sources, serve = state.owner, state.sources, algorithm.serve
        vertices, k, capacity = self.rules.vertices, self.rules.k, self.rules.capacity
        # More idle edges in a row than there are pairs inside pieces: the adversary is in a loop.
        patience = math.inf if self.finite else max(10**6, vertices * k)
        step = idle = 0
        while True:
            try:
                edge = next(edges)
                if type(edge) is not tuple or len(edge) != 2:
                    edge = checked_edge(edge, vertices)
                u, v = edge
                if not (type(u) is type(v) is int and 0 <= u < vertices and 0 <= v < vertices):
                    u, v = checked_edge(edge, vertices)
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
                if idle > patience:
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

    def _crash(
        self, side: Side, step: int, error: BaseException, unmerged: Edge | None = None
    ) -> RuleBroken:
        if isinstance(error, InputError) and not self.log.ends:
            raise error  # a refusal of the parameters, whatever the pieces
        return self._unless_promise_broken(
            side, unmerged, partial(super()._crash, side, step, error)
        )

    def _blame_algorithm(
        self, step: int, rule: Rule, reason: str, server: int | None, unmerged: Edge | None = None
    ) -> RuleBroken:
        breach = partial(self._breach, "algorithm", step, rule, reason, server)
        return self._unless_promise_broken("algorithm", unmerged, breach)

    def _unless_promise_broken(
        self, side: Side, unmerged: Edge | None, breach: Callable[[], RuleBroken]
    ) -> RuleBroken:
        """An algorithm owes nothing to an adversary that has broken its promise."""
        if unmerged:
            self.state.join(*unmerged)
        verdict = self.offline.packs(self.state.sizes())
        if verdict is False:
            return self._broken_promise()
        found = breach()
        if verdict is None and side == "algorithm":
            reason = f"{found.reason}\nWhether the adversary had kept its promise is undecided."
            return RuleBroken(side, found.step, reason, found.server, found.trace, found.rule)
        return found

    def _broken_promise(self) -> RuleBroken:
        step, reason = first_breach(self.rules, pairs(self.log.edges), self.offline.packs)
        self.log = self.log.first(step)
        return self._breach("adversary", step, Rule.PROMISE, reason)
