"""Search over lists of edges."""

from contextlib import suppress

from ... import adversary as built_in
from ...adversary.search.rollout import Plan, fresh, groups_of, roll_out, varied
from ...game.errors import OutOfRange
from ...game.players import Adversary, stream
from ...play.ratios import Ratio
from .arena import OPT_SECONDS, Arena, Found

_BEAM = 8


def vary_games(arena: Arena) -> Found:
    """A beam of the worst games, each varied by cutting it and playing on differently."""
    rng = stream(arena.seed, "attack")
    beam: list[tuple[Ratio, int, Plan, int]] = []

    def consider(adversary: Adversary, seconds: float = 0) -> None:
        game = arena.play(adversary, arena.seed, seconds)
        if game.opt.exact and game.opt.placement is not None:
            ratio, edges = arena.ratio(game), tuple(game.trace.edges())
            # One game for each OPT keeps the beam varied; the newer wins a tie, to drift on.
            rival = next((entry for entry in beam if entry[1] == game.opt.lower), None)
            if rival is None or ratio >= rival[0]:
                beam[:] = [entry for entry in beam if entry is not rival]
                plan = groups_of(arena.rules, edges, game.opt.placement)
                beam.append((ratio, game.opt.lower, plan, game.cost))
                beam.sort(key=lambda entry: -entry[0])
                del beam[_BEAM:]

    for construction in built_in.BUILT_IN.values():
        if arena.games < arena.budget:
            with suppress(OutOfRange):
                consider(construction, OPT_SECONDS)
    while arena.games < arena.budget or not beam:
        if not beam or rng.random() < 0.15:
            plan = fresh(arena.rules, rng)
        else:
            plan = varied(arena.rules, beam[int(len(beam) * rng.random() ** 3)][2], rng)
        consider(lambda board, _, plan=plan: roll_out(plan, board, rng))
    ratio, _, plan, cost = beam[0]
    return (tuple(plan.edges), cost) if ratio > 1 else ((), 0)
