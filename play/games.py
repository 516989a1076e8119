"""The one way to play a game."""

import os
import tempfile
import warnings
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random
from typing import Any

from ..game.any_referee import edges_of
from ..game.breach import RuleBroken
from ..game.players import Adversary, AnyAlgorithm, Edge, is_oblivious, oblivious
from ..game.rules import Rules
from ..game.trace import Trace
from ..support.atomic import FilePath
from ..support.global_generators import generator_states
from ..support.progress import Progress
from .models import model_of
from .plugins.external import ending_programs
from .plugins.memory import carried_over, noting_changes
from .plugins.neighbours import switch, using
from .plugins.player import Player
from .results import GLOBAL_DRAW, Result


def play(
    algorithm: Player[AnyAlgorithm],
    adversary: Player[Adversary],
    rules: Rules,
    seed: int,
    opt_seconds: float = 0,
    progress: Progress | None = None,
    solver: Any = None,
) -> Result:
    """Make the two players, and have the model's referee play and score one game."""
    model = model_of(rules)
    algorithm, adversary = model.admit(algorithm, "algorithm"), model.admit(adversary, "adversary")
    sides = {"algorithm": algorithm, "adversary": adversary}
    about: dict[str, object] = {side: player.name for side, player in sides.items()}
    about |= {f"{side}_spec": p.spec for side, p in sides.items() if p.spec not in (None, p.name)}
    solver = solver or model.solver(rules, opt_seconds)
    referee = model.referee(rules, solver, about | {"seed": seed}, progress)
    # Reading the generators takes a tenth of a tiny game, and no built-in draws from them.
    watched = not (algorithm.built_in and adversary.built_in)
    before = watched and generator_states()
    keepers = algorithm.keeper, adversary.keeper
    unrepeatable = [sentence for keeper in keepers for sentence in carried_over(keeper)]
    for sentence in unrepeatable:
        warnings.warn(sentence, stacklevel=3)
    with ending_programs(), noting_changes(*keepers):
        made, attack = algorithm.make(), adversary.make()
        if not isinstance(made, model.algorithm):
            raise model.refusal(algorithm, "algorithm")
        with _with_neighbours(algorithm, adversary, attack) as edges:
            game = referee.play(made, edges, seed)
    drew_at_load = algorithm.drew_at_load or adversary.drew_at_load
    if drew_at_load or (watched and generator_states() != before):
        unrepeatable.append(GLOBAL_DRAW)
    return model.result(
        algorithm.name,
        adversary.name,
        rules.servers,
        rules.k,
        rules.epsilon,
        rules.capacity,
        seed,
        (game.trace.totals or {}).get("merges", 0),
        game.cost,
        game.peak_load,
        game.opt,
        game.drew_coins and not is_oblivious(attack),
        game.algorithm_report,
        game.adversary_report,
        game.trace,
        repeatable=not unrepeatable,
        _unrepeatable=tuple(unrepeatable),
        _declared_deterministic=bool(made.deterministic),
        drew_coins=game.drew_coins,
        _adversary_drew=game.adversary_drew,
        _listed=game.listed,
        _ceiling=algorithm.ceiling and algorithm.ceiling(rules),
    )


@contextmanager
def _with_neighbours(
    algorithm: Player[AnyAlgorithm], adversary: Player[Adversary], attack: Adversary
) -> Iterator[Adversary]:
    """Let each side import its own neighbours. Gives the adversary for the referee."""
    ours, theirs = algorithm.neighbours, adversary.neighbours
    with using(ours or theirs) as outside:
        if algorithm.built_in or adversary.built_in or not (ours or theirs):
            yield attack
            return

        def on_its_turn(action: Callable[..., Any], *arguments: Any) -> Any:
            switch(theirs or outside)
            try:
                return action(*arguments)
            finally:
                switch(ours or outside)

        def alternating(board: Any, rng: Random) -> Generator[Edge, None, Any]:
            edges = on_its_turn(edges_of, attack, board, rng)
            while True:
                try:
                    edge = on_its_turn(next, edges)
                except StopIteration as stop:
                    return stop.value
                yield edge

        switch(ours or outside)
        yield oblivious(alternating) if is_oblivious(attack) else alternating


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
