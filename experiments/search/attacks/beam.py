"""Search over lists of edges, which finds the odd little games that no program describes."""

from contextlib import suppress
from itertools import count

from ....adversary.search.programs import compiled, edges_source
from ....adversary.search.rollout import Plan, fresh, groups_of, roll_out, varied
from ....game.errors import OutOfRange
from ....game.players import stream, traits_of
from ....game.rules import Rules
from ....play.ratios import Ratio
from ....play.registry import BUILT_IN
from ...measure.trials import Trial
from .state import AttackState

OPT_SECONDS = 2
_WIDTH = 8
_SWEEP = 2000  # games
# A rank is a uniform number to such a power, so a higher one favors the worst games more.
_VARYING_BIAS, _DEEPENING_BIAS = 3, 12


class Beam:
    """The worst games, each varied by cutting it and playing on differently."""

    def __init__(self, state: AttackState, rules: Rules) -> None:
        self.state, self.rules, self.rng = state, rules, stream(state.trials.seed, "attack")
        self._games: list[tuple[Ratio, int, Plan]] = []

    def play_built_ins(self) -> None:
        for construction in BUILT_IN["adversary"].values():
            if not (
                traits := traits_of(construction)
            ).inner:  # it would play a game that the budget does not see
                with suppress(OutOfRange):
                    trial = self.state.measure(self.rules, construction, OPT_SECONDS)
                    if not traits.narrow:  # its early lead would crowd out other beginnings
                        self._keep(trial)

    def vary(self) -> None:
        """Runs until its turn is over."""
        rng, games = self.rng, self._games
        while True:
            if not games or rng.random() < 0.15:
                self._play(fresh(self.rules, rng))
            else:
                self._play(
                    varied(
                        self.rules, games[int(len(games) * rng.random() ** _VARYING_BIAS)][2], rng
                    )
                )

    def deepen(self) -> None:
        """Long games gain more from depth than from variety: settle the best from its start on."""
        rng, games = self.rng, self._games
        for done in count():
            if not games or rng.random() < (0.5 if done < _SWEEP // 15 else 0.04):
                self._play(fresh(self.rules, rng))
                continue
            plan = games[int(len(games) * rng.random() ** _DEEPENING_BIAS)][2]
            settled = max(0.0, done % _SWEEP / _SWEEP + rng.gauss(-0.1, 0.15))
            cut = Plan(plan.group, plan.edges[: int(settled * len(plan.edges))])
            self._play(cut if rng.random() < 0.6 else varied(self.rules, plan, rng))

    def _play(self, plan: Plan) -> None:
        self.state.trials.work += self.rules.vertices * (10 + self.rules.k // 8)  # for rolling out
        self._keep(self.state.measure(self.rules, lambda board, _: roll_out(plan, board, self.rng)))

    def magnify(self) -> None:
        """Play the worst games at the size asked, where a block of vertices stands for each one."""
        for *_, plan in self._games[:3]:
            source = edges_source(plan.edges, self.rules)
            trial = self.state.measure(self.state.rules, compiled(source))
            if trial is self.state.best:
                self.state.source, self.state.source_edges = source, len(plan.edges)

    def _keep(self, trial: Trial) -> None:
        """One game for each OPT keeps the beam varied; the newer wins a tie, to drift on."""
        opt, games = trial.game.opt, self._games
        rival = next((entry for entry in games if entry[1] == opt.lower), None)
        if opt.exact and opt.placement is not None and (not rival or trial.ratio >= rival[0]):
            plan = groups_of(self.rules, tuple(trial.game.trace.edges()), opt.placement)
            games[:] = [entry for entry in games if entry is not rival]
            games.append((trial.ratio, opt.lower, plan))
            games.sort(key=lambda entry: -entry[0])
            del games[_WIDTH:]
