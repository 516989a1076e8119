"""The cases of the search, and the lower bound that prices on the pieces give for each."""

from typing import NamedTuple

import numpy as np

from ....support.budget import Budget
from .items import Flags, Floats, Items
from .knapsacks import Knapsacks


class Offer(NamedTuple):
    """Each server's best filling at these prices. No packing of the case keeps over `kept`."""

    prices: Floats
    kept: float
    fillings: Flags


class Subproblem:
    """A case: the packings that put each piece on a server where `allowed[server, piece]`.

    A piece is open while it has a choice. The others only take up room. `guess` is for the
    knapsacks, and is updated in place so that the next case can start from it.
    """

    def __init__(self, items: Items, allowed: Flags, guess: Floats) -> None:
        self.items, self.allowed, self._guess = items, allowed, guess
        choices = allowed.sum(axis=0)
        self.open = np.flatnonzero(choices > 1)
        self.fixed: Flags = allowed & (choices == 1)
        self.rooms = items.capacity - self.fixed @ items.size
        self._impossible = choices.min() == 0 or self.rooms.min() < 0
        self._settled = float(items.stays.T[self.fixed].sum())
        self._stays = np.where(allowed, items.stays.T, -np.inf)[:, self.open]
        self._singles = np.minimum(np.arange(items.most_room + 1.0), items.singles[:, None])

    @property
    def table(self) -> tuple[int, int]:
        return int(self.allowed[:, self.open].sum()), int(self.rooms.max())

    def offer(self, prices: Floats, budget: Budget) -> Offer:
        if self._impossible:
            return Offer(prices, -np.inf, self.fixed)
        if not len(self.open):
            singles = float(np.minimum(self.rooms, self.items.singles).sum())
            return Offer(prices, self._settled + singles, self.fixed)
        sacks, fillings = self._knapsacks(prices), self.fixed.copy()
        least, fillings[:, self.open] = sacks.best(self._guess, budget)
        np.copyto(self._guess, 1.2 * least + 0.7, where=least < np.inf)
        return Offer(prices, self._kept(prices, sacks.bound - least), fillings)

    def narrowed(self, prices: Floats, needed: int, budget: Budget) -> Flags:
        """`allowed`, less each choice with which the bound would fall below `needed`."""
        sacks = self._knapsacks(prices)
        least = sacks.best(self._guess, budget)[0]
        slack = self._kept(prices, sacks.bound - least) - needed
        take, drop = (
            np.minimum(losses - least[:, None], slack + 1)
            for losses in sacks.regrets(least + slack, budget)
        )
        allowed = self.allowed.copy()
        allowed[:, self.open] &= take + drop.sum(axis=0) - drop <= slack
        return allowed

    def best_choice(self, scores: Floats) -> tuple[int, int]:
        """The server and the open piece with the highest score, of those that are allowed."""
        choices = np.where(self.allowed & ~self.fixed, scores, -np.inf)
        server, piece = np.unravel_index(choices.argmax(), choices.shape)
        return int(server), int(piece)

    def _knapsacks(self, prices: Floats) -> Knapsacks:
        values = self._stays - prices[self.open]
        return Knapsacks(values, self.items.size[self.open], self.rooms, self._singles)

    def _kept(self, prices: Floats, profits: Floats) -> float:
        return self._settled + float(prices[self.open].sum() + profits.sum())


def divided(allowed: Flags, server: int, piece: int) -> tuple[Flags, Flags]:
    """What is allowed with the piece on this server, and with it on any other."""
    there, elsewhere = allowed.copy(), allowed.copy()
    there[:, piece] &= np.arange(len(allowed)) == server
    elsewhere[server, piece] = False
    return there, elsewhere
