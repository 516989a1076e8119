"""`duel` over many seeds."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ...game.general.rules import model_fields, rules_for
from ...game.players import Adversary
from ...game.rules import DEFAULT_EPSILON, Epsilon, Rules
from ...game.trace import TRACE
from ...opt.offline.optimum import DEFAULT_TIME_LIMIT
from ...play.games import play, tracing_breach
from ...play.plugins.lookup import name_of
from ...play.plugins.player import AdversarySpec, AlgorithmSpec, Player
from ...play.ratios import Ratio, json_ratio, ratio_of, ratio_text
from ...play.registry import load_adversary, load_algorithm
from ...play.results import Result
from ...support.atomic import FilePath
from ...support.display import Row, Tabulated, counted
from ...support.errors import InputError
from ...support.outputs import check_outputs
from ...support.progress import Progress
from ...support.values import checked_seconds, checked_seed, whole
from .sample import USEFUL_SEEDS, Pair, Sample

_MOST_SEEDS = 10**5


@dataclass(frozen=True)
class Mean(Tabulated):
    """An estimate of expected cost over expected OPT, from `seeds` games that begin at `seed`.

    That is `expected_ratio`. `interval` is its 99% interval or None, and `notes` are warnings.
    """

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
    _games: tuple[Pair, ...] = field(default=(), repr=False)
    _rules: Rules | None = field(default=None, repr=False)

    def rows(self) -> list[dict[str, Any]]:
        """One flat dict for each seed, for pandas. `opt` is OPT's upper end."""
        game = {"algorithm": self.algorithm, "adversary": self.adversary}
        sizes = {"servers": self.servers, "k": self.k, "epsilon": float(self.epsilon)}
        sizes |= model_fields(self._rules)
        return [
            {**game, **sizes, "seed": seed, "cost": cost, "opt": opt}
            | {"ratio": float(ratio_of(cost, opt))}
            for seed, (cost, opt) in enumerate(self._games, self.seed)
        ]

    def to_json(self) -> dict[str, Any]:
        ratio = json_ratio(self.expected_ratio)
        fields = {key: value for key, value in vars(self).items() if key[0] != "_"}
        fields |= model_fields(self._rules)
        return fields | {"epsilon": str(self.epsilon), "expected_ratio": ratio}

    def __str__(self) -> str:
        spread = "; 99% interval {:.2f} to {:.2f}".format(*self.interval) if self.interval else ""
        over = counted(self.seeds, "seed")
        return f"about {ratio_text(self.expected_ratio)} (an estimate over {over}{spread})"

    def _rows(self) -> list[Row]:
        game = str(self._rules or Rules(self.servers, self.k, self.epsilon))
        rows = [("algorithm", self.algorithm), ("adversary", self.adversary), ("game", game)]
        return [*rows, ("ratio", str(self)), *(("note", note) for note in self.notes)]


def expected_ratio(
    algorithm: AlgorithmSpec,
    adversary: AdversarySpec,
    servers: int,
    k: int,
    *,
    seeds: int,
    epsilon: Epsilon = DEFAULT_EPSILON,
    alpha: int | None = None,
    order: str | None = None,
    requests: int | None = None,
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
    check_outputs((trace, TRACE))
    rules = rules_for(servers, k, epsilon, alpha, order, requests)
    seconds = checked_seconds(time_limit, zero=True)

    # Each game loads the players anew, so that it is the game that `duel` plays at its seed.
    def fresh(seed: int) -> Result:
        return play(load_algorithm(algorithm), load_adversary(adversary), rules, seed, seconds)

    def replayed(edges: Player[Adversary], seed: int) -> Result:
        return play(load_algorithm(algorithm), edges, rules, seed)

    notes = []
    worst: tuple[Ratio, Result] | None = None
    with tracing_breach(trace):
        frozen = None if freeze is None else fresh(checked_seed(freeze))
        sample = Sample.frozen(frozen, replayed, first) if frozen else Sample(fresh, first)
        unrepeatable, saw_coins = dict.fromkeys(frozen._unrepeatable if frozen else ()), False
        for number in range(seeds):
            if progress:
                progress("playing", number, seeds)
            game = sample.play_next()
            unrepeatable |= dict.fromkeys(game._unrepeatable)
            saw_coins |= game.saw_coins
            if worst is None or ratio_of(*sample.games[-1]) > worst[0]:
                worst = ratio_of(*sample.games[-1]), game
    if not sample.exact_opt:
        notes.append("OPT is not exact, so this estimates a lower bound")
    notes += [f"these seeds do not repeat: {why}" for why in unrepeatable]
    if saw_coins:
        notes.append("an adaptive adversary saw random choices, which --freeze prevents")
    if seeds < USEFUL_SEEDS:
        notes.append(f"too few seeds for a useful interval; use at least {USEFUL_SEEDS}")
    elif len(set(sample.games)) == 1:
        notes.append("all seeds gave one result, so the interval cannot allow for a rarer one")
    if trace is not None and worst:
        # Frozen edges have one OPT, and only the recording was given the time to find it.
        worst[1].trace.with_opt((frozen or worst[1]).opt).write(trace)
        notes.append(
            f"the trace holds the game with the highest ratio, that of seed {worst[1].seed}"
        )
    found = sample.ratio, sample.mean().interval, tuple(notes), tuple(sample.games)
    sizes = rules.servers, rules.k, rules.epsilon, rules.capacity
    return Mean(name_of(algorithm), name_of(adversary), *sizes, first, seeds, *found, rules)
