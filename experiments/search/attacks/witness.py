"""The end of an attack: repeat the worst game, solve its OPT, shorten it and measure it anew."""

import math
import time
from contextlib import suppress

from ....adversary.search.shrinking import fewer_edges
from ....game.players import Edge
from ....opt.offline.optimum import DEFAULT_TIME_LIMIT
from ....play.plugins.player import fixed_edges
from ....play.ratios import ratio_of
from ....play.results import Result
from ....support.budget import Budget, OutOfTime
from ...measure.sample import USEFUL_SEEDS, Sample
from ...measure.trials import TRAINING_SEEDS
from .beam import OPT_SECONDS
from .state import DEFAULT_WORK, AttackState

_FRESH_SEEDS = 200


class Witness:
    """The worst game that an attack has found."""

    def __init__(self, state: AttackState, game: Result) -> None:
        self.state, self.trials, self.rules, self.game = state, state.trials, state.rules, game

    def settle(self, stopped: str | None, shorten: bool) -> Sample:
        """Takes about a fifth of the search. The sample has fresh seeds if coins fell."""
        state, trials = self.state, self.trials
        work, seconds = trials.work + max(trials.work // 5, DEFAULT_WORK // 10), math.inf
        if stopped:
            seconds = 1 if stopped == "Ctrl-C" else max(2, (time.monotonic() - state.began) / 5)
        trials.budget = Budget(seconds=seconds)
        sample = None
        with suppress(OutOfTime, KeyboardInterrupt):
            if state.progress:
                state.progress("confirming", 0, None)
            self.game = self._confirmed(self.game, min(DEFAULT_TIME_LIMIT, seconds / 2))
            if self.game.drew_coins:
                # The winner was chosen for its luck on the training seeds, so it is measured anew.
                sample = trials.sample(self.game, 1 + TRAINING_SEEDS)
                while len(sample.games) < (_FRESH_SEEDS if trials.work < work else USEFUL_SEEDS):
                    sample.grow(1)
            elif shorten:
                self._shorten(work)
        return sample or trials.sample(self.game, 0)

    def _confirmed(self, game: Result, seconds: float) -> Result:
        """The same edges again, and now with time for OPT."""
        edges = fixed_edges("attack", game.trace.edges)
        again = self.trials.play(self.rules, edges, game.seed, seconds)
        self.state.expect(again.trace.log == game.trace.log)
        return again if (again.ratio or 0) >= (game.ratio or 0) else game

    def _shorten(self, work: int) -> None:
        """Leave out edges while OPT stays exact and the ratio does not fall."""

        def keeps(edges: tuple[Edge, ...]) -> bool:
            if self.trials.work > work:
                raise OutOfTime
            best = self.game.ratio or 0
            game = self.trials.play(self.rules, lambda *_: edges, self.trials.seed)
            if not game.opt.exact and ratio_of(game.cost, game.opt.lower) >= best:
                game = self._confirmed(game, OPT_SECONDS)
            if kept := game.opt.exact and not game.drew_coins and (game.ratio or 0) >= best:
                self.game = game
            return kept

        fewer_edges(tuple(self.game.trace.edges()), keeps)
