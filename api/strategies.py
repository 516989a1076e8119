"""Hypothesis strategies for games (docs/tutorial.md). Importing this imports Hypothesis."""

from .adversary.search.strategies import Game, adaptive_games, games, rules

__all__ = ["Game", "adaptive_games", "games", "rules"]
