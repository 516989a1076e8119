"""Recent traffic as a weighted graph, with a placement on which moves can be tried out."""

from collections import deque


class RecentTraffic:
    """Each vertex remembers its last `memory` requests, and each memory has the weight 1.

    So a request weighs 2 while both ends remember it. `weight[u][v]` is the sum for a pair, and
    `pull[v][s]` the sum between v and the vertices on server s. Neither keeps a zero.
    """

    def __init__(self, servers: int, k: int, memory: int) -> None:
        self.memory = memory
        self.where = [vertex // k for vertex in range(servers * k)]
        self.members = [dict.fromkeys(range(s * k, s * k + k)) for s in range(servers)]
        self.partners: list[deque[int]] = [deque() for _ in self.where]
        self.weight: list[dict[int, int]] = [{} for _ in self.where]
        self.pull: list[dict[int, int]] = [{} for _ in self.where]

    def note(self, u: int, v: int) -> None:
        self._add(u, v, 2)
        for vertex, partner in (u, v), (v, u):
            partners = self.partners[vertex]
            partners.append(partner)
            if len(partners) > self.memory:
                self._add(vertex, partners.popleft(), -1)

    def _add(self, u: int, v: int, amount: int) -> None:
        """Written out, since it takes most of the time."""
        weights = self.weight[u]
        if total := weights.get(v, 0) + amount:
            weights[v] = self.weight[v][u] = total
        else:
            del weights[v], self.weight[v][u]
        pull, server = self.pull[u], self.where[v]
        pull[server] = total = pull.get(server, 0) + amount
        if not total:
            del pull[server]
        pull, server = self.pull[v], self.where[u]
        pull[server] = total = pull.get(server, 0) + amount
        if not total:
            del pull[server]

    def gain(self, vertex: int, server: int) -> int:
        """By how much that move would lower the weight between servers."""
        pull = self.pull[vertex]
        return pull.get(server, 0) - pull.get(self.where[vertex], 0)

    def move(self, vertex: int, target: int) -> None:
        source, self.where[vertex] = self.where[vertex], target
        self.members[target][vertex] = self.members[source].pop(vertex)
        for partner, weight in self.weight[vertex].items():
            pull = self.pull[partner]
            pull[target] = pull.get(target, 0) + weight
            if left := pull.pop(source) - weight:
                pull[source] = left
