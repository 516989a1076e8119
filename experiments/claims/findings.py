"""What the lab finds and the paper does not say. These are judged by the same rule."""

from dataclasses import replace

from .lineup import DET, RAND, Lineup
from .model import PING_PONG_LAW, Statement, Test

_CEILING = "l*log(k)/epsilon"
_CHEAP = 2**13  # vertices


def findings(lineup: Lineup) -> list[Statement]:
    g, test = lineup.grids, lineup.test

    def finding(id: str, words: str, tests: list[Test], note: str) -> Statement:
        return Statement(id, "partlab", words, tuple(tests), "finding", note)

    return [
        finding(
            "baselines-linear",
            "The ratios of greedy and cheapest are linear in k on inputs where the paper's "
            "algorithms level off. So does the far simpler plurality.",
            [
                *(
                    test(panel, name, "like", "linear")
                    for panel in (g.swap_k, g.tug_k)
                    for name in ("greedy", "cheapest")
                ),
                *(
                    test(panel, "plurality", "at most", "constant", vertices=_CHEAP)
                    for panel in (g.swap_k, g.tug_k)
                ),
                *(
                    test(panel, name, "at most", "constant", judged_from=start)
                    for panel, start in ((g.swap_k, g.swap_start), (g.tug_k, g.rounding))
                    for name in (DET, RAND)
                ),
            ],
            "Both inputs start a piece with one or two vertices of one server, and then feed it "
            "those of another. An algorithm that only looks at the present step never takes the "
            "piece there. At the hollow points the paper's algorithms cannot yet overlook so few.",
        ),
        finding(
            "ping-pong-level",
            "Against ping-pong, the ratio of the paper's deterministic algorithm levels off in k, "
            "at a great height.",
            [test(g.ping_pong_k, DET, "at most", "constant", judged_from=g.level_start)],
            "The adversary ping-pong makes one piece the lightest thing to evict, and fills "
            "whichever server that piece is on. Its options are set against the algorithm's "
            "constants at each k, and other options may do more harm. Hollow points have "
            "f < 16, where rounding f still matters. The height owes something to our constants.",
        ),
        finding(
            "ping-pong-epsilon",
            "That height grows like (4 + 6ε)⁴/ε³, which is about the cube of 1/ε.",
            [test(g.ping_pong_epsilon, DET, "like", PING_PONG_LAW)],
            "The paper's bounds are exponential in 1/ε, and it asks whether a polynomial would do. "
            "This input shows that our form of its algorithm needs at least a cube. It does not "
            "show that a cube is enough. k grows with 1/ε, so that the constant f stays the same.",
        ),
        finding(
            "staircase-linear",
            "On staircase, the ratio of the paper's randomized algorithm is linear in ℓ, also at "
            "a k where it rounds sizes (f ≥ 1).",
            [
                test(panel, RAND, "like", "linear")
                for panel in (g.staircase_l, g.rounded_staircase_l)
            ],
            "The input staircase gives no two servers the same piece sizes. The algorithm uses "
            "its coins only to choose among servers that look alike, so they never decide. "
            "Theorem 22 stands: it counts the number of ways to look as a constant, but that "
            "number is beyond any ℓ that one can run.",
        ),
        finding(
            "homing-logarithmic",
            "The ratio of homing-randomized grows no faster than log ℓ on frozen-doubling and on "
            "staircase.",
            [
                test(g.homing_l, "homing-randomized", "at most", "logarithmic"),
                test(g.staircase_l, "homing-randomized", "at most", "logarithmic"),
            ],
            "This algorithm is the lab's own, and no bound is proved for it. Its edges on "
            "frozen-doubling are recorded against itself, with other coins.",
        ),
        finding(
            "block-pivot-linear",
            "Against block-pivot, the ratio of cheapest is linear in 1/ε, as the floor is.",
            [test(g.block_pivot_epsilon, "cheapest", "like", "linear")],
            "The adversary block-pivot joins the vertices into about 1/ε blocks for each server, "
            "so large that the slack cannot hold one more. It then plays pivot on the blocks. The "
            "floor is proven for every deterministic algorithm.",
        ),
        finding(
            "plurality-chase",
            "Against chase, the ratio of plurality grows no faster than ℓ log k/ε.",
            [
                test(p, "plurality", "at most", _CEILING)
                for p in (g.chase_epsilon, g.chase_l, g.chase_k)
            ],
            "The adversary chase builds one piece that displaces others wherever it goes, and "
            "keeps joining those to their like. The ceiling is proven, so these curves show how "
            "much of it a strong input takes.",
        ),
        finding(
            "bracket",
            "The worst ratio that we know for plurality lies between the proven floor and its "
            "proven ceiling.",
            [
                test(g.worst_epsilon, "plurality", "between", None),
                replace(
                    test(g.worst_epsilon, DET, "between", None),
                    counted=False,
                    adversaries=g.weakest,
                ),
            ],
            "Each point of plurality is the worst game that score finds. The floor holds for every "
            "deterministic algorithm, so the best ratio of all lies between it and the ceiling. "
            "The paper's algorithm is drawn under ping-pong alone.",
        ),
    ]
