"""Recent traffic as a weighted graph, with a placement on which moves can be tried out."""

from collections import deque
from collections.abc import Iterable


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
        """Written out for both ends, since it runs at every request."""
        weights, pull_u, pull_v = self.weight[u], self.pull[u], self.pull[v]
        here, there = self.where[u], self.where[v]
        weights[v] = self.weight[v][u] = weights.get(v, 0) + 2
        pull_u[there] = pull_u.get(there, 0) + 2
        pull_v[here] = pull_v.get(here, 0) + 2
        of_u, of_v = self.partners[u], self.partners[v]
        of_u.append(v)
        of_v.append(u)
        if len(of_u) > self.memory:
            self._forget(u, of_u.popleft())
        if len(of_v) > self.memory:
            self._forget(v, of_v.popleft())

    def _forget(self, u: int, v: int) -> None:
        weights = self.weight[u]
        if left := weights[v] - 1:
            weights[v] = self.weight[v][u] = left
        else:
            del weights[v], self.weight[v][u]
        pull, server = self.pull[u], self.where[v]
        pull[server] = left = pull[server] - 1
        if not left:
            del pull[server]
        pull, server = self.pull[v], self.where[u]
        pull[server] = left = pull[server] - 1
        if not left:
            del pull[server]

    def gain(self, vertex: int, server: int) -> int:
        """By how much that move would lower the weight between servers."""
        pull = self.pull[vertex]
        return pull.get(server, 0) - pull.get(self.where[vertex], 0)

    def keenest(self, vertices: Iterable[int], server: int) -> int:
        """The first of those that gain most by moving to the server."""
        pulls, where, most = self.pull, self.where, None
        for vertex in vertices:
            pull = pulls[vertex]
            gain = pull.get(server, 0) - pull.get(where[vertex], 0)
            if most is None or gain > most:
                most, keenest = gain, vertex
        return keenest

    def move(self, vertex: int, target: int) -> None:
        source, self.where[vertex] = self.where[vertex], target
        self.members[target][vertex] = self.members[source].pop(vertex)
        pulls = self.pull
        for partner, weight in self.weight[vertex].items():
            pull = pulls[partner]
            pull[target] = pull.get(target, 0) + weight
            if left := pull.pop(source) - weight:
                pull[source] = left
