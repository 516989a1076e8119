"""One step as plain data: nested for JSON, and flat for pandas."""

from typing import Any

from .walk import Followed, Turn, Walk

Record = dict[str, Any]


def _piece(piece: Followed) -> Record:
    return {"size": piece.size, "colors": dict(sorted(piece.colors.items()))}


def record_of(turn: Turn, walk: Walk) -> Record:
    """`loads` holds only the step's own servers, or a game would take ℓ numbers a step."""
    gained = dict.fromkeys(turn.origins, 0)
    moves = []
    for vertex, piece, source, role in turn.moves:
        gained[source] = gained.get(source, 0) - piece.size
        gained[piece.server] = gained.get(piece.server, 0) + piece.size
        route = {"source": source, "target": piece.server}
        moves.append({"piece": role, "vertex": vertex, **_piece(piece), **route})
    return {
        "step": turn.number,
        "edge": list(turn.edge),
        "small": {**_piece(turn.small), "server": turn.origins[0]},
        "large": {**_piece(turn.large), "server": turn.origins[1]},
        "situation": turn.situation,
        "moves": moves,
        "loads": [
            {"server": server, "before": walk.loads[server] - gain, "after": walk.loads[server]}
            for server, gain in sorted(gained.items())
        ],
        "cost": turn.cost,
        "cost_so_far": walk.cost,
    }


def row_of(step: Record) -> Record:
    return {
        "step": step["step"],
        "u": step["edge"][0],
        "v": step["edge"][1],
        **{f"{end}_{key}": value for end in ("small", "large") for key, value in step[end].items()},
        "situation": step["situation"],
        "pieces_moved": len(step["moves"]),
        "highest_load": max(load["after"] for load in step["loads"]),
        "cost": step["cost"],
        "cost_of_others": sum(move["size"] for move in step["moves"] if move["piece"] == "other"),
        "cost_so_far": step["cost_so_far"],
    }
