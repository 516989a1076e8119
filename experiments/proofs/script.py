"""Play the script along one branch. A generator cannot be copied, so each play starts anew."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from random import Random
from typing import Any

from ...game.board import Board
from ...game.errors import DoesNotPack
from ...game.piece import Piece
from ...game.players import Algorithm, Edge, is_oblivious, stream
from ...opt.offline.optimum import DEFAULT_TIME_LIMIT
from ...play.games import play
from ...play.plugins.lookup import name_of
from ...play.plugins.player import AdversarySpec, Player
from ...play.registry import load_adversary
from ...play.results import Result
from ...support.errors import InputError
from ...support.global_generators import generator_states
from .tree import Node, ScriptTree

Extend = Callable[[Node], Node | None]
"""Gives the child to go on with, or None to break the game off."""


class _BrokenOff(BaseException):
    """The early end of a game, perhaps with an error of ours. The referee lets it pass."""


class Script:
    """The adversary under proof. It is loaded once, and played once for each branch."""

    def __init__(self, spec: AdversarySpec, tree: ScriptTree, seed: int) -> None:
        self.tree, self.seed, self.name = tree, seed, name_of(spec)
        self.plays, self.drew = 0, False
        self._generators = generator_states()
        loaded = load_adversary(spec)
        self._adversary = loaded.make()
        # `compare` notices any chance, so the generators need not be read around each play.
        self._player = replace(loaded, make=lambda: self, built_in=True)
        self._rng = stream(seed, "adversary")
        self._untouched = self._rng.getstate()
        self.oblivious = is_oblivious(self._adversary)

    def __call__(self, board: Any, rng: Random) -> Iterable[Edge]:
        self._rng = rng
        return self._adversary(board, rng)

    def play(self, node: Node, extend: Extend) -> tuple[Node, Result] | None:
        """Replay the game up to `node`, and go on as `extend` says. None if it was broken off."""
        self.plays += 1
        lazy = _Lazy(self, node, extend)
        algorithm = Player("a lazy algorithm", lambda: lazy, built_in=True)
        try:
            game = play(algorithm, self._player, self.tree.rules, self.seed, DEFAULT_TIME_LIMIT)
        except _BrokenOff as broken_off:
            if broken_off.args:
                raise broken_off.args[0] from None
            return None
        finally:
            self.drew = self.drew or self._rng.getstate() != self._untouched
        self.compare(lazy.node, ())
        return lazy.node, game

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
                if generator_states() != self._generators
                else "Let it depend on board and rng alone, and keep nothing from game to game"
            )
            raise InputError(
                f"{self.name} does not repeat: after the same replies, at step {node.step + 1}, "
                f"it once {once} and once {again}. {cause}"
            )


class _Lazy(Algorithm):
    """The algorithm that gives the replies of one branch."""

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
