"""The claims of the paper, and those of related papers."""

from collections.abc import Mapping
from dataclasses import replace

from .findings import findings
from .general import general_claims
from .grids import USUAL, Grids, Setting, Size
from .lineup import DET, RAND, Lineup
from .model import Statement

_BASELINES = ("greedy", "cheapest")
_EVIDENCE = " This is evidence on these inputs, not a proof for all."
_DOUBLING = (
    "The adversary doubling builds one piece that no server has room for, so that some server's "
    "own vertices are scattered. It watches which, and joins the scattered vertices pair by pair."
)
_HOLLOW = (
    "The theorem counts the number of piece sizes that the algorithm tells apart as a constant. "
    "That is true only once it rounds sizes (its constant f is at least 1), so smaller k are drawn "
    "hollow and not judged. yao-matching is affordable only at mostly such k, and is not counted."
)
_CROWD = "The input crowd keeps two servers scattered at once, in pieces that count as small."


def statements(
    size: Size,
    guests: Mapping[str, bool] | None = None,
    seed: int = 0,
    setting: Setting = USUAL,
    general_guests: Mapping[str, bool] | None = None,
) -> list[Statement]:
    """The guests, of either model, say of each user's algorithm whether it is deterministic."""
    grids = Grids(size, setting)
    lineup, general = Lineup(grids, guests or {}, seed), Lineup(grids, general_guests or {}, seed)
    claims = [*_lower(lineup), *_upper(lineup), _pivot(lineup), *findings(lineup)]
    return [
        *(replace(c, tests=lineup.with_others(c.tests)) for c in claims),
        *(replace(c, tests=general.with_others(c.tests)) for c in general_claims(general)),
    ]


def _lower(lineup: Lineup) -> list[Statement]:
    g, test = lineup.grids, lineup.test
    # The baselines have no rounding to scatter their curves, so shorter ones will do.
    short = g.doubling_k.fixed * 8 * g.rounding
    return [
        Statement(
            "det-lower-servers",
            "Theorem 23",
            "Against doubling, every deterministic algorithm's ratio grows at least linearly in ℓ.",
            tuple(test(g.doubling_l, name, "at least", "linear") for name in (DET, *_BASELINES)),
            note=_DOUBLING,
        ),
        Statement(
            "det-lower-k",
            "Theorem 23",
            "Against doubling, every deterministic algorithm's ratio grows at least like log k.",
            (
                test(g.doubling_k, DET, "at least", "logarithmic"),
                *(
                    test(g.doubling_k, name, "at least", "logarithmic", vertices=short)
                    for name in _BASELINES
                ),
            ),
            note=_DOUBLING + " Each time k doubles, it gets one more round of pairs.",
        ),
        Statement(
            "rand-lower-servers",
            "Proposition 31",
            "On yao-servers, every algorithm's mean cost grows at least like the harmonic number "
            "H(ℓ), while OPT stays bounded.",
            tuple(test(g.yao_l, a, "at least", "logarithmic") for a in (DET, RAND, *_BASELINES)),
            note="The input yao-servers also builds a piece that scatters one server. It then "
            "joins each server's vertices, in random order, so no algorithm knows whom to spare. "
            "H(ℓ) is 1 + 1/2 + … + 1/ℓ, which is about ln ℓ.",
        ),
        Statement(
            "rand-lower-k",
            "Proposition 32",
            "On yao-matching, every algorithm's ratio grows at least like log k.",
            tuple(test(g.yao_k, a, "at least", "logarithmic") for a in (DET, RAND, *_BASELINES)),
            note="The input yao-matching pairs up all pieces at random, until each has k vertices. "
            "The paper's randomized algorithm draws no coin here, and plays as the other does.",
        ),
    ]


def _upper(lineup: Lineup) -> list[Statement]:
    g, test, both = lineup.grids, lineup.test, (DET, RAND)
    return [
        Statement(
            "det-upper",
            "Theorem 15",
            "The paper's deterministic algorithm's ratio grows no faster than ℓ log k." + _EVIDENCE,
            (
                test(g.doubling_l, DET, "at most", "linear"),
                test(g.doubling_k, DET, "at most", "logarithmic", judged_from=g.rounding),
                test(g.crowd_l, DET, "at most", "linear", seeds=16),
                replace(test(g.yao_k, DET, "at most", "logarithmic"), counted=False),
            ),
            note=f"{_CROWD} {_HOLLOW}",
            see="ping-pong-level",
        ),
        Statement(
            "rand-upper",
            "Theorem 22",
            "The paper's randomized algorithm's ratio grows no faster than log ℓ + log k."
            + _EVIDENCE,
            (
                test(g.frozen_l, RAND, "at most", "logarithmic"),
                test(g.frozen_k, RAND, "at most", "logarithmic", judged_from=g.rounding),
                test(g.yao_l, RAND, "at most", "logarithmic"),
                test(g.crowd_l, RAND, "at most", "logarithmic"),
                replace(test(g.yao_k, RAND, "at most", "logarithmic"), counted=False),
            ),
            note=f"{_CROWD} {_HOLLOW} On another input, staircase, the same algorithm is linear in "
            "ℓ at every size that we can run.",
            see="staircase-linear",
        ),
        Statement(
            "separation",
            "Theorems 22 and 23",
            "On the frozen edges that beat the deterministic algorithm, its ratio is linear in ℓ "
            "and the randomized algorithm's is logarithmic.",
            (
                test(g.frozen_l, DET, "like", "linear"),
                test(g.frozen_l, RAND, "like", "logarithmic"),
            ),
            note="The input frozen-doubling is a recording of doubling, played again without "
            "watching. The paper's two algorithms get the edges recorded against the deterministic "
            "one. Every other algorithm gets edges recorded against itself, with other coins.",
        ),
        Statement(
            "large-epsilon",
            "Theorem 16",
            "With ε > 1, the ratio of the paper's algorithms does not grow with ℓ, and grows no "
            "faster than log k.",
            (
                *(test(g.roomy_frozen_l, name, "at most", "constant") for name in both),
                *(test(g.roomy_crowd_l, name, "at most", "constant") for name in both),
                replace(test(g.roomy_swap_k, "greedy", "at most", "logarithmic"), counted=False),
                *(
                    test(g.roomy_swap_k, name, "at most", "logarithmic", judged_from=g.roomy_start)
                    for name in both
                ),
            ),
            note="A server now holds more than 2k vertices. Room alone is not enough, as greedy "
            "shows on seed-swap, where two pieces each start with two vertices of the wrong "
            "server. Hollow points are too small for the paper's algorithms to overlook those two.",
        ),
    ]


def _pivot(lineup: Lineup) -> Statement:
    return Statement(
        "pivot-lower",
        "Pacut, Parham and Schmid",
        "With no slack, against pivot, every deterministic algorithm's ratio grows at least "
        "linearly in ℓ and in k.",
        tuple(
            lineup.test(panel, algorithm, "at least", "linear")
            for panel in (lineup.grids.pivot_l, lineup.grids.pivot_k)
            for algorithm in (DET, *_BASELINES, "nearest-initial", "majority-vote")
        ),
        "related",
        "The adversary pivot builds a piece of k − 1 vertices, and keeps taking away the one "
        "single vertex that fits beside it. OPT is at most 4.",
    )
