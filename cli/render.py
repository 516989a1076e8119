"""Results as tables. Each figure says whether it is exact, a bound or an estimate."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rich import box
from rich.table import Table

from .. import Input, Mean, Optimum, Plugin, Result, Verification
from ..play.ratios import opt_text, result_ratio_text
from ..play.results import coverage_rows, notes_on
from .terminal import console, say

Row = tuple[str, str]
_LISTED = 12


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
            header,
            justify="right" if index >= right else "left",
            style=None if index else "bold",
            overflow="fold",
        )
    for row in rows:
        grid.add_row(*row)
    with out.capture() as captured:
        out.print(grid)
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def _input_rows(read: Input | None) -> list[Row]:
    if read is None:
        return []
    counts = f"{read.used:,} used, {read.repeated:,} repeated, {read.skipped:,} skipped"
    if read.undecided:
        counts += f", {read.undecided:,} left out as undecided"
    rows = [("vertices", f"{read.vertices:,}"), ("requests", f"{read.requests:,}: {counts}")]
    return rows + [("" if i else "input", note) for i, note in enumerate(read.notes)]


def _report_rows(report: Mapping[str, Any]) -> list[Row]:
    def text(value: Any) -> str:
        if isinstance(value, Mapping):
            return ", ".join(f"{key.replace('_', ' ')} {text(v)}" for key, v in value.items())
        if isinstance(value, tuple):
            if len(value) > _LISTED or any(isinstance(item, Mapping) for item in value):
                return f"{len(value):,} (--json lists them)"
            return ", ".join(map(text, value))
        return f"{value:,}" if type(value) is int else str(value)

    return [(key.replace("_", " "), text(value)) for key, value in report.items()]


def show_result(result: Result) -> None:
    game = f"ℓ = {result.servers}, k = {result.k}, ε = {result.epsilon}"
    rows = [
        ("algorithm", result.algorithm),
        ("adversary", result.adversary),
        ("game", f"{game}, capacity {result.capacity}, seed {result.seed}"),
        *_input_rows(result.input),
        ("merges", f"{result.merges:,}"),
        ("peak load", f"{result.peak_load:,}"),
        ("cost", f"{result.cost:,}"),
        ("OPT", opt_text(result.opt)),
        ("ratio", result_ratio_text(result.cost, result.opt)),
        *coverage_rows(result.input),
        *(("note", note) for note in notes_on(result)),
    ]
    for report in result.algorithm_report, result.adversary_report:
        if report:
            rows += [("", ""), *_report_rows(report)]
    table(("", ""), rows)


def show_mean(mean: Mean) -> None:
    game = f"ℓ = {mean.servers}, k = {mean.k}, ε = {mean.epsilon}, capacity {mean.capacity}"
    rows = [("algorithm", mean.algorithm), ("adversary", mean.adversary), ("game", game)]
    table(("", ""), [*rows, ("ratio", str(mean)), *(("note", note) for note in mean.notes)])


def show_optimum(opt: Optimum) -> None:
    rows = [("game", f"ℓ = {opt.servers}, k = {opt.k}"), *_input_rows(opt.input)]
    table(("", ""), [*rows, ("OPT", opt_text(opt)), *coverage_rows(opt.input)])


def show_verification(found: Verification) -> None:
    if not found.valid:
        say(f"rejected: {found.problem}", "red")
        return
    say("accepted", "green")
    game = f"ℓ = {found.servers}, k = {found.k}, capacity {found.capacity}"
    if found.randomized:
        say(f"Every randomized algorithm has ratio at least {found.value} at {game}:")
        say("no deterministic algorithm does better on average over the listed inputs.")
        say("A certificate does not establish that some algorithm achieves that ratio.")
        return
    if found.value is not None:
        say(f"Every deterministic algorithm has ratio at least {found.value} at {game}:")
        say(f"each legal reply is answered in all {found.positions:,} positions of the strategy.")
        say("A certificate does not establish that some algorithm achieves that ratio.")
        return
    upper = (
        f"OPT ≤ {found.opt_upper:,} established: its packing was recounted"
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
        ("steps", f"{found.merges:,}, all legal"),
        ("cost", f"{found.cost:,}, as stated"),
        ("upper bound", upper),
        ("lower bound", lower),
    ]
    table(("", ""), rows)


def show_plugins(found: Sequence[Plugin]) -> None:
    for side in "algorithm", "adversary":
        rows = [
            (p.name, p.kind, p.summary, " ".join(f"{key}={v}" for key, v in p.options.items()))
            for p in found
            if p.side == side
        ]
        table((side, "kind", "rule", "options"), rows)
        say()
    say("Your own: file.py, file.py:Object, module:Object or exec:COMMAND, then any ,option=value")
    say("To give any of them a short name in tables and legends, add ,@NAME")
