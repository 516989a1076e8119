"""Find the best value of one whole number in few tries."""

from collections.abc import Callable
from functools import cache

from ...play.ratios import Ratio


def ladder(most: int, factor: float) -> list[int]:
    """1 up to `most`, each about `factor` times the last."""
    rungs = [1]
    while rungs[-1] < most:
        rungs.append(min(most, max(rungs[-1] + 1, round(rungs[-1] * factor))))
    return rungs


def climb(height: Callable[[int], Ratio], start: int, most: int, rungs: list[int]) -> int:
    """From the best of `start` and `rungs`, step either way, by ever smaller steps.

    Weaknesses tend to grow up to a threshold and vanish just beyond it, and halving finds that
    edge. `start` wins ties.
    """
    height = cache(height)
    best = max([start, *rungs], key=height)
    step = max(1, best // 3)
    while step:
        around = (value for value in (best + step, best - step) if 1 <= value <= most)
        better = next((value for value in around if height(value) > height(best)), None)
        if better is None:
            step = (step + 1) // 2 if step > 1 else 0
        else:
            best = better
    return best
