"""Play any adversary's game at a smaller size, on blocks."""

from collections.abc import Iterator
from itertools import chain
from random import Random

from ..game.board import BoardView
from ..game.players import Adversary, Edge
from ..game.state import State
from ..opt.offline.optimum import Solver
from .blocks import Blocks


def on_blocks(
    adversary: Adversary, blocks: Blocks, board: BoardView, rng: Random
) -> Iterator[Edge]:
    """The adversary watches a board of the small game, on which the blocks' moves are repeated."""
    rules = blocks.small
    state = State(rules, Solver(rules.servers, rules.k))
    edges = iter(adversary(BoardView(state), rng))
    first = next(edges, None)  # so that a refusal comes before any edge
    moved: dict[
        int | None, None
    ] = {}  # what moves as the blocks are made counts for the first edge

    def played(edge: Edge) -> Iterator[Edge]:
        yield edge
        moved.update((blocks.block(move.vertex), None) for move in board.last_moves)

    for edge in blocks.edges():
        yield from played(edge)
    for u, v in chain([first] if first else [], edges):
        yield from played((blocks.vertex(u), blocks.vertex(v)))
        state.last_moves = []
        for piece in (state.find(block) for block in moved if block is not None):
            if (server := board.piece(blocks.vertex(piece.vertex)).server) != piece.server:
                state.last_moves.append((piece.vertex, piece.size, piece.server, server))
                state.cost += piece.size
                state.move(piece, server)
        moved.clear()
        state.join(u, v)
