"""Play an adversary against the built-in algorithms, smallest sizes first."""

import math
from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import cycle
from operator import call
from random import Random
from typing import Any

from .... import algorithms
from ....game.breach import RuleBroken
from ....game.errors import OutOfRange
from ....game.players import Edge, is_oblivious, oblivious, stream
from ....game.rules import Rules
from ....play.games import play
from ....play.models import model_of
from ....play.plugins.lookup import name_of
from ....play.plugins.player import AdversarySpec
from ....play.registry import load_adversary, load_algorithm
from ....play.results import Result
from ....support.progress import Progress
from .checks import Coverage, Examiner, Failure, failure_of, unrepeatable
from .limits import DEFAULT_EXAMPLES, Limits
from .optimum import solver_for, worth_scoring
from .sizes import AcceptedSizes, with_length
from .watching import Watched, watch

_EXAMPLES_PER_GAME = 5
_QUICK = ("greedy", "homing", "homing-randomized")
_GENERAL = ("stay", "affinity", "phases", "crep", "rematch")  # all are quick


class AdversaryCampaign:
    """One run of the fuzzer on an adversary."""

    def __init__(self, adversary: AdversarySpec, limits: Limits, seed: int, general: bool) -> None:
        self.adversary, self.limits = adversary, limits
        self.rng, self.coverage = stream(seed, "fuzz"), Coverage()
        self.quick = _GENERAL if general else _QUICK
        self.opponents = cycle(_GENERAL if general else algorithms.BUILT_IN)
        self.began = False

    def run(self, bands: Sequence[list[Rules]], progress: Progress | None) -> Failure | None:
        # First the sizes at which every built-in answers at once, unless the user asks for others.
        usual = bands[0] + bands[1] + [r for r in bands[2] if r.slack and r.vertices <= 256]
        pools = [pool for pool in (usual, *bands[2:]) if pool]
        accepted, examples = AcceptedSizes(self._accepts, self.rng), self.limits.examples
        total = examples and max(1, examples // _EXAMPLES_PER_GAME)
        left = total or math.inf
        timed = self.limits.budget.seconds < math.inf  # then short rounds give all sizes a turn
        with self.limits.until_time_is_up():
            while pools and left:
                count = int(min(left, DEFAULT_EXAMPLES // _EXAMPLES_PER_GAME) if timed else left)
                if not (pool := accepted.among(pools[0], count)):
                    pools, self.opponents = pools[1:], cycle(self.quick)
                    continue
                plan = self.rng.choices(pool, k=count)
                for rules in sorted(plan, key=lambda r: (r.vertices, r.servers)):
                    try:
                        if failure := self._examine(with_length(rules)):
                            return failure
                    except OutOfRange as refusal:
                        self.coverage.refusal = str(refusal)
                        if not accepted.needed:
                            accepted.needed = True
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
                game, watched = self._play(rules, opponent, seed, worth_scoring(rules))
                self.coverage.count(rules, watched, game.trace)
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
                self._play(rules, self.quick[0], 0, only_ask=True)
        except OutOfRange as refusal:
            self.coverage.refusal = str(refusal)
            return False
        return True

    def _play(
        self, rules: Rules, opponent: str, seed: int, scored: bool = False, only_ask: bool = False
    ) -> tuple[Result, Watched]:
        limits, self.began = self.limits, False
        limits.budget.check()
        load = partial(load_adversary, self.adversary)
        loaded = model_of(rules).admit(limits.prepared(name_of(self.adversary), load), "adversary")
        attack = loaded.make()

        def timed(board: Any, coins: Random) -> Generator[Edge, None, Any]:
            self.began = True
            edges = iter(limits.step(attack, board, coins))
            while True:
                try:
                    edge = limits.step(next, edges)
                except StopIteration as stop:
                    return stop.value  # it may hold a schedule, which the referee checks
                if only_ask:
                    return None
                yield edge
                limits.budget.check()

        algorithm = load_algorithm(opponent)
        watched = watch(rules, call, algorithm.make)
        edges = oblivious(timed) if is_oblivious(attack) else timed
        players = replace(algorithm, make=lambda: watched), replace(loaded, make=lambda: edges)
        return play(*players, rules, seed, solver=solver_for(rules, scored)), watched
