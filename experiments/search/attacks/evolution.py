"""Search over short programs at one size, starting from the best ones of the other sizes."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain
from random import Random
from typing import NamedTuple

from ....adversary.search.amounts import near
from ....adversary.search.grammar import Grammar
from ....adversary.search.programs import BLOCK, Path, Program, Syntax, compiled, sites, spliced
from ....game.rules import Rules
from ....play.ratios import Ratio
from ...measure.trials import Trial
from ..tuning import climb, ladder
from .state import AttackState

_IMMIGRANTS = 10
_PARENT_BIAS = 2.5  # a rank is a uniform number to this power, which favors the best
_VARIATIONS = 150  # between two tunings


class Elite(NamedTuple):
    ratio: Ratio
    brevity: int
    program: Program


def _niche(trial: Trial) -> tuple[int, ...]:
    """OPT, the mean size of what moves, and how often one piece does, each roughly.

    A new idea is weak at first, and survives only among games of its own kind.
    """
    game = trial.game
    moved = game.trace.log.moves[::2]
    opt, size = game.opt.upper or 0, 3 * game.cost // (2 * len(moved) or 1)
    trips = max(Counter(moved).values(), default=0)
    return min(opt, 3 + opt.bit_length()), size.bit_length(), (trips // 2).bit_length()


class Population:
    def __init__(self, state: AttackState, rules: Rules, rng: Random) -> None:
        self.state, self.rules, self.rng = state, rules, rng
        self._grammar = Grammar(rules, rng)
        self._niches: dict[tuple[int, ...], Elite] = {}
        self._ratios: dict[str, Ratio] = {}
        self._tuned: set[Program] = set()

    def elites(self) -> list[Elite]:
        return sorted(self._niches.values(), key=lambda elite: elite[:2], reverse=True)

    def favorites(self) -> list[Program]:
        """The best, in turn with those that move one piece again and again. Such a piece can often
        be made heavier, so they promise more than they show.
        """
        promise = {e.program: e.ratio * (1 + trips) for (*_, trips), e in self._niches.items()}
        promising = sorted(promise, key=promise.__getitem__, reverse=True)
        best = (elite.program for elite in self.elites())
        return list(dict.fromkeys(chain.from_iterable(zip(best, promising, strict=True))))

    def ratio(self, program: Program) -> Ratio:
        source = program.source()
        if source not in self._ratios:
            trial = self.state.measure(self.rules, compiled(source))
            self._ratios[source] = trial.ratio
            elite, rival = (
                Elite(trial.ratio, -len(source), program),
                self._niches.get(_niche(trial)),
            )
            if rival is None or elite[:2] >= rival[:2]:
                self._niches[_niche(trial)] = elite
        return self._ratios[source]

    def evolve(self, known: Iterable[Program], smaller: "Population | None") -> None:
        """Runs until its turn is over."""
        immigrants = smaller.favorites()[:_IMMIGRANTS] if smaller else []
        if smaller:  # fewer steps leave fewer numbers to tune
            immigrants[:3] = map(smaller.pruned, immigrants[:3])
        for program in [*immigrants, *known]:
            self.ratio(program)
        # A program that hits a threshold looks harmless here until its numbers are tuned again.
        for program in [*immigrants[:2], *known, *immigrants[2:3]]:
            self.tune(program)
        grammar, rng = self._grammar, self.rng
        while True:
            for number in range(_VARIATIONS):
                if not number % 10:
                    elites = self.favorites()
                if not elites or len(self._ratios) < 100 * (not immigrants) or rng.random() < 0.25:
                    self.ratio(grammar.program())
                else:
                    parent = elites[int(len(elites) * rng.random() ** _PARENT_BIAS)]
                    self.ratio(grammar.varied(parent, rng.choice(elites)))
            untuned = (p for p in self.favorites()[:_IMMIGRANTS] if p not in self._tuned)
            if chosen := next(untuned, None):
                self.tune(self.pruned(chosen))

    def pruned(self, program: Program) -> Program:
        """Without steps, loops or tests that add nothing. From the last, so that paths stay."""
        for path in reversed([at for at, kind, _ in sites(program.steps) if kind == "step"]):
            step = next(hole for at, _, hole in sites(program.steps) if at == path)
            bodies = [h.holes for h in step.holes if isinstance(h, Syntax) and h.form == BLOCK]
            for rest in (), *bodies:
                shorter = Program(program.m, spliced(program.steps, path, *rest))
                if shorter.steps.holes and self.ratio(shorter) >= self.ratio(program):
                    program = shorter
                    break
        return program

    def tune(self, program: Program) -> None:
        if program in self._tuned:
            return
        self._tuned.add(program)
        for path, amount in program.amounts():
            if not path or amount.at(self.rules) > 1:
                value = self.best_value(program, path, amount.at(self.rules))
                if value != amount.at(self.rules):
                    program = program.with_amount(path, near(value, self.rules))
        self._tuned.add(program)

    def best_value(self, program: Program, path: Path, start: int) -> int:
        def height(value: int) -> Ratio:
            changed = program.with_amount(path, near(value, self.rules))
            return self.ratio(program if value == start else changed)

        # Beyond a threshold there is no slope to climb, so first look around: a seed may have to
        # be larger, and any other large number may have grown too fast or too slowly.
        rungs = [n for n in ladder(min(self.rules.k, 2 * start), 1.25) if 3 * n >= start > 3]
        return climb(height, start, self.rules.k, rungs if path else ladder(self.rules.k // 64, 2))
