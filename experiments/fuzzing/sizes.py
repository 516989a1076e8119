"""The sizes at which a player is fuzzed."""

from collections.abc import Callable
from fractions import Fraction
from itertools import product

from ...game.errors import InputError
from ...game.rules import Epsilon, Rules, exact_fraction

_SERVERS = (1, 2, 3, 4, 5, 8)
_K = (*range(1, 11), 12, 15, 16, 24, 32, 50, 64, 100, 128, 256, 500, 1024, 2048, 4096)
_EPSILONS = ("0", "1/8", "1/2", "3/2", "1/4", "1/3", "1/32", "1", "1/10", "2")
_MOST_VERTICES = 16384


def stages(
    supports: Callable[[int, int, Fraction], bool],
    servers: int | None,
    k: int | None,
    epsilon: Epsilon | None,
) -> list[list[Rules]]:
    """The supported rules in four bands of size, smallest first. A given value is held fixed."""
    grid = product(
        _SERVERS if servers is None else [servers],
        _K if k is None else [k],
        _EPSILONS if epsilon is None else [epsilon],
    )
    bands: list[list[Rules]] = [[], [], [], []]
    for rules in sorted((Rules.checked(*point) for point in grid), key=lambda r: r.vertices):
        pinned = servers is not None or k is not None
        affordable = rules.vertices <= _MOST_VERTICES or (pinned and not any(bands))
        if affordable and supports(rules.servers, rules.k, rules.epsilon):
            bands[sum(rules.vertices > top for top in (12, 64, 1000))].append(rules)
    if not any(bands):
        raise no_size()
    return bands


def keeps_fixed(servers: int | None, k: int | None, epsilon: Epsilon | None, rules: Rules) -> bool:
    """A claim made for one size is not refuted at another, so shrinking must ask this."""
    same_epsilon = epsilon is None or exact_fraction(epsilon, "epsilon") == rules.epsilon
    return servers in (None, rules.servers) and k in (None, rules.k) and same_epsilon


def no_size(refusal: str | None = None) -> InputError:
    why = f" ({refusal})" if refusal else ""
    return InputError(
        f"it supports none of the sizes tried{why}; name one with -l, -k and --epsilon"
    )
