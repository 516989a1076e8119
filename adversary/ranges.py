"""The unit e of Section 7, and refusals that name the nearest valid parameters."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor

from ..game.board import BlindView, BoardView
from ..game.errors import OutOfRange
from ..game.limits import MAX_VERTICES


def unit(slack: int) -> int:
    """e, which stands for the paper's εk: the least power of two that is at least the slack."""
    return 1 << (max(1, slack) - 1).bit_length()


def need_servers(name: str, board: BoardView | BlindView, least: int) -> None:
    if board.servers < least:
        raise OutOfRange(f"{name} needs ℓ ≥ {least}; got ℓ = {board.servers}. Use -l {least}")


def need_option(
    name: str, option: str, value: int, least: int, most: int, k: int, least_k: int = 2
) -> None:
    if most < least:
        raise OutOfRange(f"{name} needs k ≥ {least_k}; got k = {k}. Use -k {least_k}")
    if not least <= value <= most:
        raise OutOfRange(
            f"{name} needs {least} ≤ {option} ≤ {most} at k = {k}; got {option} = {value}. "
            f"The nearest valid: {option}={min(max(value, least), most)}"
        )


def need_room(name: str, board: BoardView | BlindView, least_k: Callable[[int], int]) -> int:
    """Refuse unless k ≥ least_k(e). Gives e."""
    k, epsilon, slack = board.k, board.epsilon, board.capacity - board.k
    e = unit(slack)
    if k >= least_k(e):
        return e

    # At one ε, each value of e allows one interval of k.
    units = [2**i for i in range(MAX_VERTICES.bit_length())]
    ends = [least_k(u) for u in units] + [ceil((u + 1) / epsilon) - 1 for u in units if epsilon]
    valid = [n for n in ends if n >= least_k(unit(floor(epsilon * n)))]
    below = max((n for n in valid if n < k), default=None)
    above = min((n for n in valid if n > k), default=None)
    fixes = [f"-k {n}" for n in (below, above) if n is not None]
    if fitting := [u for u in units if least_k(u) <= k]:
        fixes.append(f"--epsilon {Fraction(max(fitting), k)}")
    raise OutOfRange(
        f"{name} needs k ≥ {least_k(e)} for a slack of {slack} (ε = {epsilon}); got k = {k}. "
        f"The nearest valid: {' or '.join(fixes) or f'-k {least_k(1)} --epsilon 0'}"
    )
