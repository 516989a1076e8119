"""The algorithm's own ε, δ and γ, in whole vertices (Section 2)."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from ...game.errors import OutOfRange
from ...support.errors import InputError


@dataclass(frozen=True)
class Constants:
    k: int
    t: int  # εk: a piece is large from this size
    f: int  # δk: the foreign vertices that a large monochromatic piece may hold
    g: int  # γk: what a server may reserve beyond k

    @property
    def d(self) -> int:
        """The unit of commitment."""
        return max(1, self.f)

    @property
    def reservable(self) -> int:
        """R, the largest norm of a γ-valid reservation."""
        return (self.k + self.g) // self.d * self.d

    @property
    def roomy(self) -> bool:
        """Whether every ordinary room holds k, on which Theorem 16 rests."""
        return self.reservable >= 2 * self.k + self.d - 1

    def overhang(self, volume: int) -> int:
        """How far a load can exceed a reservation of `volume`. It stands for Lemma 4's 14ε."""
        k, t, f, d = self.k, self.t, self.f, self.d
        if t == 1:
            return 0
        least_committed = d * _ceil_div(t - 2 * f, d)
        of_small = _ceil_div(2 * t * volume, k - 2 * t)
        of_large = _ceil_div(2 * f * volume, least_committed)
        return max(2 * t, of_small, of_large)

    @property
    def peak_load(self) -> int:
        return self.reservable + self.overhang(self.reservable)


def _ceil_div(above: int, below: int) -> int:
    return -(-above // below)


def derived(k: int, epsilon: Fraction) -> Constants:
    """The largest t that leaves g half the slack; for ε > 1, half of the slack above k.

    g gets what the load bound of docs/proofs/ilp.md leaves. If no t > 1 will do, it gets all.
    """
    slack = floor(epsilon * k)
    capacity, base = k + slack, k if epsilon > 1 else 0
    # The overhang is at least 2t·capacity/k, so no larger t can do.
    for t in range(min(k // 4, (slack - base) * k // (4 * capacity)), 1, -1):
        f = t * t // k
        found = Constants(k, t, f, slack - Constants(k, t, f, 0).overhang(capacity))
        roomy = not base or found.roomy
        if 2 * (found.g - base) >= slack - base and found.g >= 2 * f and roomy:
            return found
    return Constants(k, 1, 0, slack)


def by_hand(k: int, epsilon: Fraction, t: int | None, f: int | None, g: int | None) -> Constants:
    """Derive whichever of t, f and g is not given, and refuse what could overload a server."""
    capacity = k + floor(epsilon * k)
    t = derived(k, epsilon).t if t is None else t
    if t > 1 and 4 * t > k:
        raise OutOfRange(
            f"the constants need t = 1 or 4t ≤ k; got t = {t}, k = {k}. Use the default constants"
        )
    f = (t * t // k if t > 1 else 0) if f is None else f
    if t < 1 or f < 0 or 2 * f >= t:
        raise InputError(f"the constants need t > 2f ≥ 0; got t = {t}, f = {f}")
    if g is not None and g < 2 * f:
        raise InputError(f"the constants need g ≥ 2f; got g = {g}, f = {f}")
    if g is None:
        g = max(2 * f, capacity - k - Constants(k, t, f, 0).overhang(capacity))
    found = Constants(k, t, f, g)
    if found.peak_load > capacity:
        raise OutOfRange(
            f"with t = {t}, f = {f} and g = {g} a load can reach {found.peak_load}, but the "
            f"capacity is {capacity}; lower them, "
            f"or use --epsilon {Fraction(found.peak_load - k, k)} with t={t},f={f},g={g}"
        )
    return found


def published(k: int, epsilon: Fraction) -> Constants:
    """δ ≤ ε², γ = 2δ, and a load of 1 + γ + 14ε, which fits if its ε is 1/16 of the game's."""
    spare = epsilon - 1 if epsilon > 1 else epsilon

    def t_at(n: int) -> int:
        return min(floor(spare * n) // 16, (n - 1) // 4)

    t = t_at(k)
    if t * t < k:
        if not spare:
            raise OutOfRange(
                "constants=paper is legal for no k at ε = 0; use the default constants"
            )
        # t is constant on intervals of k, and within each the first k is legal if any is.
        starts = (max(ceil(16 * n / spare), 4 * n + 1) for n in range(floor(16 / spare), 2**62))
        least = next(n for n in starts if n > k and t_at(n) ** 2 >= n)
        raise OutOfRange(
            f"constants=paper needs δk ≥ 1, which at ε = {epsilon} next holds from k = {least}; "
            f"got k = {k}. Use -k {least}, or the default constants"
        )
    most = t * t // k
    # Claim 39 wants k rounded up to a multiple of f to exceed k by at most f/2.
    f = next((f for f in range(most, (most - 1) // 2, -1) if 2 * (-k % f) <= f), most)
    return by_hand(k, epsilon, t, f, 2 * f + (k if epsilon > 1 else 0))
