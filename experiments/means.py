"""`duel` over many seeds."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..game.errors import InputError
from ..game.players import oblivious
from ..game.referee import Progress
from ..game.rules import DEFAULT_EPSILON, Epsilon, whole
from ..opt.offline.optimum import DEFAULT_TIME_LIMIT
from ..play.display import counted, html_table
from ..play.duel import checked_seed, duel
from ..play.plugins.lookup import AdversarySpec, AlgorithmSpec, algorithm_factory, name_of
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
    return ratio, (max(0.0, found.low), found.high)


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
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Mean:
    """Play `seeds` games. With `freeze`, all have the edges of the game at that seed."""
    if (seeds := whole(seeds, "--seeds", 1)) > _MOST_SEEDS:
        raise InputError(f"--seeds may be at most {_MOST_SEEDS:,}; use sweep for more")
    first = checked_seed(seed)
    checked_seed(first + seeds - 1)
    if freeze is not None and first <= checked_seed(freeze) < first + seeds:
        raise InputError(
            f"edges frozen at seed {freeze} have seen its coins; use --seed {freeze + 1}"
        )

    def play(edges: AdversarySpec, seed: int, seconds: float) -> Result:
        player = algorithm_factory(algorithm)()
        return duel(player, edges, servers, k, epsilon=epsilon, seed=seed, time_limit=seconds)

    frozen = None if freeze is None else play(adversary, freeze, time_limit)
    edges = oblivious(lambda *_: frozen.trace.edges()) if frozen else adversary
    games, notes = [], {}
    for number in range(seeds):
        if progress:
            progress("playing", number, seeds)
        game = play(edges, first + number, 0 if frozen else time_limit)
        opt = (frozen or game).opt
        games.append((game.cost, game.servers * game.k if opt.upper is None else opt.upper))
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
    sizes = game.servers, game.k, game.epsilon, game.capacity

    ratio, interval = mean_ratio(games)
    return Mean(
        name_of(algorithm), name_of(adversary), *sizes, first, seeds, ratio, interval, tuple(notes)
    )
