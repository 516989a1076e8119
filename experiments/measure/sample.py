"""The one mean over seeds: mean cost over mean OPT, on fresh edges or on frozen ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from ...game.players import Adversary
from ...play.plugins.player import Player, fixed_edges
from ...play.ratios import Measured, Ratio, ratio_of
from ...play.results import Result
from .estimates import estimate

USEFUL_SEEDS = 10

Pair = tuple[int, int]
"""A game's cost, and the upper end of its OPT."""


def mean_ratio(games: Sequence[Pair], exact_opt: bool) -> Measured:
    """It has an interval unless there is only one game, or OPT is 0 in all."""
    interval = None
    if len(games) > 1 and any(opt for _, opt in games):
        found = estimate(games)
        interval = found.low, found.high
    return Measured(_ratio_of_means(games), not exact_opt, True, interval)


def _ratio_of_means(games: Sequence[Pair]) -> Ratio:
    return ratio_of(sum(cost for cost, _ in games), sum(opt for _, opt in games))


def pair_of(game: Result) -> Pair:
    rules, upper = game.trace.rules, game.opt.upper
    # Only the learning model can leave OPT without an upper end, and there no vertex moves twice.
    return game.cost, rules.vertices if upper is None else upper


class Sample:
    """Games at consecutive seeds. Those that replay a `frozen` game have its OPT."""

    def __init__(
        self, play: Callable[[int], Result], first_seed: int, frozen: Result | None = None
    ) -> None:
        self._play, self._first_seed, self._frozen = play, first_seed, frozen
        self.games: list[Pair] = []
        self.exact_opt = frozen is None or frozen.opt.exact

    @staticmethod
    def frozen(
        game: Result, play: Callable[[Player[Adversary], int], Result], first_seed: int
    ) -> Sample:
        """An adversary must not see the coins that it is scored on, so its edges are fixed."""
        edges = fixed_edges(f"{game.adversary}, frozen at seed {game.seed}", game.trace.edges)
        return Sample(partial(play, edges), first_seed, game)

    def play_next(self) -> Result:
        game = self._play(self._first_seed + len(self.games))
        scored = self._frozen or game
        self.games.append((game.cost, pair_of(scored)[1]))
        self.exact_opt &= scored.opt.exact
        return game

    def grow(self, seeds: int) -> Sample:
        """If it is interrupted, the games that were finished still count."""
        for _ in range(seeds):
            self.play_next()
        return self

    @property
    def costs(self) -> list[int]:
        return [cost for cost, _ in self.games]

    @property
    def ratio(self) -> Ratio:
        """The mean without its interval, which takes far longer."""
        return _ratio_of_means(self._pairs())

    def mean(self) -> Measured:
        return mean_ratio(self._pairs(), self.exact_opt)

    def _pairs(self) -> list[Pair]:
        """Until there are games, the frozen one stands in."""
        return self.games or ([pair_of(self._frozen)] if self._frozen else [])
