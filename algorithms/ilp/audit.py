"""Recompute the paper's invariants from the board after every edge. Linear time for each edge."""

from collections import Counter
from collections.abc import Iterator

from ...game.piece import Piece
from ...support.errors import PartlabError
from .ceilings import Ceilings
from .schedule import Schedule
from .volumes import SourceVector, dominates


class AuditFailed(PartlabError):
    pass


def _require(holds: bool, claim: str, where: object) -> None:
    if not holds:
        raise AuditFailed(f"{claim} fails for {where}")


class Audit:
    """A recount of the algorithm's state, from only its decisions on commitments, budgets and
    extraordinary servers.
    """

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.board, self.volumes = schedule, schedule.board, schedule.volumes
        self.vectors = [self.volumes.source_vector(s) for s in range(self.board.servers)]
        self.ceilings = Ceilings(schedule)

    def check(self, small: Piece, large: Piece) -> None:
        constants, servers = self.volumes.constants, range(self.board.servers)
        uncommitted = [0 for _ in servers]  # by color
        classes: list[Counter[int]] = [Counter() for _ in servers]  # of monochromatic pieces
        reserved = [0 for _ in servers]
        pieces = list(self._pieces(small, large))
        for piece, colors in pieces:
            committed = self.volumes.committed[piece.vertex]
            loose = Counter(self.volumes.loose.get(piece.vertex, {})) if committed else colors
            owner = self._check_volumes(piece, colors, committed, loose)
            for color, count in loose.items():
                uncommitted[color] += count
            reserved[piece.server] += committed
            if owner is not None:
                if committed:
                    classes[owner][committed] += committed
                at_home = owner in self.schedule.extraordinary or piece.server == owner
                _require(at_home, "Property 3 (monochromatic pieces are at home)", piece)

        overhang = constants.overhang(constants.reservable)
        for s in servers:
            where = f"server {s}"
            m_0 = uncommitted[s] + -uncommitted[s] % constants.d
            vector: SourceVector = ((0, m_0), *sorted(classes[s].items()))
            _require(vector == self.volumes.source_vector(s), "The source vector's upkeep", where)
            _require(dominates(self.vectors[s], vector), "Observation 17 (monotone)", where)
            self.vectors[s] = vector

            r_0 = constants.reservable - reserved[s]
            fits = r_0 >= (0 if s in self.schedule.extraordinary else m_0)
            _require(fits, "Property 1 (committed volume fits a valid reservation)", where)
            slack = r_0 - (self.board.load(s) - reserved[s])
            _require(slack >= -overhang, "Property 2 (uncommitted volume)", where)
            budget = self.schedule.budget[s]
            _require(budget >= max(0, -slack - 2 * constants.t), "The budget claim", where)

        owners = {self._owner(Counter(c)) for c in (small.colors, large.colors, pieces[0][1])}
        monochromatic = len(owners) == 1 and None not in owners
        for name, paid, most in self.ceilings.after_edge(monochromatic, [c for _, c in pieces]):
            _require(paid <= most, f"The ceiling on {name}", f"{paid} against {most:g}")

    def _owner(self, colors: Counter[int]) -> int | None:
        """The color for which a piece is monochromatic."""
        c, size = self.volumes.constants, colors.total()
        ((majority, natives),) = colors.most_common(1)
        few = size - natives <= c.f if size >= c.t else (size - natives) * c.k <= c.t * size
        return majority if few else None

    def _pieces(self, small: Piece, large: Piece) -> Iterator[tuple[Piece, Counter[int]]]:
        """The pieces as they will be once the referee has merged these two."""
        yield large, Counter(small.colors) + Counter(large.colors)
        for server in range(self.board.servers):
            for piece in self.board.pieces(server):
                if piece is not small and piece is not large:
                    yield piece, Counter(piece.colors)

    def _check_volumes(
        self, piece: Piece, colors: Counter[int], committed: int, loose: Counter[int]
    ) -> int | None:
        """The three invariants of Section 3. Gives the color if the piece is monochromatic."""
        c = self.volumes.constants
        size, owner = colors.total(), self._owner(colors)
        _require((committed == 0) == (size < c.t), "Invariant 1 (small iff below t)", piece)
        _require(
            committed % c.d == 0
            and loose <= colors
            and committed + loose.total() == size
            and (owner is None or set(colors - loose) <= {owner}),
            "Invariant 2 (committed volume)",
            piece,
        )
        _require(
            loose.total() <= (2 * c.f if committed else c.t), "Invariant 3 (uncommitted)", piece
        )
        return owner
