"""The exact value of the game, with a certificate (docs/proving.md)."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ...game.general.rules import GeneralRules, rules_for
from ...game.rules import DEFAULT_EPSILON, Epsilon, Rules
from ...opt.minimax.positions import Merge, Position, Positions
from ...opt.minimax.value import LARGEST_K, bounds, check_size, strategy
from ...support.atomic import FilePath
from ...support.budget import Budget
from ...support.errors import InputError
from ...support.interrupts import CtrlC, best_so_far_is_accepted, on_ctrl_c
from ...support.outputs import check_outputs
from ...support.progress import Progress
from ...support.values import checked_seconds
from .certificates import CERTIFICATE, write_certificate
from .general_solve import Graph, solve_general
from .values import GameValue

DEFAULT_SECONDS = 120.0
_Tell = Callable[[Fraction, Fraction], None]


def solve(
    servers: int,
    k: int,
    *,
    epsilon: Epsilon = DEFAULT_EPSILON,
    alpha: int | None = None,
    order: str | None = None,
    graph: Graph | None = None,
    randomized: bool = False,
    certificate: FilePath | None = None,
    time_limit: float = DEFAULT_SECONDS,
    progress: Progress | None = None,
) -> GameValue:
    """Solve the game by minimax. `certificate` gets a strategy that forces the lower bound.

    If `randomized`, solve it by linear programming, and write a distribution over inputs instead.
    With `alpha`, solve the general model in that `order`, and certify both bounds. `graph` then
    limits the requests to its edges: it is ring, star, complete, an edge file or a list of pairs.
    After Ctrl-C the file is written for the bounds so far, before KeyboardInterrupt is raised.
    """
    rules = rules_for(servers, k, epsilon, alpha, order)
    budget = Budget(seconds=checked_seconds(time_limit, zero=True))
    if alpha is None and graph is not None:
        raise InputError("--graph belongs to the general model; add --alpha N")
    if alpha is not None and randomized:
        raise InputError(
            "the general model is solved only for deterministic algorithms; "
            "leave out --randomized, or --alpha"
        )
    check_outputs((certificate, CERTIFICATE), inputs=[graph])

    def tell(low: Fraction, high: Fraction | None) -> None:
        if progress:
            known = f"between {low} and {high}" if high else f"at least {low}"
            progress(f"solving: {known}", 0, None)

    if progress:
        progress("solving", 0, None)
    found: GameValue
    if isinstance(rules, GeneralRules):
        found, ctrl_c = solve_general(rules, graph, certificate, budget, tell)
    else:
        search = _solve_randomized if randomized else _solve_deterministic
        lower, upper, ctrl_c = search(rules, certificate, budget, tell)
        found = GameValue(rules.servers, rules.k, rules.capacity, lower, upper, bool(randomized))
    if ctrl_c.pressed and not best_so_far_is_accepted():
        raise KeyboardInterrupt(f"the value is {found}")
    return found


def _solve_randomized(
    rules: Rules, certificate: FilePath | None, budget: Budget, tell: _Tell
) -> tuple[Fraction, Fraction, CtrlC]:
    from ...opt.randomized import value

    found, ctrl_c = value.RandomizedBounds(Fraction(1), Fraction(1), {(): Fraction(1)}), CtrlC()
    if rules.servers > 1 and rules.k > 1:
        hint = ". That is with --randomized; the deterministic search reaches further"
        check_size(rules.servers, rules.k, value.LARGEST_K, hint)
        positions = Positions(rules.servers, rules.k, rules.capacity, Budget())
        with on_ctrl_c(budget.expire) as ctrl_c:
            found = value.bounds(positions, budget, tell)
    if certificate is not None:
        inputs = ({"probability": str(p), "merges": merges} for merges, p in found.inputs.items())
        write_certificate(certificate, rules, found.lower, inputs, "distribution")
    return found.lower, found.upper, ctrl_c


def _solve_deterministic(
    rules: Rules, certificate: FilePath | None, budget: Budget, tell: _Tell
) -> tuple[Fraction, Fraction, CtrlC]:
    lower = upper = Fraction(1)
    records, ctrl_c = [], CtrlC()
    if rules.servers > 1 and rules.k > 1:  # otherwise nothing ever has to move
        check_size(rules.servers, rules.k, LARGEST_K, ". For larger games use attack")
        positions = Positions(rules.servers, rules.k, rules.capacity, Budget())
        with on_ctrl_c(budget.expire) as ctrl_c:
            lower, upper, reaching, _ = bounds(positions, budget, tell)
        if reaching and certificate is not None:
            records = [_record(positions, *node) for node in strategy(reaching)]
    if certificate is not None:
        write_certificate(certificate, rules, lower, records)
    return lower, upper, ctrl_c


def _record(positions: Positions, position: Position, cost: int, merge: Merge) -> dict[str, Any]:
    items = [(server, type) for server, here in enumerate(position.held) for type in here]
    first = items.index(merge[0])
    second = next(i for i, item in enumerate(items) if item == merge[1] and i != first)
    pieces = [[server, *positions.colors[type]] for server, type in items]
    return {"pieces": pieces, "cost": cost, "merge": [first, second]}
