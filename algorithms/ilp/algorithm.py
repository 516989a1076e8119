"""Steps I to III of Section 4.2.1, and the two algorithms that share them."""

from collections.abc import Mapping
from random import Random
from typing import Any, Literal

from ...game.board import Board
from ...game.piece import Piece
from ...game.players import Algorithm
from ...support.errors import InputError
from .audit import Audit
from .balancing import Balancer
from .constants import Constants, by_hand, derived, published
from .instance import Assignment, Instance
from .marking import Marking
from .minimizer import Minimizer
from .schedule import ADJUSTING, Schedule
from .volumes import MIXED, Volumes


class _Framework(Algorithm):
    """Everything but the choice of extraordinary servers among optimal solutions."""

    schedule_type = Schedule

    def __init__(
        self,
        constants: Literal["derived", "paper"] = "derived",
        t: int | None = None,
        f: int | None = None,
        g: int | None = None,
        audit: bool = False,
    ) -> None:
        self._paper, self._by_hand, self._audited = constants == "paper", (t, f, g), audit
        if self._paper and self._by_hand != (None, None, None):
            raise InputError("constants=paper fixes t, f and g; give either it or them")

    def start(self, board: Board, rng: Random) -> None:
        self.volumes = Volumes(
            board.servers, self._constants(board), lambda v: board.piece(v).colors
        )
        self.schedule = self.schedule_type(board, self.volumes)
        self.balancer = Balancer(self.schedule)
        self.minimizer = Minimizer(Instance(self.schedule))
        self.audit = Audit(self.schedule) if self._audited else None
        self.variants = {"generic": 0, "special_a": 0, "special_b": 0}
        self.h_max = self.unproven_steps = 0

    def _constants(self, board: Board) -> Constants:
        if self._paper:
            return published(board.k, board.epsilon)
        if self._by_hand == (None, None, None):
            return derived(board.k, board.epsilon)
        return by_hand(board.k, board.epsilon, *self._by_hand)

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        volumes, a, b = self.volumes, small.vertex, large.vertex
        color, added = volumes.majority[b], volumes.size[a]
        size = added + volumes.size[b]
        # The commonest edge joins two pieces of one color at home. Nothing has to move then, and
        # a short cut leads to the same state as `_serve`.
        if (
            color not in self.schedule.extraordinary
            and volumes.majority[a] == color
            and volumes.natives[a] + volumes.natives[b] == size
        ):
            self._lost_mark(color, added)
            if size < volumes.t:
                volumes.merge_at_home(a, b, color)
            else:
                self.variants["special_a"] += added >= volumes.t
                self.variants["special_b"] += self.schedule.merge_at_home(a, b, color) > 0
        else:
            self._serve(a, b)
        if self.audit:
            self.audit.check(small, large)

    def _serve(self, a: int, b: int) -> None:
        """The smaller piece is known by its vertex `a`, and the larger by `b`."""
        volumes, schedule = self.volumes, self.schedule
        added = volumes.size[a]
        owner_a, owner_b = volumes.owner[a], volumes.owner[b]
        both_large, was_large = volumes.committed[a] > 0, volumes.committed[b] > 0

        schedule.small_to_large(a, b)  # Step I
        server = schedule.server[b]
        commits = volumes.merge(a, b) > 0  # Steps II and III, with one adjustment for both
        schedule.enter(b, server)
        owner = volumes.owner[b]
        ordinary = owner != MIXED and owner not in schedule.extraordinary
        if ordinary:
            schedule.move(b, owner, ADJUSTING)

        lost_mark = MIXED != owner == owner_a == owner_b and self._lost_mark(owner, added)
        tipped = was_large and owner != owner_b  # changes a source vector, however small p₁ is
        if ordinary:
            # The piece is at home and every room is as it was, so the solution stands.
            self.variants["special_a"] += both_large
            self.variants["special_b"] += commits
        elif both_large or commits or tipped:
            self._generic_variant(server, monochromatic=owner != MIXED)
        elif lost_mark:
            schedule.adopt(*self._remark())
        if schedule.crowded:
            self.balancer.balance()
        schedule.close_step()

    def _generic_variant(self, server: int, monochromatic: bool) -> None:
        self.variants["generic"] += 1
        least = self.minimizer.minimize(server, monochromatic)
        if self.audit and least.h > self.minimizer.floor:
            self.audit.ceilings.minimal = False
        solution = self._choose(least)
        self.unproven_steps += solution.h > self.minimizer.floor
        self.h_max = max(self.h_max, solution.h)
        if solution.reservations or solution.extraordinary != self.schedule.extraordinary:
            self.schedule.adopt(*solution)

    def _choose(self, optimal: Assignment) -> Assignment:
        return optimal

    def _lost_mark(self, server: int, vertices: int) -> bool:
        """Called at each monochromatic merge. If true, `_remark` gives the solution to adopt."""
        return False

    def _remark(self) -> Assignment:
        return Assignment(self.schedule.extraordinary, {})

    def report(self) -> Mapping[str, Any]:
        constants = self.volumes.constants
        return {
            "constants": {
                "t": constants.t,
                "f": constants.f,
                "g": constants.g,
                "d": constants.d,
                "R": constants.reservable,
            },
            "h_max": self.h_max,
            "variants": self.variants,
            "solver_calls": self.minimizer.program.calls,
            "unproven_steps": self.unproven_steps,
            "cost_by_cause": self.schedule.cost,
            **self._theorem_16(),
        }

    def _theorem_16(self) -> dict[str, Any]:
        c = self.volumes.constants
        if self.schedule.board.epsilon <= 1:
            return {}
        if c.roomy:
            return {"theorem_16": True}
        note = (
            f"these constants forfeit Theorem 16, which needs R ≥ {2 * c.k + c.d - 1} and has "
            f"R = {c.reservable}; lower t, raise g, or leave them to be derived"
        )
        return {"theorem_16": False, "note": note}


class IlpDeterministic(_Framework):
    """The paper's deterministic algorithm: an ILP keeps few servers extraordinary (Sections 2–5).

    O(ℓ log k)-competitive for fixed ε > 0 (Theorem 15), and O(log k) for ε > 1 (Theorem 16), on
    the conditions in docs/paper.md. Legal for every k ≥ 1 and ε ≥ 0.
    """

    deterministic = True


class IlpRandomized(_Framework):
    """The paper's randomized algorithm: a pager picks the extraordinary servers (Section 6).

    Theorem 22 states O(log ℓ + log k) against an oblivious adversary; its Lemma 19 has a gap
    (docs/paper.md). Legal for every k ≥ 1 and ε ≥ 0.
    """

    def start(self, board: Board, rng: Random) -> None:
        super().start(board, rng)
        self.marking = Marking(self.minimizer, rng)

    def _choose(self, optimal: Assignment) -> Assignment:
        return self.marking.choose(optimal)

    def _lost_mark(self, server: int, vertices: int) -> bool:
        return self.marking.request(server, vertices)

    def _remark(self) -> Assignment:
        return self.marking.remark()

    def report(self) -> Mapping[str, Any]:
        return {
            **super().report(),
            "h_max_guess": self.marking.guess,
            "unproven_ranks": self.marking.unproven_ranks,
            "unmarked_choices": self.marking.unmarked_choices,
        }
