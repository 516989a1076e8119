"""The unit e of Section 7, and refusals that name the nearest valid parameters.

Each piece of advice is complete: it mends all that is wrong, so it is never refused in turn.
"""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import ceil, floor
from typing import Any

from ..game.board import BlindView, BoardView
from ..game.errors import OutOfRange
from ..game.general.board import GeneralBlindView, GeneralView
from ..game.limits import MAX_VERTICES

Fix = Mapping[str, Any]
"""Flags and options with their new values, such as {"-k": 8, "m": 2}."""

_AnyView = BoardView | BlindView | GeneralView | GeneralBlindView
_UNITS = [2**i for i in range(MAX_VERTICES.bit_length())]


def unit(slack: int) -> int:
    """e, which stands for the paper's εk: the least power of two that is at least the slack."""
    return 1 << (max(1, slack) - 1).bit_length()


def need_servers(name: str, board: _AnyView, least: int) -> None:
    if board.servers < least:
        raise refusal(name, board, least, "", [{}])


def refusal(
    name: str, board: _AnyView, servers: int, problem: str, fixes: Iterable[Fix]
) -> OutOfRange:
    """Each of the `fixes` mends the `problem`. Too few `servers` are mended along with it."""
    too_few = f"needs ℓ ≥ {servers}; got ℓ = {board.servers}" if board.servers < servers else ""
    problems = filter(None, [too_few, problem])
    present, advice = {"-l": board.servers, "-k": board.k, "--epsilon": board.epsilon}, []
    for fix in fixes:
        count = max(servers, fix.get("-l", board.servers))
        wanted = {**present, **fix, "-l": min(count, MAX_VERTICES // fix.get("-k", board.k))}
        if wanted["-l"] >= servers:
            words = [f"{flag} {wanted[flag]}" for flag in present if wanted[flag] != present[flag]]
            advice.append(" ".join(words + [f"{key}={fix[key]}" for key in fix if key[0] != "-"]))
    ending = f"The nearest valid: {' or '.join(advice)}"
    if not advice:
        ending = f"That takes more than the limit of {MAX_VERTICES:,} vertices"
    return OutOfRange(f"{name} {'. It also '.join(problems)}. {ending}")


def need_seed(name: str, board: BoardView | BlindView, m: int) -> None:
    """Refuse unless there are two servers, and 1 ≤ m ≤ k/2."""
    if not 1 <= m <= board.k // 2:
        k = max(2, board.k)
        fix = {"-k": k} | changed(m=(m, min(max(m, 1), k // 2)))
        raise refusal(name, board, 2, f"needs 1 ≤ m ≤ k/2; got m = {m} and k = {board.k}", [fix])
    need_servers(name, board, 2)


def changed(**options: tuple[Any, Any]) -> dict[str, Any]:
    """Of options with their given and their nearest valid value, those where the two differ."""
    return {option: valid for option, (given, valid) in options.items() if given != valid}


def need_room(
    name: str,
    board: BoardView | BlindView,
    least_k: Callable[[int], int],
    most_servers: Callable[[int, int], int] | None = None,
) -> int:
    """Refuse unless k ≥ least_k(e) and 3 ≤ ℓ ≤ most_servers(k, e). Gives e."""
    k, epsilon, slack = board.k, board.epsilon, board.capacity - board.k

    def fix(k: int, epsilon: Fraction) -> Fix:
        most = most_servers(k, unit(floor(epsilon * k))) if most_servers else board.servers
        return {"-l": min(board.servers, most), "-k": k, "--epsilon": epsilon}

    def fits(k: int) -> bool:
        return least_k(unit(floor(epsilon * k))) <= k <= MAX_VERTICES // 3

    e = unit(slack)
    if k >= least_k(e):
        need_servers(name, board, 3)
        if most_servers and (most := most_servers(k, e)) < board.servers:
            problem = f"has room for only {most} servers at k = {k}; got ℓ = {board.servers}"
            raise refusal(name, board, 3, problem, [{"-l": most}])
        return e

    # At one ε, each value of e allows one interval of k.
    ends = [least_k(u) for u in _UNITS] + [ceil((u + 1) / epsilon) - 1 for u in _UNITS if epsilon]
    valid = list(filter(fits, ends))
    below = max((n for n in valid if n < k), default=None)
    above = min((n for n in valid if n > k), default=None)
    fixes = [fix(n, epsilon) for n in (below, above) if n is not None]
    most_slack = max((u for u in _UNITS if least_k(u) <= k), default=0)
    if most_slack:
        fixes.append(fix(k, Fraction(most_slack, k)))
    if fits(least_k(e)):
        problem = f"needs k ≥ {least_k(e)} for a slack of {slack} (ε = {epsilon}); got k = {k}"
    else:  # the slack grows with k
        problem = f"has no room for a slack of {slack} at k = {k}"
        if not above:
            problem += f", and at ε = {epsilon} no {'larger k' if below else 'k'} will do"
    raise refusal(name, board, 3, problem, fixes or [fix(least_k(1), Fraction(0))])
