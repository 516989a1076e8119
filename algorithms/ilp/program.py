"""The reduced ILP, for the steps that no repair settles."""

import math
from collections import Counter
from collections.abc import Sequence

from ...opt.packing.subsets import volume
from .instance import Assignment, Instance

# Work is bounded by size and nodes, never by the clock, so that a seed always gives the same game.
_MAX_VARIABLES = 6000
_NODES = 500
_NODES_FOR_NEARNESS = 20


class IntegerProgram:
    def __init__(self, ilp: Instance) -> None:
        self.ilp = ilp
        self.calls = 0

    def solve(
        self, prices: Sequence[int], least: int, most: int, near: bool = False
    ) -> tuple[Assignment | None, float]:
        """Make between `least` and `most` servers extraordinary, at the lowest total price.

        With `near`, each free vertex that moves costs 1 more. Gives a solution, if one was found,
        and a lower bound on the price, which is inf if there is no solution.
        """
        from ...opt.highs import HighsModel

        ilp, volumes = self.ilp, self.ilp.volumes
        classes = sorted(set(volumes.mixed).union(*volumes.monochromatic))
        if len(classes) * len(ilp.servers) > _MAX_VARIABLES:
            return None, -math.inf
        self.calls += 1
        model = HighsModel()
        number = model.row(least, most)
        placed = {size: model.row(volumes.mixed[size], volumes.mixed[size]) for size in classes}
        flags, slots = [], []
        for server in ilp.servers:
            norm, own = volumes.norm[server], volumes.monochromatic[server]
            room = model.row(high=ilp.reservable - norm)
            freed = [(placed[size], -count) for size, count in own.items()]
            flags.append(model.variable(prices[server], 1, [(number, 1), (room, -norm), *freed]))
            held = ilp.held(server, ilp.schedule.extraordinary | {server}) if near else Counter()
            for size in classes:
                rows = [(room, size), (placed[size], 1)]
                arriving = model.variable(size * near, ilp.reservable // size, rows)
                slots.append((server, size, arriving))
                if held[size]:
                    slots.append((server, size, model.variable(0, held[size], rows)))

        values, bound = model.solve(nodes=_NODES_FOR_NEARNESS if near else _NODES)
        if values is None:
            return None, bound
        reservations: dict[int, Counter[int]] = {server: Counter() for server in ilp.servers}
        for server, size, column in slots:
            if values[column] > 0:
                reservations[server][size] += values[column]
        found = Assignment(frozenset(s for s in ilp.servers if values[flags[s]]), reservations)
        return (found, bound) if least <= found.h <= most and self._holds(found) else (None, bound)

    def _holds(self, solution: Assignment) -> bool:
        """Recheck in integers."""
        ilp, (extraordinary, reservations) = self.ilp, solution
        free = sum((ilp.volumes.monochromatic[s] for s in extraordinary), ilp.volumes.mixed)
        return sum(reservations.values(), Counter()) == free and all(
            volume(reserved) <= ilp.room(s, extraordinary) for s, reserved in reservations.items()
        )
