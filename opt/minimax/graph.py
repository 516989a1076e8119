"""The positions seen so far and the moves between them, shared by the searches for all ratios."""

from collections.abc import Iterator
from itertools import islice

from .positions import Answer, Merge, Position, Positions


class GraphNode:
    """A position with its OPT. `worst` bounds what an algorithm that ignores colors still pays."""

    __slots__ = ("opt", "options", "position", "worst")

    def __init__(self, positions: Positions, position: Position) -> None:
        self.position = position
        self.opt = positions.opt(position)
        self.worst = positions.blind.worst_cost(positions.layout(position))
        self.options: list[Option] | None = None


class Option:
    """A merge, with as many of its answers, as (cost, node), as have been needed."""

    __slots__ = ("complete", "known", "merge")

    def __init__(self, merge: Merge) -> None:
        self.merge = merge
        self.known: tuple[tuple[int, GraphNode], ...] = ()
        self.complete = False


class Graph:
    def __init__(self, positions: Positions) -> None:
        self.positions = positions
        self.nodes: dict[int, GraphNode] = {}
        self.root = GraphNode(positions, positions.start())

    def options(self, node: GraphNode) -> list[Option]:
        if node.options is None:
            node.options = list(map(Option, self.positions.merges(node.position)))
        return node.options

    def after(self, position: Position, merge: Merge, answer: Answer) -> GraphNode:
        if (node := self.nodes.get(key := min(answer.codes))) is None:
            following = self.positions.after(position, merge, answer)
            node = self.nodes[key] = GraphNode(self.positions, following)
        return node

    def answers(self, node: GraphNode, option: Option) -> Iterator[tuple[int, GraphNode]]:
        """In the order of `Positions.answers`. Most often the first is the only one looked at."""
        yield from option.known
        if option.complete:
            return
        positions = self.positions
        for answer in islice(
            positions.answers(node.position, option.merge), len(option.known), None
        ):
            child = self.after(node.position, option.merge, answer)
            option.known += ((answer.cost, child),)
            yield answer.cost, child
        option.complete = True
