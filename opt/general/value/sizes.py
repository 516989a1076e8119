"""How far the search reaches, and the games that need none."""

from ....game.errors import OutOfRange
from ....game.general.rules import GeneralRules

Partition = tuple[int, ...]
"""Each vertex's server, with the servers numbered in the order of their first vertices."""

MOST_VERTICES, MOST_PLACEMENTS, MOST_ALPHA = 10, 300, 50
MOST_WORK_FUNCTIONS, MOST_STATES = 10**6, 2 * 10**7  # these keep the memory below 2 GB
# For each (ℓ, k), the largest α whose work functions all fit, and the largest that takes seconds.
LARGEST_ALPHA = {(2, 2): MOST_ALPHA, (2, 3): 3, (3, 2): 1}
QUICK_ALPHA = {(2, 2): 20, (2, 3): 1, (3, 2): 1}


def is_trivial(rules: GeneralRules) -> bool:
    """Whether OPT pays for every request, or one server can hold everything."""
    return rules.k == 1 or rules.capacity >= rules.vertices


def check_exact(rules: GeneralRules, largest: dict[tuple[int, int], int], hint: str) -> None:
    if rules.alpha > largest.get((rules.servers, rules.k), 0):
        sizes = ", ".join(f"{size} with α ≤ {alpha}" for size, alpha in largest.items())
        raise OutOfRange(
            f"the general model is solved only for (ℓ, k) = {sizes}; "
            f"got ({rules.servers}, {rules.k}) with α = {rules.alpha}{hint}"
        )


def is_searchable(rules: GeneralRules) -> bool:
    small = rules.vertices <= MOST_VERTICES and rules.alpha <= MOST_ALPHA
    return small and len(partitions(rules)) <= MOST_PLACEMENTS


def partitions(rules: GeneralRules) -> list[Partition]:
    """The algorithm's placements, by their largest load, and then as in a dictionary."""
    found: list[Partition] = [()]
    for _ in range(rules.vertices):
        found = [
            (*p, server)
            for p in found
            for server in range(min(len(set(p)) + 1, rules.servers))
            if p.count(server) < rules.capacity
        ]
    return sorted(found, key=lambda p: max(map(p.count, p)))


def check_playable(rules: GeneralRules, large: bool) -> None:
    allowed = rules.alpha <= LARGEST_ALPHA.get((rules.servers, rules.k), 0)
    hint = ". The option large=true allows this size, slowly" if allowed else ""
    check_exact(rules, LARGEST_ALPHA if large else QUICK_ALPHA, hint)
    if not large and rules.slack and rules.servers > 2:
        raise OutOfRange(f"with slack, three servers are slow to solve{hint}")
