"""Which searches an attack runs, at which sizes, and with what share of its budget."""

from functools import partial

from ....adversary.search.grammar import known_programs
from ....adversary.search.programs import Program
from ....game.players import stream
from ....game.rules import Rules
from ....play.ratios import Ratio
from ....play.registry import load_adversary
from ....support.errors import InputError
from ..constructions import ratio_elsewhere, search_built_ins, search_smaller_sizes
from .beam import Beam
from .evolution import Population
from .script import Generalizer
from .state import AttackState, Turn

_PROGRAMS_FROM, _BEAM_UP_TO, _LARGE = 25, 256, 2**14  # vertices
_SCORING_WEIGHT = 12  # of about 27


def _sizes(rules: Rules) -> list[Rules]:
    """From where games are cheap up to the size asked."""
    ks = [rules.k]
    while ks[-1] >= 64:
        ks.append(ks[-1] // (4 if ks[-1] >= 128 else 2))
    smaller = ks if rules.servers > 4 else ks[1:]
    return [*(Rules(min(rules.servers, 4), k, rules.epsilon) for k in reversed(smaller)), rules]


class Searches:
    def __init__(self, state: AttackState, from_scratch: bool) -> None:
        self.state, self.trials, self.rules = state, state.trials, state.rules
        self.from_scratch = from_scratch
        rules, rng = self.rules, stream(self.trials.seed, "programs")
        wanted = rules.servers > 1 and rules.k > 1 and rules.vertices >= _PROGRAMS_FROM
        self.populations = [Population(state, size, rng) for size in _sizes(rules) if wanted]
        other = Rules(rules.servers, rules.k * 4, rules.epsilon)
        if other.vertices > _LARGE:
            other = next((size for size in _sizes(rules)[::-1] if size.k < rules.k), other)
        self.generalizer = Generalizer(Population(state, other, rng))

    def turns(self) -> list[Turn]:
        rules, vertices = self.rules, self.rules.vertices
        beam = Beam(self.state, rules)
        known = [] if self.from_scratch else known_programs(self.rules.servers)
        built_ins: list[Turn] = [] if self.from_scratch else [(3, beam.play_built_ins)]
        # It ends by itself, and then leaves the rest of its share to the others.
        built_ins += [] if self.from_scratch else [(_SCORING_WEIGHT, self._score)]
        if not self.populations:
            return [*((99, turn) for _, turn in built_ins), (1, beam.vary)]
        weights = [4, *[1] * (len(self.populations) - 2), 3][-len(self.populations) :]
        smaller = [None, *self.populations]
        climb: list[Turn] = [
            (weight, partial(population.evolve, known, source))
            for weight, population, source in zip(weights, self.populations, smaller, strict=False)
        ]
        climb.append((1.5, self._generalize))
        varying: list[Turn] = [(12 if rules.k < 64 else 5, beam.deepen)]
        if vertices > _BEAM_UP_TO:
            # Blocks keep a game's ratio best where they divide both k and the slack.
            ks = [k for k in range(16, 49) if not rules.k % k and not rules.slack * k % rules.k]
            k = min(rules.k, max(ks, key=lambda k: -abs(k - 32), default=32))
            small = Beam(self.state, Rules(min(rules.servers, 4), k, rules.epsilon))
            varying = [(2, small.deepen), (0.2, small.magnify)]
        if vertices > _LARGE:
            return climb + varying + built_ins
        # A quick first climb leaves something to show if the search is interrupted.
        quick = [(weight / 6, turn) for weight, turn in climb[:-1]]
        return built_ins + quick + climb + varying

    def best_program(self) -> tuple[Ratio, Program] | None:
        elites = self.populations[-1].elites() if self.populations else []
        return (elites[0].ratio, elites[0].program) if elites else None

    def program_won(self) -> bool:
        best, winner = self.best_program(), self.state.best
        return bool(best and winner and best[0] == winner.ratio)

    def _score(self) -> None:
        """What `score` does, so that `attack` finds no less if its budget allows."""
        search_built_ins(self.rules, self._ratio)
        search_smaller_sizes(self.rules, self._ratio)

    def _ratio(self, rules: Rules, spec: str) -> Ratio:
        if rules != self.rules:
            return ratio_elsewhere(self.trials, rules, spec)
        try:
            return self.state.measure(rules, load_adversary(spec).make()).ratio
        except InputError:  # these options are out of range
            return -1

    def _generalize(self) -> None:
        if best := self.best_program():
            self.generalizer.run(self.populations[-1], best[1])
