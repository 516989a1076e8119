"""Put a claimed ratio to the built-in adversaries, at their worst options."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product

from ....game.errors import OutOfRange
from ....game.general.rules import GeneralRules
from ....game.rules import DEFAULT_EPSILON, Rules
from ....play.models import model_of
from ....play.ratios import Ratio
from ....play.registry import load_adversary
from ....support.budget import Budget
from ....support.errors import InputError
from ....support.progress import Progress
from ..constructions import search_built_ins, search_smaller_sizes
from .checks import Examiner, Failed
from .sizes import with_length

# Up to here the options are searched. Larger games replay what was worst at the smaller sizes.
_SEARCHED_VERTICES = 1024
_REPLAYED = 3  # of each size's worst specs
_SERVERS, _KS, _EPSILONS = (2, 4), (16, 256), (Fraction(0), Fraction(1, 32), DEFAULT_EPSILON, 2)
_GENERAL_CORNERS = tuple(product(_SERVERS, (2, 8), (0, 2)))


class _TurnOver(Exception):
    """Half of the time limit is used, and the rest is for the drawn games."""


def play_strongest(
    examiner: Examiner, sizes: Sequence[Rules], seed: int, progress: Progress | None
) -> None:
    """Raises Failed."""
    claim, turn = examiner.max_ratio, Budget(seconds=examiner.limits.budget.seconds / 2)
    claims = {r: value for r in sizes if claim and (value := claim.at(r)) is not None}
    chosen = _spread([r for r in claims if min(r.servers, r.k) > 1])

    def ratio(rules: Rules, spec: str) -> Ratio:
        if not turn.seconds:
            raise _TurnOver
        try:
            adversary = model_of(rules).admit(load_adversary(spec), "adversary").make()
            game = examiner.play(with_length(rules), adversary, seed, False, scored=True)
        except InputError:
            return -1
        except Failed:
            if rules in chosen:
                raise
            return -1  # the algorithm owes nothing at a size that was not asked for
        examiner.coverage.built_in_games += 1
        # A record that came from seeing the coins must not hide a lower game that is too high.
        if rules in chosen and (game.ratio or 0) > min(worst.get(rules, 0), claims[rules]):
            worst[rules] = max(game.ratio or 0, worst.get(rules, 0))
            with suppress(OutOfRange):
                examiner.examine(rules, lambda *_: game.trace.edges(), seed)
        return game.ratio or 0

    worst: dict[Rules, Ratio] = {}
    specs: dict[str, None] = {}
    with suppress(_TurnOver):
        for done, rules in enumerate(chosen):
            if progress:
                progress("playing the built-in adversaries", done, len(chosen))
            if rules.vertices <= _SEARCHED_VERTICES or not specs:
                specs |= dict.fromkeys(search_built_ins(rules, ratio)[:_REPLAYED])
            else:
                for spec in specs:
                    ratio(rules, spec)
        if len(chosen) == 1 and not isinstance(chosen[0], GeneralRules):
            search_smaller_sizes(chosen[0], ratio)


def _spread(sizes: Sequence[Rules]) -> list[Rules]:
    """A few of them, smallest first: those nearest to some small ones, and to the largest."""

    def nearest(among: Sequence[Rules], servers: int, k: int, epsilon: float | Fraction) -> Rules:
        return min(
            among, key=lambda r: (abs(r.epsilon - epsilon), abs(r.servers - servers), abs(r.k - k))
        )

    if not sizes:
        return []
    if general := [r for r in sizes if isinstance(r, GeneralRules)]:
        general.sort(key=lambda r: -r.alpha)  # of equally near sizes, the one with the largest α
        orders = sorted({r.order for r in general})
        groups = [[r for r in general if r.order is order] for order in orders]
        found = [nearest(group, *corner) for corner in _GENERAL_CORNERS for group in groups]
    else:
        most = max(r.servers for r in sizes), max(r.k for r in sizes)
        corners = [
            *product(_SERVERS, _KS, _EPSILONS),
            *product((2, most[0]), most[1:], [DEFAULT_EPSILON]),
        ]
        found = [nearest(sizes, *corner) for corner in corners]
    return sorted(dict.fromkeys(found), key=lambda r: r.vertices)
