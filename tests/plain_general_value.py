"""The general model's game put plainly: named servers, no symmetry, all requests."""

from itertools import product

import numpy as np


class PlainGame:
    def __init__(self, servers, k, capacity, alpha, order, pairs):
        everything = product(range(servers), repeat=servers * k)
        places = np.array([p for p in everything if max(map(p.count, p)) <= capacity])
        self.order, self.moves = order, alpha * (places[:, None] != places).sum(2)
        self.remote = np.array([places[:, u] != places[:, v] for u, v in pairs], int)
        tight = [i for i, p in enumerate(places) if np.bincount(p).max() == k]
        moves = self.moves[np.ix_(tight, tight)]
        # OPT may choose how the first servers are named, which saves it a constant at most.
        start = moves[(np.diff(places[tight].reshape(-1, servers, k)) == 0).all((1, 2))].min(0)
        functions, number, after, rise = [start], {start.tobytes(): 0}, [], []
        for work in functions:
            for remote in self.remote:
                new = (work + remote[tight] + moves).min(1)
                rise.append(new.min())
                new -= new.min()
                if number.setdefault(new.tobytes(), len(functions)) == len(functions):
                    functions.append(new)
                after.append(number[new.tobytes()])
        self.after, self.rise = (np.reshape(x, (len(functions), -1)).T for x in (after, rise))

    def allows(self, ratio):
        """Whether some algorithm is `ratio`-competitive."""
        p, q = ratio.numerator, ratio.denominator
        table = np.zeros((self.after.shape[1], len(self.moves)), int)

        def best_move(values):
            return (values[:, None, :] + q * self.moves).min(2)

        while not table.all():
            new, moved = np.zeros_like(table), best_move(table)
            for remote, after, rise in zip(self.remote, self.after, self.rise, strict=True):
                if self.order == "pay-first":
                    gain = q * remote + moved[after]
                else:
                    gain = best_move(q * remote + table[after])
                new = np.maximum(new, gain - p * rise[:, None])
            if (new == table).all():
                return True
            table = new
        return False
