"""Random variations on a game: keep its beginning, and play on against the board."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

from ...game.board import BoardView
from ...game.piece import Piece
from ...game.players import Edge
from ...game.rules import Rules
from ...game.state import State


@dataclass(frozen=True)
class Plan:
    """Edges that stay inside hidden groups of size k. `group[v]` is the one that v ends in."""

    group: Sequence[int]
    edges: Sequence[Edge]


def groups_of(rules: Rules, edges: Sequence[Edge], placement: Sequence[tuple[int, int]]) -> Plan:
    """The plan of a game, with OPT's packing as its groups."""
    state = State(rules)
    for u, v in edges:
        state.join(u, v)
    target = {state.find(vertex): server for vertex, server in placement}
    return Plan([target.get(state.find(v), v // rules.k) for v in range(rules.vertices)], edges)


def fresh(rules: Rules, rng: Random) -> Plan:
    """Few vertices out of place, because a large ratio needs a small OPT."""
    group = [v // rules.k for v in range(rules.vertices)]
    for _ in range(int((rules.vertices / 2) ** rng.random() ** 2)):
        u, v = (rng.randrange(rules.vertices) for _ in range(2))
        group[u], group[v] = group[v], group[u]
    return Plan(group, ())


def varied(rules: Rules, plan: Plan, rng: Random) -> Plan:
    """Cut the game short. Sometimes also let two pieces of one size trade their groups."""
    edges = plan.edges[: rng.randint(0, len(plan.edges))]
    if rng.random() < 0.7:
        return Plan(plan.group, edges)
    state, group = State(rules), list(plan.group)
    for u, v in edges:
        state.join(u, v)
    pieces = list(state.pieces())
    strays = [piece for piece in pieces if group[piece.vertex] != piece.vertex // rules.k]
    a = rng.choice(strays if strays and rng.random() < 0.7 else pieces)
    alike = [piece for piece in pieces if piece.size == a.size]
    b = rng.choice([p for p in strays if p.size == a.size and rng.random() < 0.5] or alike)
    trade = {a: group[b.vertex], b: group[a.vertex]}
    return Plan([trade.get(state.find(v), group[v]) for v in range(rules.vertices)], edges)


def roll_out(plan: Plan, board: BoardView, rng: Random) -> Iterator[Edge]:
    """The plan's edges, and then random ones that lean towards what is dear, to the end."""
    yield from plan.edges
    members: list[list[Piece]] = [[] for _ in range(board.servers)]
    for server in range(board.servers):
        for piece in board.pieces(server):
            members[plan.group[piece.vertex]].append(piece)
    # One temperament for each game: how often to force a move, and which sizes to like.
    eagerness, tries = rng.choice((0.3, 0.7, 0.9, 1)), rng.choice((1, 3, 8))
    liking = rng.choice((-1, 0, 1))
    while open_groups := [pieces for pieces in members if len(pieces) > 1]:
        split = [g for g in open_groups if any(piece.server != g[0].server for piece in g)]
        forcing = bool(split) and rng.random() < eagerness
        pieces = rng.choice(split if forcing else open_groups)
        pairs = []
        for _ in range(tries):
            a = rng.choice(pieces)
            partners = [p for p in pieces if p is not a and (p.server != a.server) == forcing]
            pairs.append((a, rng.choice(partners or [p for p in pieces if p is not a])))
        a, b = max(pairs, key=lambda pair: liking * min(pair[0].size, pair[1].size))
        if rng.random() < 0.5:
            a, b = b, a
        yield a.vertex, b.vertex
        pieces.remove(b if board.piece(a.vertex) is a else a)
