"""The checker of a potential and a strategy (docs/proofs/general-value.md says why it suffices).

It shares no code with the search. Every number read is below 2^31, so none overflows 64 bits.
"""

import re
from array import array
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..records import (
    Rejected,
    Verification,
    count_of,
    is_integers,
    pair_of,
    record_of,
    require,
    sizes_of,
)
from .placements import ListedGame

_Numbers = NDArray[np.int64]
_LARGEST, _MOST_ALPHA = 2**31 - 1, 10**6
_MOST_LINES, _MOST_STATES = 10**6, 2 * 10**7
_BLOCK = 2**19  # numbers in one temporary array
_NONE = -1


class _Fault(Rejected):
    """A fault in the work function of this index."""

    def __init__(self, index: int, problem: str) -> None:
        super().__init__(problem)
        self.index = index


def check_ratios(
    name: str, header: dict[str, Any], first: int, lines: Iterable[tuple[int, str]]
) -> Verification:
    """`first` is the number of the header's line."""
    number, numbers, graph = first, [], None
    try:
        sizes, alpha, order = sizes_of(header), count_of(header, "alpha"), header.get("order")
        require(1 <= alpha <= _MOST_ALPHA, f'"alpha" must be between 1 and {_MOST_ALPHA:,}')
        require(order in ("pay-first", "move-first"), '"order" must be pay-first or move-first')
        lower, upper, on_graph = (_ratio(header, x) for x in ("lower", "upper", "upper_on_graph"))
        if lower is None:
            raise Rejected('"lower" is missing')
        limited = header.get("graph") is not None
        require(not (limited and upper), 'a game on a graph proves no "upper" for the full game')
        require(limited or not on_graph, '"upper_on_graph" needs a "graph"')
        if sizes["k"] == 1 or sizes["capacity"] >= sizes["servers"] * sizes["k"]:
            require(lower == 1 and not limited, "this game has the ratio 1, and needs no graph")
            require(not any(lines), "this game has the ratio 1, and needs no more lines")
        else:
            game = ListedGame(header)
            graph = tuple(game.pairs) if limited else None
            checker = _Checker(game, order == "move-first", lower, upper or on_graph)
            for number, line in lines:
                checker.read(record_of(line))
                numbers.append(number)
            number = first
            checker.check()
    except Rejected as problem:
        number = numbers[problem.index] if isinstance(problem, _Fault) else number
        return Verification(False, f"{name}, line {number}: {problem}")
    ratios: dict[str, Any] = {"value": lower, "upper": upper, "upper_on_graph": on_graph}
    return Verification(True, alpha=alpha, order=order, graph=graph, **ratios, **sizes)


def _ratio(header: dict[str, Any], key: str) -> Fraction | None:
    if (text := header.get(key)) is None:
        return None
    fits = type(text) is str and re.fullmatch(r"[1-9][0-9]{0,8}(/[1-9][0-9]{0,8})?", text)
    require(bool(fits) and Fraction(text) >= 1, f'"{key}" must be a fraction, at least 1')
    return Fraction(text)


class _Checker:
    def __init__(
        self, game: ListedGame, moves_first: bool, lower: Fraction, upper: Fraction | None
    ) -> None:
        self.game, self.moves_first, self.lower, self.upper = game, moves_first, lower, upper
        self.count = 0
        keys = "work", "next", "potential", "requests", "credit"
        self._read = {key: array("i") for key in keys}

    def read(self, record: dict[str, Any]) -> None:
        game, self.count = self.game, self.count + 1
        small = self.count <= _MOST_LINES and self.count * game.size <= _MOST_STATES
        require(small, "the certificate is too large to check")
        self._take(record, "work", len(game.of_opt), _LARGEST, True)
        self._take(record, "potential", game.size, _LARGEST, self.upper is not None)
        plays = "requests" in record or "credit" in record
        self._take(record, "requests", game.size, len(game.pairs) - 1, plays)
        self._take(record, "credit", game.size, _LARGEST, plays)
        steps: Any = record.get("next")
        require(
            type(steps) is list and len(steps) == len(game.pairs),
            f'"next" must have an entry for each of the {len(game.pairs)} requests',
        )
        for step in steps:
            absent = step is None
            require(not (absent and self.upper), "the potential must answer every request")
            self._read["next"].extend(
                (_NONE, 0) if absent else pair_of(step, _MOST_LINES, len(game.image))
            )

    def _take(self, record: dict[str, Any], key: str, length: int, most: int, due: bool) -> None:
        values: Any = record.get(key)
        if due and not (is_integers(values, 0, most) and len(values) == length):
            raise Rejected(f'"{key}" must list {length} whole numbers, each at most {most:,}')
        self._read[key].extend(values if due else [_NONE] * length)

    def check(self) -> None:
        game = self.game
        if not self.count:
            require(self.lower == 1, "the strategy is missing")
            free = not game.remote.any(0).all()  # some placement serves all requests for nothing
            require(self.upper is None or free, "the potential is missing")
            return
        self.work, self.next, self.potential, self.requests, self.credit = (
            np.frombuffer(values, np.intc).reshape(self.count, -1) for values in self._read.values()
        )
        self.plays = self.requests[:, 0] != _NONE
        require(self.lower == 1 or bool(self.plays.any()), "the strategy is missing")
        block = 1 + _BLOCK // game.size**2
        for start in range(0, self.count, block):
            self._check_lines(np.arange(start, min(start + block, self.count)))

    def _check_lines(self, lines: _Numbers) -> None:
        game = self.game
        needed = np.zeros((len(lines), game.size), np.int64)
        for r, pair in enumerate(game.pairs):
            after, renaming = self.next[lines, 2 * r], self.next[lines, 2 * r + 1]
            _all(lines, after < self.count, f"request {pair} leads to a line that is missing")
            asked = self.requests[lines] == r
            stalls = asked & (game.remote[r] == 0)
            _all(lines, ~stalls, f"the strategy stalls: request {pair} costs the algorithm nothing")
            played = asked.any(1)
            goes_on = (after != _NONE) & self.plays[after]
            _all(lines, goes_on | ~played, f"the strategy does not go on after request {pair}")

            image = game.image[renaming]
            rise = self._rise(lines, r, after, image)
            if self.upper:
                later = self.potential[after[:, None], image]
                needed = np.maximum(needed, game.remote[r] * self._gain(self.upper, r, rise, later))
            later = -self.credit[after[played, None], image[played]]
            owed = np.maximum(0, -self._gain(self.lower, r, rise[played], later))
            fits = (owed == self.credit[lines[played]]) | ~asked[played]
            _all(lines[played], fits, f"the credit does not fit the ratio {self.lower}")
        if self.upper:
            fits = needed == self.potential[lines]
            _all(lines, fits, f"the potential does not fit the ratio {self.upper}")

    def _rise(self, lines: _Numbers, r: int, after: Any, image: Any) -> _Numbers:
        """By how much the true next work function exceeds the one named, which must be constant."""
        game, of_opt = self.game, self.game.of_opt
        served = self.work[lines] + game.remote[r, of_opt]
        true = _cheapest(served, game.moves[np.ix_(of_opt, of_opt)])
        rise = true - self.work[after[:, None], np.searchsorted(of_opt, image[:, of_opt])]
        fits = (rise == rise[:, :1]) | (after == _NONE)[:, None]
        _all(lines, fits, f"request {game.pairs[r]} leads to another work function")
        first: _Numbers = rise[:, :1]
        return first

    def _gain(self, ratio: Fraction, r: int, rise: _Numbers, later: Any) -> _Numbers:
        """For each placement: q·cost − p·rise + `later`, at the algorithm's best reply to `r`."""
        moves = ratio.denominator * self.game.moves
        best = ratio.denominator * self.game.remote[r] + _cheapest(later, moves)
        return (_cheapest(best, moves) if self.moves_first else best) - ratio.numerator * rise


def _cheapest(values: Any, moves: _Numbers) -> _Numbers:
    """For each placement, the least sum of a move and the value at its end."""
    least: _Numbers = (values[:, :, None] + moves).min(1)
    return least


def _all(lines: _Numbers, holds: Any, problem: str) -> None:
    if not holds.all():
        raise _Fault(int(lines[np.nonzero(~holds)[0][0]]), problem)
