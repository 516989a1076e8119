"""The check of a proof by prices and cases, in integers (docs/proofs/opt.md has the argument)."""

from collections.abc import Iterator
from typing import Any

from .records import Final, is_integers, pair_of, require

_MAX_WORK = 5 * 10**9  # table cells, with each row counted as _ROW_WORK more
_ROW_WORK = 2000
_MAX_TABLE = 2 * 10**7
_MAX_PRICE = 2**35
# With under 2**22 pieces, real sums stay within 2**58, and two impossible ones fit in 64 bits.
_IMPOSSIBLE = -(2**61)

Choices = list[list[int]]
"""For each piece, the servers where it may go."""


def holds(proof: dict[str, Any], scale: int, claimed: int, final: Final) -> bool:
    """Rejects a proof that fails. False if checking it would take too much work."""
    servers, k = len(final.singles), final.k
    named: Any = proof.get("pieces")
    require(
        is_integers(named, 0, servers * k - 1)
        and sorted(map(final.root, named)) == sorted(final.pieces),
        '"pieces" must name each piece of two or more vertices once',
    )
    cases: Any = proof.get("cases")
    require(isinstance(cases, list), '"cases" must be a list')
    if len(named) * (k + 1) > _MAX_TABLE or len(named) * servers * _ROW_WORK > _MAX_WORK:
        return False
    game = _Game(final, named, scale, needed=scale * (servers * k - claimed + 1))
    # None stands for the choices of a case that is ruled out already.
    waiting: list[tuple[Choices | None, list[int]]] = [
        ([list(range(servers)) for _ in named], [0] * len(named))
    ]
    for number, case in enumerate(cases, 1):
        require(bool(waiting), "the proof goes on after its last case")
        choices, prices = waiting.pop()
        prices = _changed(prices, case, number)
        if choices is not None:
            choices = game.narrowed(choices, prices, "split" in case)
            if game.work > _MAX_WORK:
                return False
        if "split" not in case:
            require(choices is None, f"case {number} of the proof does not give OPT ≥ {claimed}")
            continue
        vertex, server = pair_of(case["split"], servers * k, servers)
        require(vertex in named, f'case {number} of the proof splits on a vertex not in "pieces"')
        for there in False, True:
            part = None if choices is None else choices.copy()
            if part is not None:
                piece = named.index(vertex)
                part[piece] = [s for s in part[piece] if (s == server) == there]
            waiting.append((part, prices))
    require(not waiting, "the proof ends before its last case")
    return True


def _changed(prices: list[int], case: Any, number: int) -> list[int]:
    changes: Any = case.get("changes") if isinstance(case, dict) else None
    problem = f"case {number} of the proof needs a whole price within ±2^35 for each piece"
    require(
        is_integers(changes, -2 * _MAX_PRICE, 2 * _MAX_PRICE) and len(changes) == len(prices),
        problem,
    )
    prices = [price + change for price, change in zip(prices, changes, strict=True)]
    require(is_integers(prices, -_MAX_PRICE, _MAX_PRICE), problem)
    return prices


class _Game:
    """The final pieces. A kept vertex counts `scale` times; a cheaper packing keeps `needed`."""

    def __init__(self, final: Final, named: list[int], scale: int, needed: int) -> None:
        self.final, self.scale, self.needed = final, scale, needed
        self.colors = [final.pieces[final.root(vertex)] for vertex in named]
        self.sizes = [colors.total() for colors in self.colors]
        self.spare = sum(final.singles)
        self.work = 0

    def narrowed(self, choices: Choices, prices: list[int], thorough: bool) -> Choices | None:
        """None if the case is ruled out. Otherwise, if `thorough`, the choices that are not."""
        rooms = [self.final.k] * len(self.final.singles)
        offers: list[list[tuple[int, int]]] = [[] for _ in rooms]
        bound = 0
        for piece, (servers, colors) in enumerate(zip(choices, self.colors, strict=True)):
            if len(servers) == 1:
                rooms[servers[0]] -= self.sizes[piece]
                bound += self.scale * colors[servers[0]]
            else:
                bound += prices[piece]
                for server in servers:
                    offers[server].append((piece, self.scale * colors[server] - prices[piece]))
        if not all(choices) or min(rooms) < 0:
            self.work += len(rooms)
            return None
        self.work += sum((len(o) + 1) * (r + _ROW_WORK) for o, r in zip(offers, rooms, strict=True))
        if self.work > _MAX_WORK:
            return choices

        # What the bound loses if no server may take a piece, and regains if one of them must.
        lost = [0] * len(choices)
        regained: list[dict[int, int]] = [{} for _ in choices]
        for server, (offered, room) in enumerate(zip(offers, rooms, strict=True)):
            table = self._table(server, offered, room)
            best = int(table[-1, room])
            if best < _IMPOSSIBLE // 2:
                return None
            bound += best
            for piece, with_it, without in self._forced(table, offered) if thorough else ():
                lost[piece] += best - without
                regained[piece][server] = with_it - without
        if bound < self.needed:
            return None
        return [
            [s for s in gains if bound - loss + gains[s] >= self.needed] if gains else servers
            for servers, loss, gains in zip(choices, lost, regained, strict=True)
        ]

    def _table(self, server: int, offered: list[tuple[int, int]], room: int) -> Any:
        """`table[j, r]` is the most that r places earn, from single vertices and j first pieces."""
        import numpy as np

        table = np.empty((len(offered) + 1, room + 1), dtype=np.int64)
        table[0] = self.scale * np.minimum(
            np.arange(room + 1, dtype=np.int64), self.final.singles[server]
        )
        table[0, self.spare + 1 :] = _IMPOSSIBLE
        for (piece, value), before, after in zip(offered, table, table[1:], strict=False):
            size = self.sizes[piece]
            after[:size] = before[:size]
            np.maximum(before[size:], before[:-size] + value, out=after[size:])
        return table

    def _forced(self, table: Any, offered: list[tuple[int, int]]) -> Iterator[tuple[int, int, int]]:
        """Each piece, with the most that the server earns if it takes it, and if it does not."""
        import numpy as np

        later = np.full_like(table[0], _IMPOSSIBLE)  # what later pieces earn, leaving r places
        later[-1] = 0
        for (piece, value), before in zip(offered[::-1], table[-2::-1], strict=True):
            size = self.sizes[piece]
            taking = later[size:] + value
            with_it = (before[:-size] + taking).max(initial=_IMPOSSIBLE)
            yield piece, int(with_it), int((before + later).max())
            np.maximum(later[:-size], taking, out=later[:-size])
