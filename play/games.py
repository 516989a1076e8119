"""The one way to play a game."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..game.breach import RuleBroken
from ..game.players import Adversary, Algorithm, is_oblivious
from ..game.rules import Rules
from ..game.trace import Trace
from ..support.atomic import FilePath
from ..support.global_generators import generator_states
from ..support.progress import Progress
from .models import model_of
from .plugins.external import ending_programs
from .plugins.player import Player
from .results import Result


def play(
    algorithm: Player[Algorithm],
    adversary: Player[Adversary],
    rules: Rules,
    seed: int,
    opt_seconds: float = 0,
    progress: Progress | None = None,
) -> Result:
    """Make the two players, and have the model's referee play and score one game."""
    sides = {"algorithm": algorithm, "adversary": adversary}
    about: dict[str, object] = {side: player.name for side, player in sides.items()}
    about |= {f"{side}_spec": p.spec for side, p in sides.items() if p.spec not in (None, p.name)}
    model = model_of(rules)
    solver = model.solver(rules, opt_seconds)
    referee = model.referee(rules, solver, about | {"seed": seed}, progress)
    # Reading the generators takes a tenth of a tiny game, and no built-in draws from them.
    watched = not (algorithm.built_in and adversary.built_in)
    before = watched and generator_states()
    with ending_programs():
        made, attack = algorithm.make(), adversary.make()
        game = referee.play(made, attack, seed)
    drew_globally = watched and generator_states() != before
    return Result(
        algorithm.name,
        adversary.name,
        rules.servers,
        rules.k,
        rules.epsilon,
        rules.capacity,
        seed,
        len(game.trace),
        game.cost,
        game.peak_load,
        game.opt,
        game.drew_coins and not is_oblivious(attack),
        game.algorithm_report,
        game.adversary_report,
        game.trace,
        repeatable=not (drew_globally or algorithm.drew_at_load or adversary.drew_at_load),
        _misdeclared=game.drew_coins and bool(made.deterministic),
        drew_coins=game.drew_coins,
        _listed=game.listed,
    )


@contextmanager
def tracing_breach(path: FilePath | None) -> Iterator[None]:
    """If a rule is broken inside, write that game to `path`."""
    try:
        yield
    except RuleBroken as broken:
        if path is not None and broken.trace is not None:
            broken.trace.write(path)
        raise


def keep_trace(trace: Trace, path: FilePath | None) -> Path:
    """Write evidence where the user asked, or else to a new temporary file."""
    if path is None:
        handle, path = tempfile.mkstemp(prefix="partlab-", suffix=".jsonl")
        os.close(handle)
    trace.write(path)
    return Path(path)
