"""Settle the worst game found: repeat it, solve its OPT, shorten it, and measure it afresh."""

import math
import time
from contextlib import suppress

from ...adversary.search.shrinking import fewer_edges
from ...game.players import Edge
from ...opt.offline.optimum import DEFAULT_TIME_LIMIT
from ...play.ratios import ratio_of
from ...play.results import Result
from ..arena import TRAINING_SEEDS, OutOfTime, Sample
from ..means import USEFUL_SEEDS
from .beam import OPT_SECONDS
from .hunt import DEFAULT_WORK, Hunt

_FRESH_SEEDS = 200


class Witness:
    def __init__(self, hunt: Hunt, game: Result) -> None:
        self.hunt, self.arena, self.rules, self.game = hunt, hunt.arena, hunt.rules, game

    def settle(self, stopped: str | None, shorten: bool) -> Sample:
        """Takes about a fifth of the search. The sample has fresh seeds if coins fell."""
        hunt, arena = self.hunt, self.arena
        work, seconds = arena.work + max(arena.work // 5, DEFAULT_WORK // 10), math.inf
        if stopped:
            seconds = 1 if stopped == "Ctrl-C" else max(2, (time.monotonic() - hunt.began) / 5)
        arena.deadline = time.monotonic() + seconds
        sample = None
        with suppress(OutOfTime, KeyboardInterrupt):
            if hunt.progress:
                hunt.progress("confirming", 0, None)
            self.game = self._confirmed(self.game, min(DEFAULT_TIME_LIMIT, seconds / 2))
            if self.game.saw_coins:
                # The winner was chosen for its luck on the training seeds, so it is measured anew.
                sample = arena.sample(self.game, 1 + TRAINING_SEEDS)
                while len(sample.costs) < (_FRESH_SEEDS if arena.work < work else USEFUL_SEEDS):
                    sample.grow(1)
            elif shorten:
                self._shorten(work)
        return sample or arena.sample(self.game, 0)

    def _confirmed(self, game: Result, seconds: float) -> Result:
        """The same edges again, and now with time for OPT."""
        again = self.arena.play(self.rules, lambda *_: game.trace.edges(), game.seed, seconds)
        self.hunt.expect(again.trace._log == game.trace._log)
        return again if (again.ratio or 0) >= (game.ratio or 0) else game

    def _shorten(self, work: int) -> None:
        """Leave out edges while OPT stays exact and the ratio does not fall."""

        def keeps(edges: tuple[Edge, ...]) -> bool:
            if self.arena.work > work:
                raise OutOfTime
            best = self.game.ratio or 0
            game = self.arena.play(self.rules, lambda *_: edges, self.arena.seed)
            if not game.opt.exact and ratio_of(game.cost, game.opt.lower) >= best:
                game = self._confirmed(game, OPT_SECONDS)
            if kept := game.opt.exact and not game.saw_coins and (game.ratio or 0) >= best:
                self.game = game
            return kept

        fewer_edges(tuple(self.game.trace.edges()), keeps)
