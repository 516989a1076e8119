"""A game's story as lines of text. However large a step is, it takes few lines."""

from collections import Counter
from collections.abc import Iterable, Iterator

from ...game.trace import Opt
from ...support.display import counted
from ..ratios import game_ratio_text, opt_text
from .records import Record
from .tally import CAUSES
from .walk import Situation

SITUATIONS: dict[Situation, str] = {
    "together": "both pieces were on one server already",
    "small fits": "the smaller piece fitted on the larger one's server",
    "large fits": "only the larger piece fitted on the other's server",
    "neither fits": "neither piece fitted on the other's server",
}
_MOST_LISTED = 6
_LONGEST_NAME = 300


def printable(text: str) -> str:
    """A name from a file must not steer the terminal."""
    text = text if len(text) <= _LONGEST_NAME else text[:_LONGEST_NAME] + "…"
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def title(game: Record) -> str:
    if not (game["algorithm"] or game["adversary"]):
        return "A game"
    sides = (printable(game[side] or f"an unnamed {side}") for side in ("algorithm", "adversary"))
    return " against ".join(sides)


def sizes(game: Record) -> str:
    seed = "" if game["seed"] is None else f", seed {game['seed']}"
    model = f", α = {game['alpha']:,}, {game['order']}" if "alpha" in game else ""
    return f"ℓ = {game['servers']:,}, k = {game['k']:,}, capacity {game['capacity']:,}{model}{seed}"


def score(game: Record, steps: int, opt: Opt | None) -> str:
    paid = f"cost {game['cost']:,} in {counted(steps, 'step')}"
    if opt is None:
        return paid
    return f"{paid}; OPT {opt_text(opt, advice=False)}; ratio {game_ratio_text(game['cost'], opt)}"


def abridged(steps: int, paid: int, last: bool, paged: bool) -> str:
    which = f"the costliest {paid}" if paid else "none that cost anything"
    which += ", and the last" if last else ""
    others = "--step N, --costliest N or --html FILE" if paged else "--step N or --costliest N"
    return (
        f"Of {steps:,} steps, here {'is' if paid < 2 else 'are'} {which}. For others use {others}."
    )


def steps(each: Iterable[Iterable[str]]) -> list[str]:
    lines: list[str] = []
    spaced = False
    for told in map(list, each):
        lines += ["", *told] if lines and (spaced or len(told) > 1) else told
        spaced = len(told) > 1
    return lines


def spending(game: Record) -> list[str]:
    cost, moved = game["cost"], game["vertices_moved"]
    if not cost:
        return ["Nothing was moved."]
    width = len(f"{cost:,}")
    return [
        f"The cost of {cost:,} was paid in {counted(game['paid_steps'], 'step')}, for moving:",
        *(f"  {n:>{width},}  {CAUSES[cause]}" for cause, n in game["cost_of"].items() if n),
        f"First moves of a vertex cost {moved:,}, and moving one again cost {cost - moved:,}.",
    ]


def ending(game: Record) -> list[str]:
    if broken := game["broken"]:
        where = "" if broken["step"] is None else f" at step {broken['step']:,}"
        why = f": {broken['reason']}" if broken["reason"] else ""
        return [printable(f"The {broken['side'] or 'game'} broke a rule{where}{why}")]
    return [] if game["finished"] else ["The trace has no closing line, so it may be cut short."]


def step_lines(step: Record, capacity: int) -> Iterator[str]:
    small, large = step["small"], step["large"]
    head = "step {:,}: edge ({}, {})".format(step["step"], *step["edge"])
    loads = {load["server"]: load for load in step["loads"]}
    if step["situation"] == "together" and not step["moves"]:
        where = f"server {small['server']} (load {loads[small['server']]['after']:,})"
        yield f"{head} costs 0: joins {_colors(small)} with {_colors(large)} on {where}"
        return
    yield f"{head} costs {step['cost']:,}, which makes {step['cost_so_far']:,} so far"
    for label, piece in ("smaller", small), ("larger", large):
        where = f"{_vertices(piece['size'])} on server {piece['server']}"
        yield f"  {label:8} {where}: {_colors(piece)}"
    yield f"  room     {SITUATIONS[step['situation']]}"
    for index, line in enumerate(few(_moves(step["moves"]) or ["nothing"], "routes")):
        yield f"  {'' if index else 'moved':8} {line}"
    # An overloaded server must be among the few that are shown.
    ordered = sorted(loads.values(), key=lambda load: load["after"] <= capacity)
    changes = [
        "server {server}: {before:,} → {after:,}".format(**load)
        + (" (over capacity)" if load["after"] > capacity else "")
        for load in ordered
    ]
    yield f"  loads    {'; '.join(few(changes, 'servers'))}"


def _moves(moves: list[Record]) -> list[str]:
    """One line for each of the edge's pieces, then one for each route that other pieces took."""
    lines = []
    routes: dict[str, list[int]] = {}
    for move in moves:
        route = "from server {source} to {target}".format(**move)
        if move["piece"] == "other":
            routes.setdefault(route, []).append(move["size"])
        else:
            which = "smaller" if move["piece"] == "small" else "larger"
            lines.append(f"{move['size']:,} {route}: the {which} piece")
    for route, moved in sorted(routes.items(), key=lambda item: -sum(item[1])):
        kinds = sorted(Counter(moved).items(), reverse=True)
        listed = few([f"{count:,} of size {size:,}" for size, count in kinds], "sizes")
        lines.append(f"{sum(moved):,} {route}: other pieces, {', '.join(listed)}")
    return lines


def _colors(piece: Record) -> str:
    counts = sorted(piece["colors"].items(), key=lambda item: -item[1])
    return " + ".join(few([f"{count:,} of color {color}" for color, count in counts], "colors"))


def few(items: list[str], nouns: str) -> list[str]:
    if len(items) <= _MOST_LISTED + 1:
        return items
    return [*items[:_MOST_LISTED], f"{len(items) - _MOST_LISTED:,} more {nouns}"]


def _vertices(count: int) -> str:
    return f"{count:,} {'vertex' if count == 1 else 'vertices'}"
