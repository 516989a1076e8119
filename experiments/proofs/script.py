"""Play the script along one branch. A generator cannot be copied, so each play starts anew."""

from collections.abc import Callable, Iterable
from random import Random
from typing import Any

from ...game.board import Board
from ...game.errors import DoesNotPack, InputError
from ...game.piece import Piece
from ...game.players import Algorithm, Edge, is_oblivious, stream
from ...game.referee import Ending, Referee
from ...opt.offline.optimum import Solver
from ...play.plugins.chance import global_chance
from ...play.plugins.external import release
from ...play.plugins.lookup import AdversarySpec, name_of
from ...play.plugins.registry import make_adversary
from .tree import Node, Tree

Extend = Callable[[Node], Node | None]
"""Gives the child to go on with, or None to break the game off."""


class _BrokenOff(BaseException):
    """Not an Exception, which the referee would take for a crash. It may carry one of ours."""


class Script:
    def __init__(self, spec: AdversarySpec, tree: Tree, seed: int) -> None:
        self.tree, self.seed, self.name = tree, seed, name_of(spec)
        self.plays, self.drew = 0, False
        self._chance = global_chance()
        self._adversary = make_adversary(spec)
        self._solver = Solver(tree.rules.servers, tree.rules.k)
        self._rng = stream(seed, "adversary")
        self._untouched = self._rng.getstate()
        self.oblivious = is_oblivious(self._adversary)

    def __call__(self, board: Any, rng: Random) -> Iterable[Edge]:
        self._rng = rng
        return self._adversary(board, rng)

    def play(self, node: Node, extend: Extend) -> tuple[Node, Ending] | None:
        """Replay the game up to `node`, and go on as `extend` says. None if it was broken off."""
        self.plays += 1
        lazy = _Lazy(self, node, extend)
        about = {"algorithm": "a lazy algorithm", "adversary": self.name, "seed": self.seed}
        try:
            ending = Referee(self.tree.rules, self._solver, about, None).play(lazy, self, self.seed)
        except _BrokenOff as broken_off:
            if broken_off.args:
                raise broken_off.args[0] from None
            return None
        finally:
            release(self._adversary)
            self.drew = self.drew or self._rng.getstate() != self._untouched
        self.compare(lazy.node, ())
        return lazy.node, ending

    def compare(self, node: Node, edge: tuple[int, ...]) -> None:
        if node.edge is None:
            node.edge = edge
        elif node.edge != edge:
            once, again = (
                f"joined the pieces of {e[0]} and {e[1]}" if e else "stopped"
                for e in (node.edge, edge)
            )
            cause = (
                "It draws from a global generator; draw from its argument rng instead"
                if global_chance() != self._chance
                else "Let it depend on board and rng alone, and keep nothing from game to game"
            )
            raise InputError(
                f"{self.name} does not repeat: after the same replies, at step {node.step + 1}, "
                f"it once {once} and once {again}. {cause}"
            )


class _Lazy(Algorithm):
    def __init__(self, script: Script, node: Node, extend: Extend) -> None:
        self.script, self.extend = script, extend
        self.ahead: list[Node] = []
        while node.parent:
            self.ahead.append(node)
            node = node.parent
        self.node = node

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        edge = small.vertex, large.vertex
        if not self.ahead or edge != self.node.edge:
            self._look_further(small, large)
        node = self.node = self.ahead.pop()
        if node.moves is None:
            node.moves = self._by_vertices(node, board, small, large)
        for vertex, server in node.moves:
            board.move(board.piece(vertex), server)

    def _look_further(self, small: Piece, large: Piece) -> None:
        node, item_of = self.node, self.script.tree.item_of
        try:
            self.script.compare(node, (small.vertex, large.vertex))
            node.merge = item_of(small), item_of(large)
            child = self.extend(node)
        except DoesNotPack:
            raise  # the referee finds that the promise is broken, and blames the script
        except Exception as error:
            raise _BrokenOff(error) from None
        if child is None:
            raise _BrokenOff
        self.ahead.append(child)

    def _by_vertices(
        self, node: Node, board: Board, small: Piece, large: Piece
    ) -> list[tuple[int, int]]:
        """Of twins, the first that the board lists is moved."""
        tree, targets = self.script.tree, {small: node.server, large: node.server}
        for item, target in node.evicted:
            alike = board.pieces(item[0], size=tree.sizes[item[1]])
            targets[next(p for p in alike if p not in targets and tree.item_of(p) == item)] = target
        return [(p.vertex, target) for p, target in targets.items() if p.server != target]
