"""Play and measure games against one algorithm, which is a black box with memory."""

from collections.abc import Callable, Sequence

from ...game.errors import InputError
from ...game.players import Adversary, Algorithm, Edge
from ...game.referee import Progress, Referee
from ...game.rules import Rules
from ...opt.offline.optimum import Solver
from ...play.duel import play_out
from ...play.ratios import Ratio, ratio_of
from ...play.results import Result

TRAINING_SEEDS = 4
OPT_SECONDS = 2

Found = tuple[tuple[Edge, ...], int]
"""A game's edges, and what they cost."""


class Arena:
    def __init__(
        self,
        rules: Rules,
        name: str,
        make: Callable[[], Algorithm],
        seed: int,
        progress: Progress | None,
    ) -> None:
        self.rules, self.name, self.make, self.seed = rules, name, make, seed
        self.progress = progress
        self.games = self.budget = 0
        self.random = False  # whether the algorithm has been seen to draw from its rng

    def expect(self, repeated: bool) -> None:
        if not repeated and not self.random:
            raise InputError(
                f"{self.name} answered the same edges in two ways, so it has no worst case to "
                "find. Draw chance only from the rng given to start(), and keep no state between "
                "games"
            )

    def play(self, adversary: Adversary, seed: int, seconds: float = 0) -> Result:
        self.games += 1
        if self.progress:
            self.progress("attacking", self.games, self.budget)
        about = {"algorithm": self.name, "adversary": "attack", "seed": seed}
        referee = Referee(
            self.rules, Solver(self.rules.servers, self.rules.k, seconds), about, None
        )
        result = play_out(referee, self.make(), adversary)
        self.random |= result.saw_coins
        return result

    def costs(self, edges: Sequence[Edge], offset: int, count: int) -> list[int]:
        return [self.play(lambda *_: edges, self.seed + offset + i).cost for i in range(count)]

    def ratio(self, game: Result) -> Ratio:
        opt = game.opt.upper or 0
        if not self.random:
            return ratio_of(game.cost, opt)
        costs = self.costs(list(game.trace.edges()), 1, TRAINING_SEEDS)
        return ratio_of(sum(costs), opt * TRAINING_SEEDS)
