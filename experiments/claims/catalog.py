"""The claims, and the grids on which they are tested."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from .model import Law, Panel, Relation, Statement, Test

Size = Literal["quick", "default", "full"]
_DET, _RAND = "ilp-deterministic", "ilp-randomized"
_DETERMINISTIC = (_DET, "greedy", "cheapest")
_EVIDENCE = " This is evidence on these inputs, not a proof for all."


def _powers(first: int, last: int, step: int = 1) -> tuple[int, ...]:
    return tuple(2**exponent for exponent in range(first, last + 1, step))


@dataclass(frozen=True)
class _Grid:
    """Largest exponents of 2, and numbers of seeds."""

    doubling_servers: int
    doubling_k: int
    frozen_servers: int
    frozen_k: int
    yao_servers: int
    yao_k: int
    pivot: int
    many_seeds: int
    few_seeds: int


_GRIDS: dict[Size, _Grid] = {
    "quick": _Grid(6, 12, 5, 12, 5, 10, 5, 40, 3),
    "default": _Grid(8, 16, 7, 14, 7, 12, 5, 200, 10),
    "full": _Grid(9, 18, 8, 16, 10, 14, 6, 200, 20),
}


def statements(size: Size, extra: Sequence[str] = ()) -> list[Statement]:
    g = _GRIDS[size]
    doubling_l = Panel("doubling", "servers", _powers(2, g.doubling_servers), 64, 1, "cost/e")
    doubling_k = Panel("doubling", "k", _powers(6, g.doubling_k, 2), 4, 1, "cost/e")
    frozen = "frozen-doubling"
    frozen_l = Panel(frozen, "servers", _powers(2, g.frozen_servers), 64, g.many_seeds, "cost/e")
    # The randomized algorithm draws among the ℓ − 3 servers that are not special.
    frozen_l = replace(frozen_l, harmonic=3)
    frozen_k = Panel(frozen, "k", _powers(6, g.frozen_k, 2), 4, 2 * g.few_seeds, "cost/e")
    roomy = replace(frozen_l, epsilon="3/2", seeds=g.few_seeds)
    servers = _powers(2, g.yao_servers)
    yao_l = Panel("yao-servers", "servers", servers, 8, g.many_seeds, "cost/e", harmonic=0)
    yao_k = Panel("yao-matching", "k", _powers(4, g.yao_k, 2), 4, g.few_seeds, "ratio")

    pivot_l = Panel("pivot", "servers", _powers(2, g.pivot), 8, 1, "cost", "0")
    pivot_k = Panel("pivot", "k", _powers(3, g.pivot + 1), 4, 1, "cost", "0")

    def tests(panel: Panel, algorithms: Sequence[str], relation: Relation, law: Law) -> list[Test]:
        return [Test(panel, algorithm, relation, law) for algorithm in algorithms]

    def claim(id: str, source: str, words: str, own: list[Test]) -> Statement:
        lower = own[0].relation == "at least"
        last_on_panel = {test.panel: test for test in own}
        guests = [
            replace(model, algorithm=algorithm, counted=False)
            for panel, model in last_on_panel.items()
            for algorithm in extra
            if not any(test.panel == panel and test.algorithm == algorithm for test in own)
        ]
        return Statement(id, source, words, (*own, *guests), has_floor=lower)

    everyone = (_DET, _RAND, "greedy", "cheapest")
    return [
        claim(
            "det-lower-servers",
            "Theorem 23",
            "Against doubling, every deterministic algorithm's ratio grows at least linearly in ℓ.",
            tests(doubling_l, _DETERMINISTIC, "at least", "linear"),
        ),
        claim(
            "det-lower-k",
            "Theorem 23",
            "Against doubling, every deterministic algorithm's ratio grows at least like log k.",
            tests(doubling_k, _DETERMINISTIC, "at least", "logarithmic"),
        ),
        claim(
            "rand-lower-servers",
            "Proposition 31",
            "On yao-servers, every algorithm's mean cost grows at least like the harmonic number "
            "H(ℓ), while OPT stays bounded.",
            tests(yao_l, everyone, "at least", "logarithmic"),
        ),
        claim(
            "rand-lower-k",
            "Proposition 32",
            "On yao-matching, every algorithm's ratio grows at least like log k.",
            tests(yao_k, everyone, "at least", "logarithmic"),
        ),
        claim(
            "det-upper",
            "Theorem 15",
            "The paper's deterministic algorithm's ratio grows no faster than ℓ log k." + _EVIDENCE,
            tests(doubling_l, [_DET], "at most", "linear")
            + tests(doubling_k, [_DET], "at most", "logarithmic")
            + tests(yao_k, [_DET], "at most", "logarithmic"),
        ),
        claim(
            "rand-upper",
            "Theorem 22",
            "The paper's randomized algorithm's ratio grows no faster than log ℓ + log k."
            + _EVIDENCE,
            [Test(p, _RAND, "at most", "logarithmic") for p in (frozen_l, frozen_k, yao_l, yao_k)],
        ),
        claim(
            "separation",
            "Theorems 22 and 23",
            "On the frozen edges that beat the deterministic algorithm, its ratio is linear in ℓ "
            "and the randomized algorithm's is logarithmic.",
            [Test(frozen_l, _DET, "like", "linear"), Test(frozen_l, _RAND, "like", "logarithmic")],
        ),
        claim(
            "large-epsilon",
            "Theorem 16",
            "On those same edges with ε > 1, the ratio of the paper's algorithms does not grow "
            "with ℓ.",
            tests(roomy, [_DET, _RAND], "at most", "constant"),
        ),
        claim(
            "pivot-lower",
            "Pacut, Parham and Schmid",
            "With no slack, against pivot, every deterministic algorithm's ratio grows at least "
            "linearly in ℓ and in k.",
            [
                Test(panel, algorithm, "at least", "linear")
                for panel in (pivot_l, pivot_k)
                for algorithm in (*_DETERMINISTIC, "nearest-initial", "majority-vote")
            ],
        ),
    ]
