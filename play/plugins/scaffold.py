"""Write a first plug-in for the user to edit."""

import importlib.util
import re
from pathlib import Path
from typing import Literal

from ...game.general.rules import rules_for
from ...support.atomic import FilePath, atomic_write
from ...support.errors import InputError

_TEMPLATES = {
    "algorithm": '''from partlab import Algorithm, make_room


class {name}(Algorithm):
    """Move the smaller piece to the larger."""

    deterministic = True  # remove this if you draw from self.rng

    def serve(self, board, small, large):
        """Put both pieces on one server, and leave no server above board.capacity."""
        if board.load(large.server) + small.size <= board.capacity:
            board.move(small, large.server)
        else:
            make_room(board, small, large)  # brings the first to the second, and evicts others
''',
    "adversary": '''def attack(board, rng):
    """Yield edges. The pieces must always pack into board.servers servers of size board.k.

    board.can_join(u, v) says whether they still would after the edge (u, v).
    """
    vertices = list(range(board.servers * board.k))
    rng.shuffle(vertices)
    for start in range(0, len(vertices), board.k):
        anchor, *rest = vertices[start : start + board.k]  # edges within such groups always pack
        rest.sort(key=lambda v: board.piece(v).server == board.piece(anchor).server)
        for vertex in rest:
            yield vertex, anchor
''',
}
_GENERAL_TEMPLATES = {
    "algorithm": '''import collections

from partlab import GeneralAlgorithm


class {name}(GeneralAlgorithm):
    """Bring a pair together once its remote requests have cost as much as a swap."""

    deterministic = True  # remove this if you draw from self.rng

    def start(self, board, rng):
        self.paid = collections.Counter()

    def serve(self, board, u, v):
        """Called for every request. Leave no server above board.capacity."""
        here, there = board.server(u), board.server(v)
        pair = min(u, v), max(u, v)
        self.paid[pair] += here != there
        if self.paid[pair] == 2 * board.alpha and board.capacity > 1:
            del self.paid[pair]
            if board.load(there) == board.capacity:
                board.move(next(w for w in board.vertices(there) if w != v), here)
            board.move(u, there)
''',
    "adversary": '''def attack(board, rng):
    """Yield requests. The game ends after board.requests of them, so there need be no last one."""
    vertices = range(board.servers * board.k)
    while True:
        u = rng.choice(vertices)
        apart = [v for v in vertices if board.server(v) != board.server(u)]
        yield u, apart[0] if apart else u
''',
}


def new(
    side: Literal["algorithm", "adversary"], name: FilePath, *, alpha: int | None = None
) -> Path:
    """Write NAME.py, a short player that is legal as it stands. Never overwrites a file.

    With any `alpha`, it is a player of the general model.
    """
    rules_for(1, 1, alpha=alpha)
    templates = _TEMPLATES if alpha is None else _GENERAL_TEMPLATES
    if side not in _TEMPLATES:
        raise InputError(f"new makes an algorithm or an adversary; got {side!r}")
    path = Path(name).expanduser()
    stem = path.name.removesuffix(".py")
    if not re.fullmatch(r"[^\W\d_][\w-]*", stem):
        raise InputError(
            f"{stem!r} is no name for a plug-in; use a letter, then letters, digits, - and _"
        )
    path = path.with_name(f"{stem}.py")
    taken = None if path.exists() else importlib.util.find_spec(stem)
    if taken and taken.origin and Path(taken.origin).parent != Path.cwd():
        raise InputError(f"{path} would shadow the Python module {stem}; choose another name")
    title = "".join(word[:1].upper() + word[1:] for word in re.split("[-_]", stem))
    if (
        title in ("Algorithm", "GeneralAlgorithm", "None", "True", "False")
        or not title.isidentifier()
    ):
        title = "Mine"
    with atomic_write(path, overwrite=False) as file:
        file.write(templates[side].format(name=title).encode())
    return path
