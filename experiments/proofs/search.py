"""Find the branch whose highest ratio is lowest, as Dijkstra's algorithm finds a shortest path."""

from collections.abc import Callable, Iterator
from heapq import heappop, heappush
from itertools import count

from .reuse import Covers
from .script import Script
from .tree import Node, Peak, Position

_PLAYS_PER_DIVE = 16


class Search:
    """The search over a script's branches.

    Nodes are taken in the order of their peaks. So every branch reaches `level`, or else is the
    `escape`, and both bounds hold wherever the search is interrupted.
    """

    def __init__(self, script: Script, covers: Covers | None) -> None:
        self.script, self.tree, self._covers = script, script.tree, covers
        self.level: Peak = self.tree.root.peak
        self.escape: Node | None = None
        self.nodes: list[Node] = [self.tree.root]
        self._cheapest: dict[Position, Node] = {}
        self._queue: list[tuple[int, int, int, Node, Iterator[Node]]] = []
        self._newest_first = count(0, -1)
        self._next: Node | None = self.tree.root

    @property
    def lower(self) -> Peak:
        return min(self.level, self.escape.peak) if self.escape else self.level

    @property
    def settled(self) -> bool:
        return self.escape is not None and self.escape.peak.rank <= self.level.rank

    def run(self, until: Callable[[], bool]) -> None:
        while self._next and not until():
            if not self.script.plays % _PLAYS_PER_DIVE:
                self._play(self._next, self._cheapest_reply)
            self._play(self._next, self._expand)
            self._next = self._pop()

    def _play(self, node: Node, extend: Callable[[Node], Node | None]) -> None:
        self.tree.budget.spend(0)
        ended = self.script.play(node, extend)
        if ended and (not self.escape or ended[0].peak.rank < self.escape.peak.rank):
            self.escape = ended[0]

    def _cheapest_reply(self, node: Node) -> Node:
        """For a dive to the end of the game, which gives an upper bound early."""
        return next(self.tree.children(node))

    def _expand(self, node: Node) -> Node | None:
        """The game in progress goes on if its reply is next in turn, which saves a replay."""
        children = self.tree.children(node)
        child: Node | None = next(children)
        while child and child.peak.rank <= self.level.rank and child.cost == node.cost:
            if self._is_new(child):
                self._push(children)
                return child
            child = next(children, None)
        self._push(children, child)
        return None

    def _push(self, children: Iterator[Node], child: Node | None = None) -> None:
        if child := child or next(children, None):
            entry = child.peak.rank, child.cost, next(self._newest_first), child, children
            heappush(self._queue, entry)

    def _pop(self) -> Node | None:
        while self._queue:
            self.tree.budget.spend(0)
            *_, child, children = heappop(self._queue)
            self.level = child.peak
            self._push(children)
            if self._is_new(child):
                return child
        return None

    def _is_new(self, child: Node) -> bool:
        """A position that is won at one cost is won at any higher cost, however it was reached."""
        assert child.parent is not None
        known = self._cheapest.get(child.position)
        if known is None or known.cost > child.cost:
            known = self._cheapest[child.position] = child
            self.nodes.append(child)
            if self._covers:
                child.like = self._covers.cover_or_add(child)
        child.parent.children.append((child.peak.rank, known))
        return known is child and child.like is None
