"""The referee of the general model: the only code that counts its cost and checks its rules."""

from array import array
from collections.abc import Iterator, Mapping
from operator import length_hint
from typing import Any, Protocol

from ...support.errors import InputError
from ...support.progress import Progress
from ..any_referee import AnyReferee, checked_edge
from ..errors import Rule
from ..limits import MAX_REQUESTS
from ..players import AnyAlgorithm
from .board import GeneralBlindView, GeneralBoard, GeneralView
from .rules import GeneralRules, Order
from .schedules import Schedule, checked_schedule, cost_of
from .state import GeneralState
from .trace import GeneralOpt, GeneralTrace

_BETWEEN_REPORTS = 2**14  # requests


class GeneralOffline(Protocol):
    """The referee's question about OPT, which `partlab.opt.general` answers."""

    def optimum(self, ends: "array[int]", progress: Progress | None = None) -> GeneralOpt: ...


class GeneralReferee(AnyReferee):
    """The referee of one game of the general model."""

    rules: GeneralRules
    trace_type = GeneralTrace

    def __init__(
        self,
        rules: GeneralRules,
        offline: GeneralOffline,
        about: dict[str, Any],
        progress: Progress | None,
    ) -> None:
        super().__init__(rules, about, progress)
        self.offline = offline
        self.state = GeneralState(rules)
        self.offered: tuple[int, Schedule] | None = None

    def _boards(self, oblivious: bool) -> tuple[Any, Any]:
        by_default = MAX_REQUESTS if self.finite else self.rules.default_requests
        self.state.requests = self.rules.requests or by_default
        view = GeneralBlindView if oblivious else GeneralView
        return GeneralBoard(self.state), view(self.state)

    def _serve_all(self, algorithm: AnyAlgorithm, board: Any, edges: Iterator[Any]) -> Any:
        state, log, serve = self.state, self.log, algorithm.serve
        where, sources, vertices = state.where, state.sources, self.rules.vertices
        add_end, close_step = log.edges.append, log.ends.append
        pays_first, step, logged = self.rules.order is Order.PAY_FIRST, 0, 0
        if self.rules.requests is None and length_hint(edges):  # a list has an end of its own
            state.requests = MAX_REQUESTS
        checkpoint = 0
        while True:
            try:
                edge = next(edges)
                if type(edge) is not tuple or len(edge) != 2:
                    edge = checked_edge(edge, vertices)
                u, v = edge
                if not (type(u) is type(v) is int and 0 <= u < vertices and 0 <= v < vertices):
                    u, v = checked_edge(edge, vertices)
            except StopIteration as stop:
                return self._call("adversary", step, self._without_schedule, stop.value)
            except (Exception, SystemExit) as error:
                raise self._crash("adversary", step + 1, error) from error
            if step == checkpoint:
                if step == state.requests:
                    return self._stop()
                checkpoint = min(step + _BETWEEN_REPORTS, state.requests)
                if self.progress:
                    known = state.requests if state.requests < MAX_REQUESTS else None
                    self.progress("playing", step, known)

            state.step = step = step + 1
            add_end(u)
            add_end(v)
            remote = where[u] != where[v]
            state.serving = True
            try:
                serve(board, u, v)
            except (Exception, SystemExit) as error:
                self._charge()
                raise self._crash("algorithm", step, error) from error
            state.serving = False
            if sources:
                logged = self._charge()
                self._check_loads(u, v)
                remote = remote if pays_first else where[u] != where[v]
            else:
                close_step(logged)
            if remote:
                state.remote += 1

    def _stop(self) -> None:
        if self.state.requests == MAX_REQUESTS and self.rules.requests is None:
            raise InputError(f"a game has at most {MAX_REQUESTS:,} requests; use --requests N")

    def _charge(self) -> int:
        """Close the step, and give the length of the log of moves."""
        for vertex, _, target in self.state.close_step():
            self.log.moves.extend((vertex, target))
        self.log.ends.append(len(self.log.moves))
        return len(self.log.moves)

    def _check_loads(self, u: int, v: int) -> None:
        for _, _, server in self.state.last_moves:
            if (load := len(self.state.members[server])) <= self.peak_load:
                continue
            self.peak_load = load
            if load > self.rules.capacity:
                reason = (
                    f"after request ({u}, {v}), server {server} holds {load} vertices; "
                    f"its capacity is {self.rules.capacity}"
                )
                raise self._breach("algorithm", self.state.step, Rule.CAPACITY, reason, server)

    def _without_schedule(self, report: Any) -> Any:
        """Take the schedule, if there is one, out of what the adversary returned, and cost it."""
        if not isinstance(report, Mapping) or "schedule" not in report:
            return report
        schedule = checked_schedule(report["schedule"], self.rules, self.state.step)
        self.offered = cost_of(schedule, self.rules, self.log.edges), schedule
        rest = {key: value for key, value in report.items() if key != "schedule"}
        return rest | {"cost_of_its_schedule": self.offered[0]}

    def _close(self) -> tuple[GeneralOpt, dict[str, Any]]:
        opt, state = self.offline.optimum(self.log.edges, self.progress), self.state
        if self.offered and self.offered[0] < opt.upper:
            opt = GeneralOpt(opt.lower, *self.offered)
        totals = {"cost": state.cost, "requests": state.step}
        totals |= {"remote": state.remote, "moved": state.moved, "peak_load": self.peak_load}
        return opt, {**totals, "opt": opt.record()}
