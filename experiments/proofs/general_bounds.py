"""The floors and ceilings of the general model (docs/proofs/general-value.md).

More room can only help an algorithm, and so can moving before it pays. So a floor also holds with
less of either, and a ceiling with more.
"""

import gzip
import json
import math
import shlex
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from ...game.general.rules import GeneralRules, Order
from ...opt.general.value.sizes import is_trivial
from .values import Bound

CITED = "cited, not proven here"
STRATEGIES = Path(__file__).with_name("strategies")
"""Certificates of lower bounds."""
SOLVED = {
    (2, 2, 2, 1): ("3", "5/2"),
    (2, 2, 2, 2): ("3", "11/4"),
    (2, 2, 2, 3): ("3", "17/6"),
    (2, 2, 2, 4): ("3", "23/8"),
    (2, 2, 3, 1): ("3", "2"),
    (2, 2, 3, 2): ("3", "5/2"),
    (2, 2, 3, 3): ("3", "8/3"),
    (2, 2, 3, 4): ("3", "11/4"),
    (2, 3, 3, 1): ("20/3", "5"),
    (2, 3, 4, 1): ("5", "3"),
    (2, 3, 5, 1): ("5", "3"),
    (3, 2, 2, 1): ("10/3", "8/3"),
}
"""The value at (ℓ, k, capacity, α), in pay-first and move-first. A test solves each anew."""


def floors(rules: GeneralRules, randomized: bool) -> Iterator[Bound]:
    yield Bound(Fraction(1), "convention, since no ratio counts as less", "")
    if randomized or is_trivial(rules):
        return
    yield from (bound for game, bound in _solved() if _is_no_harder(game, rules))
    for path in sorted(STRATEGIES.glob("*.gz")):
        with gzip.open(path) as file:
            header = json.loads(file.readline())
        sizes = (header[key] for key in ("servers", "k", "capacity", "alpha", "order"))
        if _is_no_harder(game := _game(*sizes), rules):
            command = f"partlab verify {shlex.quote(str(path))}"
            yield Bound(Fraction(header["lower"]), f"a certificate at {_setting(game)}", command)
    yield Bound(Fraction(rules.k), "ring", f"partlab duel affinity ring {_flags(rules)}")


def ceilings(rules: GeneralRules) -> Iterator[Bound]:
    k = rules.k
    if k == 1:
        yield Bound(Fraction(1), "stay, since OPT too pays for every request", "")
    elif is_trivial(rules):
        yield Bound(Fraction(1), "keeping all vertices on one server", "")
    yield from (bound for game, bound in _solved() if _is_no_harder(rules, game))
    if k == 2:
        source = f"rematch (Pacut, Parham and Schmid, 2020 draft; {CITED})"
        yield Bound(Fraction(6), source, f"partlab duel rematch ring {_flags(rules)}")
    if rules.capacity > 2 * k > 2 and rules.order is Order.MOVE_FIRST:
        eta = Fraction(rules.capacity, k) - 2
        # log₂k, rounded up to hundredths in integers
        log = Fraction((k**100 - 1).bit_length(), 100)
        source = f"crep (Avin, Bienkowski, Loukas, Pacut and Schmid, 2019 manuscript; {CITED})"
        ratio = Fraction(math.ceil(2 * k * (3 + 4 / eta) * log))
        yield Bound(ratio, source, f"partlab duel crep ring {_flags(rules)}")


def _solved() -> Iterator[tuple[GeneralRules, Bound]]:
    for sizes, values in SOLVED.items():
        for order, value in zip(Order, values, strict=True):
            game = _game(*sizes, order)
            command = f"partlab solve {_flags(game)}"
            yield game, Bound(Fraction(value), f"solve at {_setting(game)}", command)


def _game(servers: int, k: int, capacity: int, alpha: int, order: str) -> GeneralRules:
    return GeneralRules(servers, k, Fraction(capacity - k, k), alpha, Order(order))


def _is_no_harder(game: GeneralRules, other: GeneralRules) -> bool:
    """Whether an algorithm for `other` can keep its ratio in `game`."""
    return (
        (game.servers, game.k, game.alpha) == (other.servers, other.k, other.alpha)
        and game.capacity >= other.capacity
        and game.order in (other.order, Order.MOVE_FIRST)
    )


def _setting(game: GeneralRules) -> str:
    return f"capacity {game.capacity} in {game.order}"


def _flags(rules: GeneralRules) -> str:
    sizes = f"-l {rules.servers} -k {rules.k} --epsilon {rules.epsilon}"
    return f"{sizes} --alpha {rules.alpha} --order {rules.order}"
