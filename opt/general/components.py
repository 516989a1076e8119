"""CREP's components: which vertices have talked enough to belong together.

Components are single vertices at first. A set S of them is mergeable if at least (|S| − 1)·α
counted requests run between its members. These are the tight sets of the (α, α) pebble game, so no
search over subsets is needed. Each component has α pebbles. A counted request is an arc out of one
end, and ties up one of that end's pebbles. Turning a path of arcs round brings a free pebble from
its end to its start. Two components are in a mergeable set exactly if no more than α free pebbles
can be brought to them.
"""

from typing import NamedTuple

# Pebbles beyond this many components are better fetched than found again at each request.
_NEARBY = 256

_Arc = tuple[int, int]  # two vertices
_Reached = dict[int, _Arc | None]  # for each component that a search has met, the arc to it


class Joined(NamedTuple):
    """A merge. `vertices` lists its components one after another, with these falling `sizes`.

    If there are more than k vertices, they have been dissolved. A later merge may extend the list.
    """

    vertices: list[int]
    sizes: list[int]


class Components:
    """The components of `vertices` vertices. `leader[v]` is the vertex that names that of v."""

    def __init__(self, vertices: int, k: int, alpha: int) -> None:
        self._k, self._alpha = k, alpha
        self.leader = list(range(vertices))
        self._members = [[vertex] for vertex in self.leader]
        self._free = [alpha] * vertices
        self._arcs: list[dict[_Arc, int]] = [{} for _ in self.leader]  # counts, by component
        self._partners: list[dict[int, None]] = [{} for _ in self.leader]  # by vertex, either way

    def count(self, u: int, v: int) -> Joined | None:
        """Count a request, unless it is inside a component, and merge the largest mergeable set.

        The counts inside that set are zeroed, and those that leave it are kept.
        """
        free, c, d = self._free, self.leader[u], self.leader[v]
        if c == d:
            return None
        if not (free[c] or free[d]):
            self._fetch(c, d, 1)
        if free[c] < free[d]:
            u, v, c, d = v, u, d, c
        free[c] -= 1
        arcs, arc = self._arcs[c], (u, v)
        arcs[arc] = arcs.get(arc, 0) + 1
        self._partners[u][v] = self._partners[v][u] = None

        missing = self._alpha + 1 - free[c] - free[d]
        if missing <= 0 or self._plainly_within_reach(c, d, missing):
            return None
        stuck = self._fetch(c, d, missing)
        return self._merge(self._widened(stuck)) if stuck else None

    def _search(self, queue: list[int], reached: _Reached) -> int | None:
        """The nearest component with a free pebble, among those not yet reached."""
        leader, free, arcs = self.leader, self._free, self._arcs
        for component in queue:
            for arc in arcs[component]:
                if (head := leader[arc[1]]) not in reached:
                    reached[head] = arc
                    if free[head]:
                        return head
                    queue.append(head)
        return None

    def _plainly_within_reach(self, c: int, d: int, missing: int) -> bool:
        """Look for separate paths to that many pebbles, which is far quicker than fetching them."""
        leader, free, bare = self.leader, self._free, []
        reached: _Reached = {c: None, d: None}
        for component in c, d:
            for _, v in self._arcs[component]:
                if (head := leader[v]) not in reached:
                    reached[head] = None
                    if not free[head]:
                        bare.append(head)
                    elif not (missing := missing - 1):
                        return True
        while len(bare) >= missing > 0 and len(reached) < _NEARBY:
            missing -= self._search([bare.pop()], reached) is not None
        return not missing

    def _fetch(self, c: int, d: int, missing: int) -> list[int]:
        """Bring that many pebbles to c and d. If that fails, gives all that the two can reach."""
        leader, free, arcs = self.leader, self._free, self._arcs
        while missing > 0:
            reached: _Reached = {c: None, d: None}
            if (end := self._search([c, d], reached)) is None:
                return list(reached)
            path, start, amount = [], end, min(free[end], missing)
            while arc := reached[start]:
                path.append(arc)
                start = leader[arc[0]]
                amount = min(amount, arcs[start][arc])
            for u, v in path:
                forth, back = arcs[leader[u]], arcs[leader[v]]
                if left := forth.pop((u, v)) - amount:
                    forth[u, v] = left
                back[v, u] = back.get((v, u), 0) + amount
            free[end] -= amount
            free[start] += amount
            missing -= amount
        return []

    def _widened(self, mergeable: list[int]) -> list[int]:
        """The set, with every component that can reach no free pebble outside it.

        Those have arcs to two members or more, or they would have merged earlier. So the partners
        of the largest member need no look.
        """
        leader, members, inside = self.leader, self._members, set(mergeable)
        largest, *waiting = mergeable
        loose: set[int] = set()
        while waiting:
            component = waiting.pop()
            if len(members[component]) > len(members[largest]):
                component, largest = largest, component
            for vertex in members[component]:
                for partner in self._partners[vertex]:
                    if (other := leader[partner]) not in inside and not self._free[other]:
                        found = self._stuck(other, inside, loose)
                        inside.update(found)
                        waiting += found
        return sorted(inside, key=lambda component: (-len(members[component]), component))

    def _stuck(self, start: int, inside: set[int], loose: set[int]) -> list[int]:
        """All that `start` reaches outside the set, unless one of them has a free pebble.

        `loose` collects components that are known to reach one, which cuts later searches short.
        """
        if start in loose:
            return []
        queue, reached = [start], {start}
        for component in queue:
            for _, v in self._arcs[component]:
                if (head := self.leader[v]) not in inside and head not in reached:
                    if self._free[head] or head in loose:
                        loose.update((start, component))
                        return []
                    reached.add(head)
                    queue.append(head)
        return queue

    def _merge(self, components: list[int]) -> Joined:
        """No arc leads out of these components, so all their pebbles become free."""
        leader, members, partners = self.leader, self._members, self._partners
        first, sizes = components[0], [len(members[component]) for component in components]
        vertices = members[first]
        for component in components:
            self._arcs[component], self._free[component] = {}, self._alpha
            if component != first:
                vertices += members[component]
                members[component] = []
        added = vertices[sizes[0] :]
        for vertex in added:
            leader[vertex] = first
        for vertex in added:
            for partner in [p for p in partners[vertex] if leader[p] == first]:
                del partners[vertex][partner], partners[partner][vertex]
        if len(vertices) > self._k:
            for vertex in vertices:
                leader[vertex], members[vertex] = vertex, [vertex]
        return Joined(vertices, sizes)
