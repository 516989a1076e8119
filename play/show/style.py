"""One colour and marker for each algorithm, the same in every figure."""

from collections.abc import Iterable
from colorsys import hsv_to_rgb

# The Okabe–Ito palette, which stays distinct under the common kinds of colour blindness.
PALETTE = ("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#B8A900")
_BUILT_IN = {
    "ilp-deterministic": (PALETTE[0], "o"),
    "ilp-randomized": (PALETTE[1], "s"),
    "greedy": (PALETTE[2], "^"),
    "cheapest": (PALETTE[3], "D"),
    "nearest-initial": (PALETTE[4], "v"),
    "majority-vote": (PALETTE[5], "P"),
    "optimal-algorithm": (PALETTE[7], "h"),
    "plurality": ("#7F3C3C", "H"),
    "homing": ("#8C6D46", "<"),
    "homing-randomized": ("#6A3D9A", ">"),
    "stay": ("#555555", "o"),
    "affinity": (PALETTE[1], "s"),
    "crep": (PALETTE[0], "^"),
    "rematch": (PALETTE[3], "D"),
    "phases": (PALETTE[2], "v"),
}
_GUEST_COLORS = ("#000000", "#E6007E", "#6B8E00", "#00A5B5")
_GUEST_MARKERS = "X*pd"


class Styles:
    def __init__(self, algorithms: Iterable[str]) -> None:
        self._styles = dict(_BUILT_IN)
        guests = (name for name in dict.fromkeys(algorithms) if name not in _BUILT_IN)
        for n, name in enumerate(guests):
            rgb = (round(255 * part) for part in hsv_to_rgb(n * 0.618 % 1, 0.9, 0.5))
            color = _GUEST_COLORS[n] if n < len(_GUEST_COLORS) else f"#{bytes(rgb).hex()}"
            self._styles[name] = color, _GUEST_MARKERS[n % len(_GUEST_MARKERS)]

    def color(self, algorithm: str) -> str:
        return self._styles[algorithm][0]

    def marker(self, algorithm: str) -> str:
        return self._styles[algorithm][1]


def plain(name: str, longest: int = 48) -> str:
    """A user's name as matplotlib text, in which dollars would start a formula."""
    return (name if len(name) <= longest else "…" + name[1 - longest :]).replace("$", r"\$")
