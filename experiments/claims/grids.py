"""The sizes and seeds of every curve. benchmarks/power.py shows that they can decide a true law."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from typing import Any, Literal, TypeVar

from ...algorithms.ilp.constants import derived
from ..sweeps.jobs import SCORE
from .model import Panel

Size = Literal["quick", "default", "full"]
_T = TypeVar("_T")


@dataclass(frozen=True)
class Setting:
    """What the curves hold fixed. The ks are those of the curves over ℓ."""

    epsilon: str = "1/8"
    large_epsilon: str = "3/2"
    servers: int = 4
    doubling_servers: int = 3
    yao_k: int = 8
    frozen_k: int = 16
    doubling_k: int = 64
    crowd_k: int = 128
    f: int = 4  # on ping-pong's curve over 1/ε
    fine_k: int = 512  # on the other curves over 1/ε
    worst_k: int = 256
    alpha: int = 2
    block_factor: int = 1


USUAL = Setting()
OTHER = Setting("1/10", "5/4", 3, 4, 10, 32, 128, 256, 5, 700, 300, 5, 3)
"""For benchmarks/confirm.py."""


def powers(first: int, last: int) -> tuple[int, ...]:
    """The powers of two between these two numbers."""
    return tuple(2**i for i in range(last.bit_length()) if 2**i >= first)


def first_power(f: int, epsilon: str) -> int:
    """The least power of two k at which the paper's algorithms have this constant f or more."""
    return next(1 << i for i in count() if derived(1 << i, Fraction(epsilon)).f >= f)


def _first_multiple(f: int, epsilon: Fraction) -> int:
    """The same among the multiples of f, where the algorithms round least."""
    near = int((4 / epsilon + 6) ** 2)  # k/f, but for rounding
    return next(n * f for n in count(near) if derived(n * f, epsilon).f >= f)


def _weakest(k: int, epsilon: Fraction) -> str:
    """ping-pong's seeds are just mixed, and its ball just fills the room of two servers."""
    constants = derived(k, epsilon)
    return f",m={constants.f + 1},v={2 * (constants.reservable - k) + constants.f + 1}"


class Grids:
    def __init__(self, size: Size, setting: Setting = USUAL) -> None:
        def pick(quick: _T, default: _T, full: _T) -> _T:
            return {"quick": quick, "default": default, "full": full}[size]

        def over_l(name: str, values: tuple[float, ...], k: int, seeds: int) -> Panel:
            return Panel(name, "servers", values, k, seeds, "ratio", eps)

        def over_k(name: str, values: tuple[int, ...], servers: int, seeds: int) -> Panel:
            return Panel(name, "k", values, servers, seeds, "ratio", eps)

        def in_e(panel: Panel, harmonic: int | None = None) -> Panel:
            return replace(panel, measure="cost/e", harmonic=harmonic)

        def frozen(panel: Panel) -> Panel:
            recorded = (f",epsilon={eps}",) * len(panel.values) if eps != USUAL.epsilon else ()
            return replace(panel, options=recorded)

        s, eps = setting, setting.epsilon
        self.quick = size == "quick"
        self.rounding = start = first_power(1, eps)
        """Theorems 15 and 22 count k/f as a constant, so they apply from here."""
        more = pick(0, 1, 2)
        few = pick(2, 5, 10)

        servers = powers(4, pick(32, 256, 512))
        self.doubling_l = in_e(over_l("doubling", servers, s.doubling_k, 2 * few))
        ks = powers(64, pick(1024, start << 6, start << 7))
        self.doubling_k = in_e(over_k("doubling", ks, s.doubling_servers, few))

        # Small ℓ are cheap, and one large ℓ does most to fix the exponent.
        servers = (4, 5, 6, 7, 8, 12, 16, 24, 32, 256, *pick((), (), (1024,)))
        servers = powers(4, 32) if self.quick else servers
        self.yao_l = in_e(over_l("yao-servers", servers, s.yao_k, 400 * more or 20), 0)
        ks = powers(8, pick(256, 2**13, 2**15))
        self.yao_k = over_k("yao-matching", ks, s.servers, 32 * more or 4)

        # The randomized algorithm draws among the servers that are not special.
        servers = pick(powers(4, 32), (4, 5, 6, 8, 11, 16, 32, 64, 128), powers(4, 512))
        panel = over_l("frozen-doubling", servers, s.frozen_k, 300 * more or 20)
        self.frozen_l = frozen(in_e(panel, 3))
        # homing-randomized draws among all. Each ℓ has its own recording, which scatters the curve.
        dense = (4, 5, 6, 7, 8, 11, 16, 23, 32, 45, 64, 90, 128, 256)
        servers = pick(powers(4, 32), dense, (*dense, 512))
        panel = over_l("frozen-doubling", servers, s.frozen_k, 200 * more or 20)
        self.homing_l = frozen(in_e(panel, 0))
        ks = powers(64, pick(1024, start << 5, start << 6))
        self.frozen_k = frozen(in_e(over_k("frozen-doubling", ks, s.servers, few)))
        servers = pick((8, 10, 12, 16), (8, 9, 10, 12, 16, 24, 32, 64), powers(8, 256))
        self.crowd_l = replace(over_l("crowd", servers, s.crowd_k, 40 * more or 3), harmonic=6)

        def roomy(panel: Panel) -> Panel:
            return replace(panel, epsilon=s.large_epsilon, seeds=pick(2, 3, 3))

        servers = powers(4, pick(32, 64, 256))
        self.roomy_frozen_l = roomy(over_l("frozen-doubling", servers, s.doubling_k, 0))
        self.roomy_crowd_l = roomy(over_l("crowd", self.crowd_l.values, s.crowd_k, 0))
        self.roomy_start = first_power(2, s.large_epsilon)
        ks = powers(64, self.roomy_start << pick(3, 4, 6))
        self.roomy_swap_k = roomy(over_k("seed-swap", ks, 2, 0))

        servers, ks = powers(4, pick(32, 32, 64)), powers(8, pick(64, 64, 128))
        self.pivot_l = Panel("pivot", "servers", servers, s.yao_k, few, "cost", "0")
        self.pivot_k = Panel("pivot", "k", ks, s.servers, few, "cost", "0")

        self.swap_start = first_power(2, eps)
        ks = powers(64, pick(1024, self.swap_start << 3, self.swap_start << 5))
        self.swap_k, self.tug_k = over_k("seed-swap", ks, 2, 2), over_k("tug", ks, 3, 2)

        # The height is about f/(f + 1) of its limit, which is flat to within 6% from f = 16.
        fraction = Fraction(eps)
        fs = pick((), (4, 8, 16, 18, 20, 22, 25, 28, 32, 40), (4, 8, *range(16, 129, 16)))
        fs = (1, 2, *fs)
        ks = (64, 128, 256, 512, *(_first_multiple(f, fraction) for f in fs))
        self.level_start = _first_multiple(16, fraction)
        weakest = tuple(_weakest(k, fraction) for k in ks)
        self.ping_pong_k = replace(over_k("ping-pong", ks, 2, 2), options=weakest)
        inverses = pick((3, 4, 5, 6), (4, 6, 8, 12, 16, 24, 32), (4, 6, 8, 12, 16, 24, 32, 48, 64))
        ks = tuple(_first_multiple(s.f, Fraction(1, n)) for n in inverses)
        weakest = tuple(_weakest(k, Fraction(1, n)) for k, n in zip(ks, inverses, strict=True))
        panel = Panel("ping-pong", "epsilon", inverses, 2, 2, "ratio")
        self.ping_pong_epsilon = replace(panel, options=weakest, ks=ks)

        servers = pick(powers(8, 64), (5, 6, 7, 8, 12, 16, 32, 64, 128), (5, 6, *powers(8, 256)))
        panel = over_l("staircase", servers, s.doubling_k, pick(2, 3, 3))
        self.staircase_l = replace(panel, harmonic=0)
        servers = pick((5, 6), (6, 8, 12, 16, 24, 32), powers(8, 128))
        self.rounded_staircase_l = over_l("staircase", servers, start, 2)

        def over_epsilon(name: str, values: tuple[int, ...], servers: int, k: int) -> Panel:
            return Panel(name, "epsilon", values, servers, 2, "ratio", ks=(k,) * len(values))

        # The timing of plurality's repackings scatters these curves, so they need many points.
        many = (4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 56, 64, 80, 96, 112, 128)
        dense_values = pick(powers(4, 32), many, (*many, 192, 256))
        # At a multiple of n(n − 1), the n − 1 blocks divide k, so no rounding bends the curve.
        inverses = tuple(n for n in dense_values if n <= pick(32, 48, 96))
        panel = over_epsilon("block-pivot", inverses, s.servers, 0)
        ks = tuple(s.block_factor * n * (n - 1) for n in inverses)
        self.block_pivot_epsilon = replace(panel, ks=ks)
        self.chase_epsilon = over_epsilon("chase", dense_values, s.doubling_servers, s.fine_k)
        wide = (2, 3, *many, 160, 192, 256, 320, 384, 512)
        ks = tuple(16 * n for n in pick(dense_values, wide, (*wide, 768, 1024)))
        self.chase_k = over_k("chase", ks, s.servers, 2)
        # Below twice the slack, each further server also changes the mixed piece.
        servers = pick(powers(8, 64), many[4:], (*many[4:], 256))
        self.chase_l = over_l("chase", servers, s.frozen_k, 2)
        inverses, k = pick(powers(4, 32), powers(4, 64), powers(4, 128)), s.worst_k // pick(8, 1, 1)
        self.worst_epsilon = over_epsilon(SCORE, inverses, 2, k)
        self.weakest = tuple(f"ping-pong{_weakest(k, Fraction(1, n))}" for n in inverses)

        # The capacity and the order are those of crep's theorem.
        ks = pick((4, 6, 8, 12), (4, 6, 8, 12, 16, 24, 32), (4, 6, 8, 12, 16, 24, 32, 48, 64))
        panel = Panel("ring", "k", ks, s.servers, 2, "ratio", s.large_epsilon)
        panel = replace(panel, alpha=s.alpha, order="move-first")
        self.ring_k = panel.lasting(pick(500, None, None))
        panel = replace(panel, adversary="drift", seeds=few)
        self.drift_k = panel.lasting(pick(500, 10_000, 20_000))

    def seeds(self, panel: Panel, most: int) -> tuple[int, ...]:
        """The games at each value, for a curve that needs `most` of them at small sizes."""
        taper: Callable[[Any], int] = {
            "yao-servers": lambda value: most if value <= 32 else max(2, most // 2),
            "yao-matching": lambda value: min(most, max(8, most * 2**10 // value)),
        }.get(panel.adversary, lambda value: most)
        return tuple(map(taper, panel.values))
