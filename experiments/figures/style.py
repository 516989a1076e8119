"""One colour and marker for each algorithm, the same in every figure."""

from collections.abc import Iterable

from ...algorithms import BUILT_IN

# The Okabe–Ito palette, which stays distinct under the common kinds of colour blindness.
PALETTE = ("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#B8A900")
_MARKERS = "os^DvP*X<>ph"


class Styles:
    def __init__(self, algorithms: Iterable[str]) -> None:
        self._order = list(dict.fromkeys([*BUILT_IN, *algorithms]))

    def color(self, algorithm: str) -> str:
        return PALETTE[self._order.index(algorithm) % len(PALETTE)]

    def marker(self, algorithm: str) -> str:
        return _MARKERS[self._order.index(algorithm) % len(_MARKERS)]


def plain(name: str) -> str:
    """A user's name as matplotlib text, in which dollars would start a formula."""
    return (name if len(name) <= 48 else "…" + name[-47:]).replace("$", r"\$")
