"""Hypothesis strategies for games. They keep the promise by construction."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import islice
from math import isqrt
from random import Random
from typing import Any

from hypothesis import strategies as st

from ...game.board import BoardView
from ...game.players import Adversary, Edge, oblivious
from ...game.rules import Rules
from .builder import Builder
from .grammar import Grammar
from .programs import compiled

EPSILONS = tuple(map(Fraction, ("0", "1/8", "1/2", "3/2", "1/4", "1/3", "1/32", "1")))
_MOVES = 24  # so every legal game of up to 24 edges can be drawn, edge by edge
_BLOCKS_FROM, _THRESHOLDS_FROM = 32, 256
_Draw = Callable[[st.SearchStrategy[Any]], Any]


@dataclass(frozen=True)
class Game:
    """A game that keeps the promise.

    Play it with `duel(algorithm, game.adversary, game.servers, game.k, epsilon=game.epsilon)`.

    `edges` is None for an adaptive game, which can be played only once.
    """

    servers: int
    k: int
    epsilon: Fraction
    edges: tuple[Edge, ...] | None
    adversary: Adversary = field(repr=False, compare=False)


@cache
def numbers(most: int) -> st.SearchStrategy[int]:
    """0 to `most`, digit by digit.

    Hypothesis likes to draw the literals from 100 up that it finds in imported modules. With
    those in range, what a seed gives would depend on what else the program has imported.
    """
    if most < 100:
        return st.integers(0, most)
    digits = st.tuples(numbers(most // 64), numbers(63))
    return digits.map(lambda pair: (64 * pair[0] + pair[1]) % (most + 1))


def rules(max_servers: int = 4, max_k: int = 8) -> st.SearchStrategy[Rules]:
    """ℓ and k from 1 up, and ε from 0 to above 1. `max_k` may be in the thousands."""
    sizes = st.integers(1, min(max_k, 8)) | st.integers(max(1, max_k // 4), max_k)
    epsilons = st.sampled_from(EPSILONS) | st.fractions(0, 2, max_denominator=max(2, max_k))
    return st.builds(Rules, st.integers(1, max_servers), sizes, epsilons)


@st.composite
def _games(draw: _Draw, choices: st.SearchStrategy[Rules]) -> Game:
    chosen = draw(choices)
    edges = tuple(_moves(draw, chosen, None))
    return Game(chosen.servers, chosen.k, chosen.epsilon, edges, oblivious(lambda *_: edges))


@st.composite
def _adaptive_games(draw: _Draw, choices: st.SearchStrategy[Rules]) -> Game:
    chosen, data = draw(choices), draw(st.data())

    def adaptive(board: BoardView, rng: Random) -> Iterator[Edge]:
        return _moves(data.draw, chosen, board)

    return Game(chosen.servers, chosen.k, chosen.epsilon, None, adaptive)


def games(choices: st.SearchStrategy[Rules] | None = None) -> st.SearchStrategy[Game]:
    """Oblivious games, finished or not, at sizes drawn from `choices` (by default `rules()`)."""
    return _games(rules() if choices is None else choices)


def adaptive_games(choices: st.SearchStrategy[Rules] | None = None) -> st.SearchStrategy[Game]:
    """Games that choose each move after seeing the board."""
    return _adaptive_games(rules() if choices is None else choices)


def _moves(draw: _Draw, chosen: Rules, board: BoardView | None) -> Iterator[Edge]:
    builder = Builder(chosen)
    n, k = chosen.vertices, chosen.k

    def upto(most: int, least: int = 0) -> int:
        return least + int(draw(numbers(max(0, most - least))))

    def amount(most: int) -> int:
        """Any order of magnitude; in a large game, more often a high one."""
        top = max(1, most).bit_length() - 1
        low = 1 << (top - min(upto(top), upto(top)) if k > _BLOCKS_FROM else upto(top))
        return upto(min(most, 2 * low), low)

    def color() -> int:
        return upto(chosen.servers - 1)

    def rng() -> Random:
        return Random(upto(4095))

    def end() -> int:
        pieces = board.pieces(color(), limit=64) if board else []
        return pieces[upto(len(pieces) - 1)].vertex if pieces else color() * k + upto(k - 1)

    def blocks() -> Iterator[Edge]:
        size = amount(k)
        return builder.blocks(color(), amount(k // size), size)

    moves: list[Callable[[], Iterator[Edge]]] = [
        lambda: builder.edge(end(), end()),
        lambda: builder.scatter(amount(n), bool(upto(1)), rng()),
        blocks,
        lambda: builder.grow(count := amount(len(builder.recent)), color(), amount(k // count)),
        lambda: builder.feed(amount(k // 16), color(), color(), 1 + amount(isqrt(k)), k),
        lambda: builder.unite(amount(len(builder.recent)), 1 + amount(3)),
    ]
    if board:
        moves.append(lambda: builder.press(board, amount(n), rng()))
        opening = upto(5) if chosen.servers > 1 else 4
        if opening == 5:  # one of attack's programs
            coins = rng()
            for edge in compiled(Grammar(chosen, coins).program().source())(board, coins):
                yield from builder.edge(*edge)
        elif opening < 4 and k > _THRESHOLDS_FROM:
            seed = color()
            yield from builder.brink(
                board, seed, (seed + upto(chosen.servers - 1, 1)) % chosen.servers
            )
    # Asking before each move whether to go on lets Hypothesis delete any one of them.
    for _ in range(_MOVES):
        if not upto(11):
            break
        yield from moves[upto(len(moves) - 1)]()
    if (ending := upto(7)) >= 4:
        edges = builder.finish(bool(ending & 1), bool(ending & 2), rng())
        if k <= _BLOCKS_FROM:  # a large game needs its last edges: there the large pieces meet
            # The count is drawn even when unused, so that a whole ending can shrink to it.
            whole, count = upto(3), amount(n)
            edges = edges if whole else islice(edges, count)
        yield from edges
