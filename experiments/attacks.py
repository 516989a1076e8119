"""The worst input for a given algorithm, which is treated as a black box with memory."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any, Literal

from partlab import adversary as built_in
from partlab.adversary.enumeration import Enumeration
from partlab.adversary.rollout import Plan, fresh, groups_of, roll_out, varied
from partlab.adversary.shrinking import fewer_edges
from partlab.experiments.display import html_table
from partlab.experiments.plugins import AlgorithmSpec, algorithm_factory, name_of
from partlab.experiments.ratios import Ratio, ratio_of, ratio_text
from partlab.experiments.results import Result
from partlab.experiments.runs import checked_seed, score
from partlab.game.atomic import FilePath, check_output
from partlab.game.board import BoardView
from partlab.game.errors import InputError, OutOfRange, RuleBroken
from partlab.game.players import Adversary, Algorithm, Edge, oblivious, stream
from partlab.game.referee import Progress, Referee
from partlab.game.rules import DEFAULT_EPSILON, Epsilon, Rules, whole
from partlab.opt.optimum import Solver

MAX_VERTICES = 4096
_EXHAUST_UP_TO = 50_000
_SEARCH_GAMES = 3000
_BEAM = 8
_TRAINING_SEEDS, _FRESH_SEEDS = 4, 200
_OPT_SECONDS = 2
_Found = tuple[tuple[Edge, ...], int]
"""A game's edges, and what they cost."""


@dataclass(frozen=True)
class Attack:
    """`witness` is the worst game found, with OPT exact, after `games` games.

    `ratio` is the algorithm's worst case if `ratio_is` is "exact", and a lower bound on it if
    "at least". If "estimate", it is the mean on the witness's edges over fresh seeds.
    """

    ratio: Ratio
    ratio_is: Literal["exact", "at least", "estimate"]
    interval: tuple[float, float] | None
    games: int
    witness: Result

    def to_json(self) -> dict[str, Any]:
        """`ratio` stays the witness's cost over its OPT, as for every game."""
        found: dict[str, Any] = {"worst_case_is": self.ratio_is, "games": self.games}
        if self.ratio_is == "estimate":
            mean = "inf" if self.ratio == math.inf else float(self.ratio)
            found |= {"expected_ratio": mean, "interval": self.interval}
        return self.witness.to_json() | found

    def __str__(self) -> str:
        if self.ratio_is == "exact":
            return f"{self.ratio} (exact: all {self.games:,} games were played)"
        if self.ratio_is == "at least":
            return (
                f"at least {ratio_text(self.ratio, down=True)} (the worst of {self.games:,} games)"
            )
        spread = " [{:.2f}, {:.2f}]".format(*self.interval) if self.interval else ""
        return f"about {ratio_text(self.ratio)}{spread} (on {_FRESH_SEEDS} fresh seeds)"

    def _repr_html_(self) -> str:
        return html_table([("worst case", self)]) + self.witness._repr_html_()


def attack(
    algorithm: AlgorithmSpec,
    servers: int,
    k: int,
    *,
    epsilon: Epsilon = DEFAULT_EPSILON,
    budget: int | None = None,
    seed: int = 0,
    trace: FilePath | None = None,
    progress: Progress | None = None,
) -> Attack:
    """Play every game if there are at most `budget`, and otherwise search for that many."""
    rules = Rules.checked(servers, k, epsilon)
    if rules.vertices > MAX_VERTICES:
        raise InputError(f"attack searches games of up to {MAX_VERTICES} vertices; lower -l or -k")
    budget = None if budget is None else whole(budget, "--budget", 1)
    if trace is not None:
        check_output(trace, "trace")
    make = algorithm_factory(algorithm)
    arena = _Arena(rules, name_of(algorithm), make, checked_seed(seed), progress)
    try:
        found = arena.run(budget)
    except RuleBroken as broken:
        if trace is not None and broken.trace is not None:
            broken.trace.write(trace)
        raise
    if trace is not None:
        found.witness.trace.write(trace)
    return found


class _Arena:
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

    def run(self, budget: int | None) -> Attack:
        everything = Enumeration(self.rules)
        count = everything.count()
        found = None
        if count is not None and count <= (budget or _EXHAUST_UP_TO):
            self.budget = count
            found = self._exhaust(everything)
        exhausted = found is not None
        if found is None:
            self.games = 0
            self.budget = budget or min(_SEARCH_GAMES, 200 * _SEARCH_GAMES // self.rules.vertices)
            found = self._search()
        edges, cost = found
        games = self.games
        if self.progress:
            self.progress("shortening the witness", 0, None)
        self.progress = None
        self._expect(cost == self._play(lambda *_: edges, self.seed).cost)
        edges = self._shortened(edges)
        witness = self._play(oblivious(lambda *_: edges), self.seed, _OPT_SECONDS * 15)
        assert witness.ratio is not None
        if not self.random:
            return Attack(witness.ratio, "exact" if exhausted else "at least", None, games, witness)

        from partlab.experiments.claims.evidence import estimate

        # The winner was chosen for its luck on the training seeds, so it is measured anew.
        costs = self._costs(edges, 1 + _TRAINING_SEEDS, _FRESH_SEEDS)
        opt = witness.opt.upper or 0
        mean = estimate([(cost, opt) for cost in costs]) if opt else None
        ratio = ratio_of(sum(costs), opt * len(costs))
        return Attack(ratio, "estimate", (mean.low, mean.high) if mean else None, games, witness)

    def _expect(self, repeated: bool) -> None:
        if not repeated and not self.random:
            raise InputError(
                f"{self.name} answered the same edges in two ways, so it has no worst case to "
                "find. Draw chance only from the rng given to start(), and keep no state between "
                "games"
            )

    def _play(self, adversary: Adversary, seed: int, seconds: float = 0) -> Result:
        self.games += 1
        if self.progress:
            self.progress("attacking", self.games, self.budget)
        about = {"algorithm": self.name, "adversary": "attack", "seed": seed}
        referee = Referee(
            self.rules, Solver(self.rules.servers, self.rules.k, seconds), about, None
        )
        result = score(referee, self.make(), adversary)
        self.random |= result.saw_coins
        return result

    def _costs(self, edges: Sequence[Edge], offset: int, count: int) -> list[int]:
        return [self._play(lambda *_: edges, self.seed + offset + i).cost for i in range(count)]

    def _ratio(self, game: Result) -> Ratio:
        opt = game.opt.upper or 0
        if not self.random:
            return ratio_of(game.cost, opt)
        costs = self._costs(list(game.trace.edges()), 1, _TRAINING_SEEDS)
        return ratio_of(sum(costs), opt * _TRAINING_SEEDS)

    def _exhaust(self, everything: Enumeration) -> _Found | None:
        """Each game is played from its start. Only OPT, which has no memory, is remembered."""
        solver = Solver(self.rules.servers, self.rules.k, math.inf)
        known: dict[Any, int] = {}
        worst: tuple[Ratio, _Found] = Fraction(1), ((), 0)
        previous: tuple[Edge, ...] = ()
        answers: dict[int, object] = {}
        repeated = True

        def scoring(edges: tuple[Edge, ...], board: BoardView, rng: Random) -> Iterator[Edge]:
            nonlocal worst, repeated
            for step, edge in enumerate(edges, 1):
                yield edge
                if edges[:step] == previous[:step]:
                    repeated &= answers[step] == board.last_moves
                    continue
                answers[step] = board.last_moves
                # Stopping after a free step is no better than before it, since OPT never falls.
                if board.last_moves:
                    pieces = [p for server in range(board.servers) for p in board.pieces(server)]
                    key = tuple(sorted(tuple(sorted(piece.colors.items())) for piece in pieces))
                    if key not in known:
                        known[key] = solver.optimum(pieces).lower
                    if (ratio := ratio_of(board.cost, known[key])) > worst[0]:
                        worst = ratio, (edges[:step], board.cost)

        for edges in everything.games():
            self._play(partial(scoring, edges), self.seed)
            self._expect(repeated)
            previous = edges
            if self.random:
                return None
        return worst[1]

    def _search(self) -> _Found:
        """A beam of the worst games, each varied by cutting it and playing on differently."""
        rng = stream(self.seed, "attack")
        beam: list[tuple[Ratio, int, Plan, int]] = []

        def consider(adversary: Adversary, seconds: float = 0) -> None:
            game = self._play(adversary, self.seed, seconds)
            if game.opt.exact and game.opt.placement is not None:
                ratio, edges = self._ratio(game), tuple(game.trace.edges())
                # One game for each OPT keeps the beam varied; the newer wins a tie, to drift on.
                rival = next((entry for entry in beam if entry[1] == game.opt.lower), None)
                if rival is None or ratio >= rival[0]:
                    beam[:] = [entry for entry in beam if entry is not rival]
                    plan = groups_of(self.rules, edges, game.opt.placement)
                    beam.append((ratio, game.opt.lower, plan, game.cost))
                    beam.sort(key=lambda entry: -entry[0])
                    del beam[_BEAM:]

        for construction in built_in.BUILT_IN.values():
            if self.games < self.budget:
                with suppress(OutOfRange):
                    consider(construction, _OPT_SECONDS)
        while self.games < self.budget or not beam:
            if not beam or rng.random() < 0.15:
                plan = fresh(self.rules, rng)
            else:
                plan = varied(self.rules, beam[int(len(beam) * rng.random() ** 3)][2], rng)
            consider(lambda board, _, plan=plan: roll_out(plan, board, rng))
        ratio, _, plan, cost = beam[0]
        return (tuple(plan.edges), cost) if ratio > 1 else ((), 0)

    def _shortened(self, edges: tuple[Edge, ...]) -> tuple[Edge, ...]:
        """Leave out edges while OPT stays exact and the ratio does not fall."""
        limit = self.games + max(50, self.budget // 4)
        best = self._ratio(self._play(lambda *_: edges, self.seed, _OPT_SECONDS))

        def keeps(shorter: tuple[Edge, ...]) -> bool:
            nonlocal best
            if self.games > limit:
                return False
            game = self._play(lambda *_: shorter, self.seed)
            if not game.opt.exact and ratio_of(game.cost, game.opt.lower) >= best:
                game = self._play(lambda *_: shorter, self.seed, _OPT_SECONDS)
            if not game.opt.exact or (ratio := self._ratio(game)) < best:
                return False
            best = ratio
            return True

        return fewer_edges(edges, keeps)
