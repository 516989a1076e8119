"""The sizes at which a player is fuzzed."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, product
from random import Random

from ....game.rules import Epsilon, Rules
from ....support.errors import InputError
from ....support.values import exact_fraction, whole

_SERVERS = (1, 2, 3, 4, 5, 8)
_K = (*range(1, 11), 12, 15, 16, 24, 32, 50, 64, 100, 128, 256, 500, 1024, 2048, 4096)
_EPSILONS = ("0", "1/8", "1/2", "3/2", "1/4", "1/3", "1/32", "1", "1/10", "2")
_MOST_VERTICES = 16384


@dataclass(frozen=True)
class Sizes:
    """What the user has fixed or limited."""

    servers: int | None
    k: int | None
    epsilon: Epsilon | None
    max_servers: int | None
    max_k: int | None

    def bands(self, supports: Callable[[int, int, Fraction], bool]) -> list[list[Rules]]:
        """The supported rules in four bands of size, smallest first."""
        grid = product(
            _values(_SERVERS, self.servers, self.max_servers, "-l", "--max-servers"),
            _values(_K, self.k, self.max_k, "-k", "--max-k"),
            _EPSILONS if self.epsilon is None else [self.epsilon],
        )
        pinned = self.servers is not None or self.k is not None
        points = (Rules.checked(*p) for p in grid if pinned or p[0] * p[1] <= _MOST_VERTICES)
        bands: list[list[Rules]] = [[], [], [], []]
        for rules in sorted(points, key=lambda r: r.vertices):
            affordable = rules.vertices <= _MOST_VERTICES or not any(bands)
            if affordable and supports(rules.servers, rules.k, rules.epsilon):
                bands[sum(rules.vertices > top for top in (12, 64, 1000))].append(rules)
        if not any(bands):
            raise no_size()
        return bands

    def allows(self, rules: Rules) -> bool:
        """A claim made for some sizes is not refuted at another, so shrinking must ask this."""
        return (
            self.servers in (None, rules.servers)
            and self.k in (None, rules.k)
            and (self.epsilon is None or exact_fraction(self.epsilon, "epsilon") == rules.epsilon)
            and rules.servers <= (self.max_servers or rules.servers)
            and rules.k <= (self.max_k or rules.k)
        )


def _values(
    usual: tuple[int, ...], fixed: int | None, most: int | None, flag: str, limit: str
) -> list[int]:
    if most is None:
        return list(usual) if fixed is None else [fixed]
    most = whole(most, limit, 1)
    if fixed is None:  # a limit only ever takes sizes away, but is itself tried
        return sorted({min(value, most) for value in usual})
    if whole(fixed, flag, 1) > most:
        raise InputError(f"{flag} {fixed} is above {limit} {most}; give one of them")
    return [fixed]


class AcceptedSizes:
    """The sizes that a player accepts. It is asked only once it has refused one."""

    def __init__(self, accepts: Callable[[Rules], bool], rng: Random) -> None:
        self.needed = False
        self._accepts, self._rng = accepts, rng
        self._known: dict[Rules, bool] = {}

    def among(self, sizes: list[Rules], count: int) -> list[Rules]:
        """Enough sizes for `count` games, in their order. Empty only if all are refused."""
        if not self.needed:
            return sizes
        found = set(islice(filter(self._ask, self._rng.sample(sizes, len(sizes))), count))
        return [rules for rules in sizes if rules in found]

    def _ask(self, rules: Rules) -> bool:
        if rules not in self._known:
            self._known[rules] = self._accepts(rules)
        return self._known[rules]


def no_size(refusal: str | None = None) -> InputError:
    why = f" ({refusal})" if refusal else ""
    return InputError(
        f"it supports none of the sizes tried{why}; name one with -l, -k and --epsilon"
    )
