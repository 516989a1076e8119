"""The part of a search that proves its lower bound, as the lines of a certificate."""

from collections.abc import Hashable, Iterator
from typing import Any

from .reuse import MOST_RENAMED, Forms
from .search import Search
from .tree import Node, ScriptTree

_SOLVED_SERVERS, _SOLVED_VERTICES = 6, 32  # up to here `verify` finds OPT without help


def needed_nodes(search: Search) -> list[Node]:
    """Those that an algorithm can reach below the bound. `verify` renames the servers by itself,
    so of the positions that differ only in names, the cheapest stands for all.
    """
    tree, bound = search.tree, search.lower.rank
    forms = Forms(tree)

    def key(node: Node) -> Hashable:
        if tree.rules.servers > MOST_RENAMED:
            return node.position
        return forms.of(node.partition).key, tuple(min(forms.vectors(node)))

    first: dict[Hashable, Node] = {}
    below = (node for node in search.nodes if node.peak.rank < bound)
    stand_in = {n: first.setdefault(key(n), n) for n in sorted(below, key=lambda n: n.cost)}
    needed = [tree.root] if stand_in else []
    listed = set(needed)
    for node in needed:
        following = [stand_in[child] for rank, child in node.children if rank < bound]
        for other in [node.like[0]] if node.like else following:
            if other not in listed:
                listed.add(other)
                needed.append(other)
    return needed


def records(tree: ScriptTree, nodes: list[Node]) -> Iterator[dict[str, Any]]:
    rules, index = tree.rules, {node: number for number, node in enumerate(nodes)}
    for node in nodes:
        items = [item for item, count in node.position for _ in range(count)]
        pieces = [[server, *tree.colors[type]] for server, type in items]
        record: dict[str, Any] = {"pieces": pieces, "cost": node.cost}
        if node.like:
            yield record | {"like": index[node.like[0]], "renaming": node.like[1]}
            continue
        assert node.merge is not None
        a, b = node.merge
        merge = record["merge"] = [items.index(a), items.index(b) + (a == b)]
        if rules.servers > _SOLVED_SERVERS or rules.vertices > _SOLVED_VERTICES:
            merged, partition = tree.merged(node.partition, a[1], b[1])
            where = {type: iter(to) for type, to in tree.packing(partition).servers.items()}
            met = next(where[merged])
            record["packing"] = [
                met if number in merge else next(where[type])
                for number, (_, type) in enumerate(items)
            ]
        yield record
