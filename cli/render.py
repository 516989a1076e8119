"""Results as tables. Each figure says whether it is exact, a bound or an estimate."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from rich import box
from rich.table import Table

from .. import Comparison, Plugin, Verification
from ..support.display import Row, Tabulated
from .spelling import spelled
from .terminal import console, say


def table(headers: Sequence[str], rows: Iterable[Sequence[str]], right: int = 99) -> None:
    """Columns from index `right` on hold numbers."""
    out = console()
    grid = Table(
        box=box.SIMPLE_HEAD if out.is_terminal and any(headers) else None,
        show_header=any(headers),
        show_edge=False,
        pad_edge=False,
    )
    for index, header in enumerate(headers):
        grid.add_column(
            spelled(header, out.encoding),
            justify="right" if index >= right else "left",
            style=None if index else "bold",
            overflow="fold",
        )
    for row in rows:
        grid.add_row(*(spelled(cell, out.encoding) for cell in row))
    with out.capture() as captured:
        out.print(grid)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def show_rows(result: Tabulated) -> None:
    table(("", ""), result._rows())


def show_comparison(found: Comparison) -> None:
    table(("", ""), found._heading())
    say()
    header, *rows = found._table()
    table(header, rows, right=1)
    say()
    table(("", ""), found._footing())


def show_verification(found: Verification) -> None:
    if not found.valid:
        say(f"rejected: {found.problem}", "red")
        return
    say("accepted", "green")
    game = f"ℓ = {found.servers}, k = {found.k}, capacity {found.capacity}"
    if found.alpha is not None:
        game += f", α = {found.alpha}, {found.order}"
    if found.randomized:
        say(f"Every randomized algorithm has ratio at least {found.value} at {game}:")
        say("no deterministic algorithm does better on average over the listed inputs.")
        say("A certificate does not establish that some algorithm achieves that ratio.")
        return
    if found.value is not None and found.alpha is not None:
        table(("", ""), [("game", game), *_ratios(found)])
        return
    if found.value is not None:
        say(f"Every deterministic algorithm has ratio at least {found.value} at {game}:")
        say(f"each legal reply is answered in all {found.positions:,} positions of the strategy.")
        say("A certificate does not establish that some algorithm achieves that ratio.")
        return
    steps, witness = found.merges, "packing"
    if found.requests is not None:
        steps, witness = found.requests, "schedule"
    upper = (
        f"OPT ≤ {found.opt_upper:,} established: its {witness} was recounted"
        if (found.opt_upper is not None)
        else "none given, so it is not established that the promise was kept"
    )
    if found.lower_established:
        lower = f"OPT ≥ {found.opt_lower:,} established, by {found.method}"
    else:
        lower = (
            f"the stated OPT ≥ {found.opt_lower:,} is not established; "
            f"the checker proved only OPT ≥ {found.proven_lower:,}, by {found.method}"
        )
    rows = [
        ("game", game),
        ("steps", f"{steps:,}, all legal"),
        ("cost", f"{found.cost:,}, as stated"),
        ("upper bound", upper),
        ("lower bound", lower),
    ]
    table(("", ""), rows)


def _ratios(found: Verification) -> list[Row]:
    """What a certificate of the general model establishes."""
    lower = f"every deterministic algorithm has ratio at least {found.value}"
    achieved = "some algorithm has ratio at most {}".format
    rows = [
        ("lower bound", lower if found.value != 1 else "none above 1 is established"),
        ("upper bound", achieved(found.upper) if found.upper else "none is established"),
    ]
    if found.graph:
        rows.append(("graph", " ".join(f"{u}-{v}" for u, v in found.graph)))
    if found.upper_on_graph:
        rows.append(
            ("on it alone", f"{achieved(found.upper_on_graph)} if no other pair is requested")
        )
    return [*rows, ("ratio", "the least c ≥ 1 with cost ≤ c·OPT + a constant, on all inputs")]


def show_plugins(found: Sequence[Plugin]) -> None:
    for (model, side), players in groupby(found, lambda p: (p.model, p.side)):
        rows = [
            (p.name, p.kind, p.summary, " ".join(f"{key}={v}" for key, v in p.options.items()))
            for p in players
        ]
        if (model, side) == ("general", "algorithm"):
            say("In the general model, which --alpha N selects:\n")
        table((side, "kind", "rule", "options"), rows)
        say()
    say("Your own: file.py, file.py:Object, module:Object or exec:COMMAND, then any ,option=value")
    say("To give any of them a short name in tables and legends, add ,@NAME")
