"""Play an adversary against the built-in algorithms, smallest sizes first."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import cycle
from random import Random
from typing import Any

from ... import algorithms
from ...game.breach import RuleBroken
from ...game.errors import OutOfRange
from ...game.players import Edge, is_oblivious, oblivious, stream
from ...game.referee import Progress, Referee
from ...game.rules import Rules
from ...opt.offline.optimum import Solver
from ...play.duel import play_out
from ...play.plugins.external import release
from ...play.plugins.lookup import AdversarySpec, players
from ...play.plugins.registry import make_adversary
from ...play.plugins.watchdog import StepLimit
from ...play.results import Result
from .budget import DEFAULT_EXAMPLES, Budget, OutOfTime
from .checks import Coverage, Examiner, Failure, Watched, failure_of, unrepeatable
from .sizes import Sieve

_EXAMPLES_PER_GAME = 5
_QUICK = ("greedy", "homing", "homing-randomized")


class Sparring:
    def __init__(self, adversary: AdversarySpec, limit: StepLimit, budget: Budget, seed: int):
        self.adversary, self.limit, self.budget = adversary, limit, budget
        self.rng, self.coverage = stream(seed, "fuzz"), Coverage()
        self.opponents = cycle(algorithms.BUILT_IN)
        self.began = False

    def run(self, bands: Sequence[list[Rules]], progress: Progress | None) -> Failure | None:
        # First the sizes at which every built-in answers at once, unless the user asks for others.
        usual = bands[0] + bands[1] + [r for r in bands[2] if r.slack and r.vertices <= 256]
        pools = [pool for pool in (usual, *bands[2:]) if pool]
        sieve, examples = Sieve(self._accepts, self.rng), self.budget.examples
        total = examples and max(1, examples // _EXAMPLES_PER_GAME)
        left = total or math.inf
        timed = self.budget.deadline < math.inf  # then short rounds, so that all sizes get a turn
        with suppress(OutOfTime):
            while pools and left:
                count = int(min(left, DEFAULT_EXAMPLES // _EXAMPLES_PER_GAME) if timed else left)
                if not (pool := sieve.sift(pools[0], count)):
                    pools, self.opponents = pools[1:], cycle(_QUICK)
                    continue
                plan = self.rng.choices(pool, k=count)
                for rules in sorted(plan, key=lambda r: (r.vertices, r.servers)):
                    try:
                        if failure := self._examine(rules):
                            return failure
                    except OutOfRange as refusal:
                        self.coverage.refusal = str(refusal)
                        if not sieve.needed:
                            sieve.needed = True
                            break
                    left -= 1
                    if progress:
                        progress("fuzzing", self.coverage.games, total)
        return None

    def _examine(self, rules: Rules) -> Failure | None:
        """Raises OutOfRange if the adversary refuses. An opponent that does is passed over."""
        seed = self.rng.randrange(1000)
        while True:
            opponent = next(self.opponents)
            try:
                game, watched = self._play(rules, opponent, seed)
                self.coverage.count(rules, watched)
                if game.ratio is not None:
                    self.coverage.note(game.ratio, game.trace)
                differs = Examiner.differs(game, self._play(rules, opponent, seed)[0])
                return unrepeatable(game.trace, seed) if differs else None
            except OutOfRange:
                if self.began:
                    raise
            except RuleBroken as broken:
                self.coverage.games += 1
                return failure_of(broken, seed)

    def _accepts(self, rules: Rules) -> bool:
        try:
            with suppress(RuleBroken):  # the game itself will show it
                self._play(rules, _QUICK[0], 0, only_ask=True)
        except OutOfRange as refusal:
            self.coverage.refusal = str(refusal)
            return False
        return True

    def _play(
        self, rules: Rules, opponent: str, seed: int, only_ask: bool = False
    ) -> tuple[Result, Watched]:
        self.budget.check()
        player, limit, self.began = make_adversary(self.adversary), self.limit, False

        def timed(board: Any, coins: Random) -> Iterator[Edge]:
            self.began = True
            edges = iter(limit.call(player, board, coins))
            while (edge := limit.call(next, edges, edges)) is not edges and not only_ask:
                yield edge
                self.budget.check()

        watched = Watched(algorithms.BUILT_IN[opponent](), StepLimit(math.inf))
        about = players(algorithm=opponent, adversary=self.adversary) | {"seed": seed}
        referee = Referee(rules, Solver(rules.servers, rules.k, 0), about, None)
        try:
            edges = oblivious(timed) if is_oblivious(player) else timed
            return play_out(referee, watched, edges), watched
        finally:
            release(player)
