"""A running packing that can be asked about a merge without making it."""

from collections import Counter

from .running import RunningPacking


class PackingWitness(RunningPacking):
    def allows(self, small: int, large: int) -> bool | None:
        """The packing found is kept, so that the merge itself then needs no search."""
        verdict = self.merge(small, large)
        if verdict:
            index = next(iter(self.holders[small + large]))
            filling = self.bins[index] + Counter((small, large))
            self._refill(index, filling - Counter((small + large,)))
        return verdict
