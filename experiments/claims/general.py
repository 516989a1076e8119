"""The claims on the general model, where a remote request costs 1 and a move α."""

from dataclasses import replace

from .lineup import Lineup
from .model import Statement

_SOURCE = "Avin, Bienkowski, Loukas, Pacut and Schmid (2019 manuscript)"
_OTHERS = "affinity", "phases"
_CHEAP = 64  # vertices


def general_claims(lineup: Lineup) -> list[Statement]:
    g, test = lineup.grids, lineup.test
    others = (test(g.ring_k, a, "at least", "linear", vertices=_CHEAP) for a in _OTHERS)
    shown = [replace(other, counted=False) for other in others]
    return [
        Statement(
            "ring-lower",
            _SOURCE,
            "Against ring, every deterministic algorithm's ratio grows at least linearly in k.",
            (test(g.ring_k, "crep", "at least", "linear"), *shown),
            "general",
            "The adversary ring puts all vertices on a ring, and always requests an edge of it "
            "whose ends are on different servers. The games grow longer with k, so that OPT's "
            "first moves count for little. The curves of affinity and phases scatter too much for "
            "a fit, but any game of theirs below the floor would fail the claim. stay is left out: "
            "it pays for one edge for ever, so its ratio tells only how long the game was.",
        ),
        Statement(
            "crep-upper",
            _SOURCE,
            "With a capacity above 2k, in the order move-first, the ratio of crep grows no faster "
            "than k log k. This is evidence on these inputs, not a proof for all.",
            tuple(test(panel, "crep", "at most", "k*log(k)") for panel in (g.ring_k, g.drift_k)),
            "general",
            "The input drift makes random requests inside hidden groups that change slowly. To "
            "hold, this claim needs the upper bounds on the ratio to follow its law. Over these "
            "sizes the rule cannot tell k log k from k.",
        ),
    ]
