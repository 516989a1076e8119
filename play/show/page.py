"""The page for stepping through a game. It loads nothing, and replays the game itself."""

import json
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from itertools import pairwise
from string import Template

from ...game.trace import Opt, Trace
from ...support.outputs import FileKind
from ..ratios import opt_text
from . import words
from .records import Record
from .style import PALETTE
from .tally import CAUSES, SITUATIONS

MAX_ENTRIES = 5_000_000
MAX_NOTEBOOK_ENTRIES = 500_000
MAX_SERVERS = 100_000
PAGE = FileKind("page from show", rb'(?s).{0,256}<meta name="generator" content="partlab show">')


def too_large(trace: Trace, limit: int) -> str | None:
    entries, servers = len(trace) + len(trace.log.moves) // 2, trace.rules.servers
    if entries > limit:
        return f"at most {limit:,} steps and moves together, and this game has {entries:,}"
    if servers > MAX_SERVERS:
        return f"at most {MAX_SERVERS:,} servers, and this game has {servers:,}"
    return None


def page(
    trace: Trace,
    game: Record,
    opt: Opt | None,
    situations: bytes,
    costliest: Sequence[int],
    at: int,
) -> str:
    """`game` is the story's summary, and the page opens at step `at`."""
    log = trace.log
    data = {
        **{key: game[key] for key in ("servers", "k", "capacity", "cost", "peak_load", "opt")},
        "title": words.title(game),
        "score": f"{words.sizes(game)}: {words.score(game, len(trace), opt)}",
        "ending": " ".join(words.ending(game)),
        "opt_text": opt and opt_text(opt, advice=False),
        "spending": [(n, CAUSES[cause]) for cause, n in game["cost_of"].items() if n],
        "situations": [words.SITUATIONS[situation] for situation in SITUATIONS],
        "costliest": costliest,
        "opens_at": at,
        "palette": PALETTE,
        "situation_of": "".join(map(str, situations)),
        "edges": log.edges.tolist(),
        "moves": log.moves.tolist(),
        "counts": [(end - start) // 2 for start, end in pairwise([0, *log.ends])],
    }
    return Template(_part("page.html")).substitute(
        style=_part("page.css"),
        script="\n".join(map(_part, ("replay.js", "draw.js", "page.js"))),
        # Without "<", no name can close the script element that holds the data.
        game=json.dumps(data, separators=(",", ":")).replace("<", r"\u003c"),
    )


def framed(html: str, servers: int) -> str:
    """In a frame, the page's keys, styles and ids cannot meet those of a notebook or its like."""
    height = min(700, max(520, 270 + 26 * servers))
    return (
        f'<iframe sandbox="allow-scripts" title="A game, step by step" width="100%" '
        f'height="{height}" style="border:1px solid #dfe3e6" srcdoc="{escape(html)}"></iframe>'
    )


def _part(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")
