"""The sizes at which a player is fuzzed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice, product
from random import Random

from ....game.general.rules import GeneralRules, Order, rules_for
from ....game.rules import Epsilon, Rules
from ....support.errors import InputError
from ....support.values import exact_fraction, whole

_SERVERS = (1, 2, 3, 4, 5, 8)
_K = (*range(1, 11), 12, 15, 16, 24, 32, 50, 64, 100, 128, 256, 500, 1024, 2048, 4096)
_EPSILONS = ("0", "1/8", "1/2", "3/2", "1/4", "1/3", "1/32", "1", "1/10", "2")
_MOST_VERTICES = 16384
_BAND_TOPS = (12, 64, 1000)  # vertices
# A game of the general model takes many requests for each vertex, so its sizes are smaller.
_GENERAL_K = (1, 2, 3, 4, 5, 6, 8, 12, 16, 32, 64)
_GENERAL_EPSILONS = ("0", "1/8", "1/2", "1", "2", "5/2")
_GENERAL_BAND_TOPS = (6, 16, 64)
_ALPHAS = (1, 2, 3, 5)


@dataclass(frozen=True)
class Sizes:
    """What the user has fixed or limited. If `general`, the rules are of the general model."""

    servers: int | None
    k: int | None
    epsilon: Epsilon | None
    max_servers: int | None
    max_k: int | None
    alpha: int | None
    order: str | None
    requests: int | None
    general: bool

    def bands(self, supports: Callable[[int, int, Fraction], bool]) -> list[list[Rules]]:
        """The supported rules in four bands of size, smallest first."""
        tops = _GENERAL_BAND_TOPS if self.general else _BAND_TOPS
        bands: list[list[Rules]] = [[], [], [], []]
        for rules in sorted(self._grid(), key=lambda r: r.vertices):
            affordable = rules.vertices <= _MOST_VERTICES or not any(bands)
            if affordable and supports(rules.servers, rules.k, rules.epsilon):
                bands[sum(rules.vertices > top for top in tops)].append(rules)
        if not any(bands):
            raise no_size()
        return bands

    def _grid(self) -> Iterator[Rules]:
        alphas: tuple[int | None, ...] = (self.alpha,)
        orders: tuple[str | None, ...] = (self.order,)
        if self.general and self.alpha is None:
            alphas, orders = _ALPHAS, tuple(Order) if self.order is None else orders
        pinned = self.servers is not None or self.k is not None
        for servers, k in product(
            _values(_SERVERS, self.servers, self.max_servers, "-l", "--max-servers"),
            _values(_GENERAL_K if self.general else _K, self.k, self.max_k, "-k", "--max-k"),
        ):
            if pinned or servers * k <= _MOST_VERTICES:
                for rest in product(self._epsilons(k), alphas, orders):
                    yield rules_for(servers, k, *rest, self.requests)

    def _epsilons(self, k: int) -> list[Epsilon]:
        if self.epsilon is not None:
            return [self.epsilon]
        if not self.general:
            return list(_EPSILONS)
        k = whole(k, "k", 1)  # capacities of k + 1 and 2k + 1 are where many algorithms begin
        return [*sorted({*map(Fraction, _GENERAL_EPSILONS), Fraction(1, k), Fraction(k + 1, k)})]

    def allows(self, rules: Rules) -> bool:
        """A claim made for some sizes is not refuted at another, so shrinking must ask this."""
        return (
            self.servers in (None, rules.servers)
            and self.k in (None, rules.k)
            and (self.epsilon is None or exact_fraction(self.epsilon, "epsilon") == rules.epsilon)
            and rules.servers <= (self.max_servers or rules.servers)
            and rules.k <= (self.max_k or rules.k)
            and (not isinstance(rules, GeneralRules) or self.alpha in (None, rules.alpha))
        )


def with_length(rules: Rules) -> Rules:
    """The rules with an end for an endless adversary, well before the one that `duel` sets."""
    return replace(rules, requests=rules.short_game) if isinstance(rules, GeneralRules) else rules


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
