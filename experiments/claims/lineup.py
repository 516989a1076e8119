"""Who plays on a curve, and with which seeds."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...play.registry import NAMED
from ..measure.formulas import Formula
from ..sweeps.jobs import SCORE
from .grids import Grids
from .model import SEEDS_PER_BASE, Panel, Relation, Test

DET, RAND = "ilp-deterministic", "ilp-randomized"
_OURS = ("plurality", "homing-randomized")
# Built-ins that are only shown get little of the time.
_SHOWN_VERTICES = 2**13
_SHOWN_SEEDS = {"yao-servers": 50, "doubling": 4}


class Lineup:
    """Who plays. `guests` says of each user's algorithm whether it claims to be deterministic."""

    def __init__(self, grids: Grids, guests: Mapping[str, bool], base_seed: int) -> None:
        self.grids, self.guests, self.base_seed = grids, guests, base_seed

    def test(
        self,
        panel: Panel,
        algorithm: str,
        relation: Relation,
        law: str | None,
        *,
        judged_from: int = 0,
        seeds: int | None = None,
        vertices: int = 2**24,
    ) -> Test:
        """At most `seeds` games at a point, and no game of more `vertices`.

        The `law` is a formula, or a shape that `Panel.law` knows.
        """
        known = NAMED["algorithm"].get(algorithm)
        deterministic = known.deterministic if known else self.guests[algorithm]
        counts = self.grids.seeds(panel, min(seeds or panel.seeds, panel.seeds))
        if algorithm in self.guests and not panel.has_chance and not self.grids.quick:
            sizes = (panel.rules(value).vertices for value in panel.values)
            least = (20 if size <= 2**12 else 5 for size in sizes)  # its spread is unknown
            counts = tuple(map(max, counts, least))
        # Edges that were frozen against another algorithm would flatter this one.
        own_edges = panel.adversary == "frozen-doubling" and algorithm not in (DET, RAND)
        first = self.base_seed * SEEDS_PER_BASE + own_edges  # the recording has seen seed 0's coins
        if deterministic and not panel.has_chance:
            counts, first = (1,) * len(counts), 0
        counts = counts[: sum(panel.rules(value).vertices <= vertices for value in panel.values)]
        played = counts, first, deterministic, judged_from, own_edges
        test = Test(panel, algorithm, relation, None, True, *played)
        return test.under(Formula(panel.law(law), "the law")) if law else test

    def with_others(self, own: Sequence[Test]) -> tuple[Test, ...]:
        """Adds the lab's own algorithms and the guests, each held to a panel's last law."""
        tests = list(own)
        for panel, last in {test.panel: test for test in own}.items():
            if panel.adversary == SCORE:  # a search at each point would be too dear
                continue
            taken = {test.algorithm for test in own if test.panel == panel}
            for name in dict.fromkeys([*(() if panel.alpha else _OURS), *self.guests]):
                limits = {
                    "seeds": _SHOWN_SEEDS.get(panel.adversary, 10),
                    "vertices": _SHOWN_VERTICES,
                }
                if panel == self.grids.frozen_l:  # a finding plays these games anyway
                    limits["seeds"] = self.grids.homing_l.seeds
                if name in self.guests:
                    limits = {}
                if name not in taken:
                    assert last.relation is not None
                    test = self.test(panel, name, last.relation, last.law, **limits)
                    # Only the paper's algorithms have constants that make a start necessary.
                    start = last.judged_from if name.startswith("ilp-") else 0
                    tests.append(replace(test, counted=False, judged_from=start))
        return tuple(tests)
