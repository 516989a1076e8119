"""`duel` over many seeds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ..game.atomic import FilePath, check_output
from ..game.breach import RuleBroken
from ..game.errors import InputError
from ..game.players import oblivious
from ..game.referee import Progress
from ..game.rules import DEFAULT_EPSILON, Epsilon, whole
from ..game.trace import record_of
from ..opt.offline.optimum import DEFAULT_TIME_LIMIT
from ..play.display import counted, html_table
from ..play.duel import checked_seed, duel
from ..play.plugins.lookup import AdversarySpec, AlgorithmSpec, algorithm_factory, name_of, players
from ..play.ratios import Ratio, ratio_of, ratio_text
from ..play.results import Result, json_ratio
from .estimates import estimate

USEFUL_SEEDS = 10
_MOST_SEEDS = 10**5


def mean_ratio(games: Sequence[tuple[int, int]]) -> tuple[Ratio, tuple[float, float] | None]:
    """Mean cost over mean OPT, and its 99% interval if there can be one."""
    ratio = ratio_of(sum(cost for cost, _ in games), sum(opt for _, opt in games))
    if len(games) < 2 or not any(opt for _, opt in games):
        return ratio, None
    found = estimate(games)
    return ratio, (found.low, found.high)


@dataclass(frozen=True)
class Mean:
    """An estimate of expected cost over expected OPT, from `seeds` games that begin at `seed`."""

    algorithm: str
    adversary: str
    servers: int
    k: int
    epsilon: Fraction
    capacity: int
    seed: int
    seeds: int
    expected_ratio: Ratio
    interval: tuple[float, float] | None
    notes: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        ratio = json_ratio(self.expected_ratio)
        return vars(self) | {"epsilon": str(self.epsilon), "expected_ratio": ratio}

    def __str__(self) -> str:
        spread = "; 99% interval {:.2f} to {:.2f}".format(*self.interval) if self.interval else ""
        over = counted(self.seeds, "seed")
        return f"about {ratio_text(self.expected_ratio)} (an estimate over {over}{spread})"

    def _repr_html_(self) -> str:
        return html_table([("expected ratio", self), *(("note", note) for note in self.notes)])


def expected_ratio(
    algorithm: AlgorithmSpec,
    adversary: AdversarySpec,
    servers: int,
    k: int,
    *,
    seeds: int,
    epsilon: Epsilon = DEFAULT_EPSILON,
    seed: int = 0,
    freeze: int | None = None,
    trace: FilePath | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Mean:
    """Play `seeds` games. With `freeze`, all have the edges of the game at that seed.

    The file `trace` gets the game with the highest ratio, or the one in which a rule was broken.
    """
    if (seeds := whole(seeds, "--seeds", 1)) > _MOST_SEEDS:
        raise InputError(f"--seeds may be at most {_MOST_SEEDS:,}; use sweep for more")
    first = checked_seed(seed)
    checked_seed(first + seeds - 1)
    if freeze is not None and first <= checked_seed(freeze) < first + seeds:
        raise InputError(
            f"edges frozen at seed {freeze} have seen its coins; use --seed {freeze + 1}"
        )
    if trace is not None:
        check_output(trace, "trace")
    about = players(algorithm=algorithm, adversary=adversary)

    def play(edges: AdversarySpec, seed: int, seconds: float) -> Result:
        player = algorithm_factory(algorithm)()
        try:
            return duel(player, edges, servers, k, epsilon=epsilon, seed=seed, time_limit=seconds)
        except RuleBroken as broken:
            if trace is not None and broken.trace is not None:
                replace(broken.trace, _about=broken.trace._about | about).write(trace)
            raise

    frozen = None if freeze is None else play(adversary, freeze, time_limit)
    edges = oblivious(lambda *_: frozen.trace.edges()) if frozen else adversary
    if frozen:
        about["adversary"] += f", frozen at seed {freeze}"
    games, notes = [], {}
    worst: tuple[Ratio, Result] | None = None
    for number in range(seeds):
        if progress:
            progress("playing", number, seeds)
        game = play(edges, first + number, 0 if frozen else time_limit)
        opt = (frozen or game).opt
        games.append((game.cost, game.servers * game.k if opt.upper is None else opt.upper))
        if worst is None or ratio_of(*games[-1]) > worst[0]:
            worst = ratio_of(*games[-1]), game
        if not opt.exact:
            notes["OPT is not exact, so this estimates a lower bound"] = True
        if not game.repeatable:
            notes["a player drew from a global generator, so these seeds do not repeat"] = True
        if game.saw_coins:
            notes["an adaptive adversary saw random choices, which --freeze prevents"] = True
    if seeds < USEFUL_SEEDS:
        notes[f"too few seeds for a useful interval; use at least {USEFUL_SEEDS}"] = True
    elif len(set(games)) == 1:
        notes["all seeds gave one result, so the interval cannot allow for a rarer one"] = True
    if trace is not None and worst:
        kept = worst[1].trace
        # Frozen edges have one OPT, and only the recording was given the time to find it.
        ending = (kept._ending or {}) | {"opt": record_of((frozen or worst[1]).opt)}
        replace(kept, _about=kept._about | about, _ending=ending).write(trace)
        notes[f"the trace holds the game with the highest ratio, that of seed {worst[1].seed}"] = (
            True
        )
    sizes = game.servers, game.k, game.epsilon, game.capacity

    ratio, interval = mean_ratio(games)
    return Mean(
        name_of(algorithm), name_of(adversary), *sizes, first, seeds, ratio, interval, tuple(notes)
    )
