"""Paging by following the perturbed leader, in place of Blum, Burch and Kalai's algorithm.

docs/proofs/ilp.md proves that it meets Claim 21.
"""

import heapq
from collections.abc import Iterable
from random import Random

_RESOLUTION = 2**20  # scores are integers, so that no float decides a move


class Pager:
    """A weighted pager. A page scores its requested weight, less an exponential draw of mean k."""

    def __init__(self, pages: int, k: int, rng: Random) -> None:
        self.score = [-int(rng.expovariate(1) * k * _RESOLUTION) for _ in range(pages)]

    def request(self, page: int, vertices: int) -> None:
        self.score[page] += vertices * _RESOLUTION

    def outside(self, pages: Iterable[int], count: int) -> list[int]:
        return heapq.nsmallest(count, pages, key=lambda page: (self.score[page], page))
