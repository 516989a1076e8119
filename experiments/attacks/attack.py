"""The worst input for a given algorithm: choose the searches, and confirm what they find."""

import math
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ...adversary.search.enumeration import Enumeration
from ...adversary.search.grammar import known_programs
from ...adversary.search.programs import Program, compiled, edges_source
from ...adversary.search.shrinking import fewer_edges
from ...game.atomic import FilePath, check_output
from ...game.breach import RuleBroken
from ...game.errors import InputError
from ...game.interrupts import best_so_far_is_accepted
from ...game.players import Edge, stream
from ...game.referee import Progress
from ...game.rules import DEFAULT_EPSILON, Epsilon, Rules, whole
from ...opt.offline.optimum import DEFAULT_TIME_LIMIT
from ...play.duel import checked_seed
from ...play.plugins.lookup import AlgorithmSpec
from ...play.ratios import Ratio, ratio_of, ratio_text
from ...play.results import Result
from ..arena import TRAINING_SEEDS, Arena, OutOfTime
from ..means import USEFUL_SEEDS, mean_ratio
from .beam import OPT_SECONDS, Beam
from .evolution import Population
from .exhaustive import exhaust
from .hunt import DEFAULT_WORK, Hunt, Turn
from .result import Attack
from .script import Generalizer, check_script, write_script

_EXHAUST_UP_TO = 50_000
_FRESH_SEEDS = 200
# Sizes, in vertices or edges.
_PROGRAMS_FROM, _BEAM_UP_TO, _LARGE, _SHORT = 25, 256, 2**14, 256


def attack(
    algorithm: AlgorithmSpec,
    servers: int,
    k: int,
    *,
    epsilon: Epsilon = DEFAULT_EPSILON,
    budget: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    from_scratch: bool = False,
    trace: FilePath | None = None,
    script: FilePath | None = None,
    progress: Progress | None = None,
) -> Attack:
    """Play every game if there are few. Otherwise search for `budget` games, `time_limit` seconds
    or about a minute's work, starting from the built-in adversaries unless `from_scratch`.
    """
    rules = Rules.checked(servers, k, epsilon)
    budget = None if budget is None else whole(budget, "--budget", 1)
    if time_limit is not None and not (isinstance(time_limit, int | float) and time_limit > 0):
        raise InputError(f"the time limit must be a positive number of seconds; got {time_limit!r}")
    if trace is not None:
        check_output(trace, "trace")
    if script is not None:
        check_script(script)
    accepted = best_so_far_is_accepted()
    arena = Arena(algorithm, checked_seed(seed))
    search = _Attack(Hunt(arena, rules, budget, time_limit, progress), from_scratch)
    try:
        with arena.timed():
            found = search.run(budget or _EXHAUST_UP_TO)
    except RuleBroken as broken:
        if trace is not None and broken.trace is not None:
            broken.trace.write(trace)
        raise
    if trace is not None:
        found.witness.trace.write(trace)
    if script is not None:
        found = search.save(found, script)
    if found.stopped_by == "Ctrl-C" and not accepted:
        raise KeyboardInterrupt
    return found


def _sizes(rules: Rules) -> list[Rules]:
    """From where games are cheap up to the size asked."""
    ks = [rules.k]
    while ks[-1] >= 64:
        ks.append(ks[-1] // (4 if ks[-1] >= 128 else 2))
    smaller = ks if rules.servers > 4 else ks[1:]
    return [*(Rules(min(rules.servers, 4), k, rules.epsilon) for k in reversed(smaller)), rules]


class _Attack:
    witness: Result

    def __init__(self, hunt: Hunt, from_scratch: bool) -> None:
        self.hunt, self.arena, self.rules = hunt, hunt.arena, hunt.rules
        self.from_scratch = from_scratch
        rules, rng = self.rules, stream(self.arena.seed, "programs")
        wanted = rules.servers > 1 and rules.k > 1 and rules.vertices >= _PROGRAMS_FROM
        self.populations = [Population(hunt, size, rng) for size in _sizes(rules) if wanted]
        other = Rules(rules.servers, rules.k * 4, rules.epsilon)
        if other.vertices > _LARGE:
            other = next((size for size in _sizes(rules)[::-1] if size.k < rules.k), other)
        self.generalizer = Generalizer(Population(hunt, other, rng))

    def run(self, exhaust_up_to: int) -> Attack:
        hunt, arena = self.hunt, self.arena
        everything = Enumeration(self.rules)
        count, exhausted, stopped = everything.count(), False, None
        hunt.measure(self.rules, lambda *_: ())  # a refusal comes now, and there is a witness
        arena.games, arena.deadline = 0, hunt.asked_deadline
        try:
            if count is not None and count <= exhaust_up_to:
                exhausted = exhaust(hunt, everything, count)
            if not exhausted:
                arena.deadline = hunt.deadline
                hunt.share_out(self._turns())
        except OutOfTime:
            hunt.hurried = True
        except KeyboardInterrupt:
            stopped = "Ctrl-C"
        assert hunt.best is not None
        stopped = stopped or ("the clock" if hunt.hurried else None)
        games, self.witness = arena.games, hunt.best.game
        costs = self._confirm(stopped)
        opt = self.witness.opt.upper or 0
        shown = replace(self.witness, saw_coins=False)  # its edges are fixed now
        if self.witness.saw_coins:
            ratio, interval = mean_ratio([(cost, opt) for cost in costs or [shown.cost]])
            return Attack(ratio, "estimate", interval, games, shown, len(costs), stopped)
        ratio = ratio_of(shown.cost, opt)
        return Attack(ratio, "exact" if exhausted else "at least", None, games, shown, 0, stopped)

    def _confirm(self, stopped: str | None) -> list[int]:
        """Settle the witness, for about a fifth of the search. Gives its costs on fresh seeds."""
        hunt, arena = self.hunt, self.arena
        work, seconds = arena.work + max(arena.work // 5, DEFAULT_WORK // 10), math.inf
        if stopped:
            seconds = 1 if stopped == "Ctrl-C" else max(2, (time.monotonic() - hunt.began) / 5)
        arena.deadline = time.monotonic() + seconds
        costs: list[int] = []
        with suppress(OutOfTime, KeyboardInterrupt):
            if hunt.progress:
                hunt.progress("confirming", 0, None)
            self.witness = self._confirmed(self.witness, min(DEFAULT_TIME_LIMIT, seconds / 2))
            if self.witness.saw_coins:
                # The winner was chosen for its luck on the training seeds, so it is measured anew.
                edges = list(self.witness.trace.edges())
                while len(costs) < (_FRESH_SEEDS if arena.work < work else USEFUL_SEEDS):
                    costs += arena.costs(self.rules, edges, 1 + TRAINING_SEEDS + len(costs), 1)
            elif not self._program_won() and not hunt.source:
                self._shorten(work)
        return costs

    def _turns(self) -> list[Turn]:
        rules, vertices = self.rules, self.rules.vertices
        beam = Beam(self.hunt, rules)
        known = [] if self.from_scratch else known_programs(self.rules.servers)
        built_ins: list[Turn] = [] if self.from_scratch else [(3, beam.play_built_ins)]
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
            small = Beam(self.hunt, Rules(min(rules.servers, 4), k, rules.epsilon))
            varying = [(2, small.deepen), (0.2, small.magnify)]
        if vertices > _LARGE:
            return climb + varying + built_ins
        # A quick first climb leaves something to show if the search is interrupted.
        quick = [(weight / 6, turn) for weight, turn in climb[:-1]]
        return built_ins + quick + climb + varying

    def _best_program(self) -> tuple[Ratio, Program] | None:
        elites = self.populations[-1].elites() if self.populations else []
        return (elites[0].ratio, elites[0].program) if elites else None

    def _program_won(self) -> bool:
        best, winner = self._best_program(), self.hunt.best
        return bool(best and winner and best[0] == winner.ratio)

    def _generalize(self) -> None:
        if best := self._best_program():
            self.generalizer.run(self.populations[-1], best[1])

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
            best = self.witness.ratio or 0
            game = self.arena.play(self.rules, lambda *_: edges, self.arena.seed)
            if not game.opt.exact and ratio_of(game.cost, game.opt.lower) >= best:
                game = self._confirmed(game, OPT_SECONDS)
            if kept := game.opt.exact and not game.saw_coins and (game.ratio or 0) >= best:
                self.witness = game
            return kept

        fewer_edges(tuple(self.witness.trace.edges()), keeps)

    def save(self, found: Attack, path: FilePath) -> Attack:
        """A program explains more than edges do, so it is preferred even if a little weaker."""
        rules, arena, ratio = self.rules, self.arena, found.ratio
        edges = list(found.witness.trace.edges())
        source = self.hunt.source or edges_source(edges, rules)
        if best := self._best_program():
            program = (self.generalizer.program or best[1]).source()
            if arena.saw_coins:  # only the witness has been measured on fresh seeds
                arena.deadline = math.inf
                if list(arena.play(rules, compiled(program), arena.seed).trace.edges()) == edges:
                    source = program
            elif best[0] >= 0.8 * ratio or source.count("),") > _SHORT:
                source, ratio = program, ratio if self._program_won() else best[0]
        forces = f"at least {ratio_text(ratio, down=True)}"
        if found.ratio_is == "estimate":
            forces = f"{found}, with duel --freeze {arena.seed}"
        sizes = f"ℓ = {rules.servers}, k = {rules.k} and ε = {rules.epsilon}"
        remark = f"Against {arena.name} at {sizes}, its ratio is {forces}."
        write_script(path, source, remark)
        return replace(found, script_ratio=ratio)
