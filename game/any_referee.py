"""What the referees of both models do alike: start the players, and blame one that fails."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from random import Random
from typing import Any

from ..support.errors import InputError
from ..support.interrupts import game_begins
from ..support.progress import Progress
from ..support.tracebacks import user_frames, user_traceback
from .board import checked_index
from .breach import RuleBroken
from .coins import playing_with
from .errors import Foul, OutOfRange, Rule, Side
from .own_failures import internal_error, is_own_failure
from .players import Adversary, AnyAlgorithm, Edge, is_oblivious, stream, traits_of
from .readonly import ReadOnly, freeze
from .rules import Rules
from .trace import Log, Opt, Trace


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


class AnyReferee:
    """The referee of one game. `about` (players and seed) goes into the trace's header."""

    trace_type: Callable[..., Trace] = Trace

    def __init__(self, rules: Rules, about: dict[str, Any], progress: Progress | None) -> None:
        self.rules = rules
        self.about = about
        self.progress = progress
        self.log = Log()
        self.peak_load = rules.k
        self.finite = False  # whether the adversary is sure to end

    def play(self, algorithm: AnyAlgorithm, adversary: Adversary, seed: int) -> Ending:
        game_begins()
        self.finite = traits_of(adversary).finite
        board, view = self._boards(is_oblivious(adversary))
        coins, rng = stream(seed, "algorithm"), stream(seed, "adversary")
        untouched = coins.getstate(), rng.getstate()

        sizes = self.rules.servers, self.rules.k, self.rules.epsilon
        with playing_with(coins):
            if not self._call("algorithm", 0, lambda: algorithm.supports(*sizes)):
                raise OutOfRange(
                    "the algorithm declares that it does not support ℓ = {}, k = {}, ε = {}; "
                    "see its supports()".format(*sizes)
                )
            self._call("algorithm", 0, algorithm.start, board, coins)
            edges = self._call("adversary", 1, edges_of, adversary, view, rng)
            returned = self._serve_all(algorithm, board, edges)
            steps = len(self.log.ends)
            adversary_report = self._call("adversary", steps, freeze, returned)
            algorithm_report = self._call("algorithm", steps, lambda: freeze(algorithm.report()))

        if self.progress:
            self.progress("solving OPT", 0, None)
        opt, closing = self._close()
        trace = self.trace_type(self.rules, self.log, self.about, closing)
        drew = coins.getstate() != untouched[0], rng.getstate() != untouched[1]
        reports = algorithm_report, adversary_report
        return Ending(closing["cost"], self.peak_load, opt, trace, *drew, *reports, self._listed())

    def _boards(self, oblivious: bool) -> tuple[Any, Any]:
        """The algorithm's board, and the adversary's."""
        raise NotImplementedError

    def _serve_all(self, algorithm: AnyAlgorithm, board: Any, edges: Iterator[Any]) -> Any:
        """The main loop. Gives what the adversary's generator returned."""
        raise NotImplementedError

    def _close(self) -> tuple[Opt, dict[str, Any]]:
        """OPT, and the trace's closing line."""
        raise NotImplementedError

    def _listed(self) -> int:
        return 0

    def _call(self, side: Side, step: int, action: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return action(*arguments)
        except (Exception, SystemExit) as error:
            raise self._crash(side, step, error) from error

    def _crash(self, side: Side, step: int, error: BaseException) -> RuleBroken:
        if isinstance(error, InputError) and not self.log.ends:
            raise error  # the player refuses these parameters; no game has begun
        if is_own_failure(error):
            raise internal_error(error, step) from error
        if isinstance(error, Foul):
            return self._breach(side, step, error.rule, f"{error}\n{user_frames(error)}".rstrip())
        reason = f"it raised an exception\n{user_traceback(error)}"
        return self._breach(side, step, Rule.EXCEPTION, reason)

    def _breach(
        self, side: Side, step: int, rule: Rule, reason: str, server: int | None = None
    ) -> RuleBroken:
        # Only the first line: a traceback would put the user's paths in a file meant for sharing.
        broken = {"side": side, "step": step, "reason": reason.partition("\n")[0]}
        trace = self.trace_type(self.rules, self.log, {**self.about, "broken": broken})
        return RuleBroken(side, step, reason, server, trace, rule)


def edges_of(adversary: Adversary, view: Any, rng: Random) -> Iterator[Any]:
    edges = adversary(view, rng)
    if not isinstance(edges, Iterable):
        raise Foul(f"an adversary must yield its edges; this one returned {edges!r}")
    return iter(edges)


def checked_edge(edge: Any, vertices: int) -> Edge:
    try:
        u, v = edge
    except (TypeError, ValueError):
        raise Foul(f"an edge is a pair of vertices; got {edge!r}") from None
    return checked_index(u, vertices, "vertex"), checked_index(v, vertices, "vertex")
