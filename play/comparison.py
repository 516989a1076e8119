"""Several algorithms' games on the same requests."""

from dataclasses import dataclass
from typing import Any

from ..support.display import Row, html_table
from .inputs import coverage_rows, input_rows
from .ratios import opt_text
from .results import GeneralResult, Result
from .show.picture import Picture, drawing


@dataclass(frozen=True)
class Comparison:
    """What `replay` gives for several algorithms: their `results`, in the order asked."""

    results: tuple[Result, ...]

    @property
    def best(self) -> Result:
        """The cheapest game, or the first of several."""
        return min(self.results, key=lambda result: result.cost)

    def rows(self) -> list[dict[str, Any]]:
        """One flat dict for each algorithm, for pandas."""
        return [result.to_row() for result in self.results]

    def to_json(self) -> dict[str, Any]:
        return {"results": [result.to_json() for result in self.results]}

    def plot(self) -> Picture:
        """Each algorithm's cost over time."""
        with drawing():
            from .show.costs import costs_picture

            return costs_picture([result.trace for result in self.results])

    def _heading(self) -> list[Row]:
        first = self.results[0]
        game = ("game", f"{first.trace.rules}, seed {first.seed}")
        return [("file", first.adversary), game, *input_rows(first.input, first.trace.rules)]

    def _table(self) -> list[list[str]]:
        """The header, and a row for each algorithm."""
        rows = [{"algorithm": result.algorithm, **_figures(result)} for result in self.results]
        return [list(rows[0]), *(list(row.values()) for row in rows)]

    def _footing(self) -> list[Row]:
        first = self.results[0]
        rows = [("OPT", opt_text(first.opt)), *coverage_rows(first.input, first.trace.rules)]
        if isinstance(first, GeneralResult):
            rows.insert(0, ("saving", f"against never moving, which costs {first.stay_cost:,}"))
        notes = dict.fromkeys(note for result in self.results for note in result.warnings)
        for note in notes:
            names = [result.algorithm for result in self.results if note in result.warnings]
            rows.append(("note", f"{', '.join(names)}: {note}"))
        return rows

    def _repr_html_(self) -> str:
        return html_table(self._heading()) + html_table(self._table()) + html_table(self._footing())


def _figures(result: Result) -> dict[str, str]:
    figures = {"cost": f"{result.cost:,}"}
    if isinstance(result, GeneralResult):
        paid = {"remote": f"{result.remote:,}", "moves": f"{result.moved:,}"}
        figures = {**paid, **figures, "saving": result._saving_text()}
    return figures | {"peak load": f"{result.peak_load:,}", "ratio": result._measured.marked()}
