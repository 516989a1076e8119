"""How a file or a list of requests was read, and the rows that say so."""

from dataclasses import dataclass, field
from typing import Any

from ..game.general.rules import GeneralRules
from ..game.readonly import thaw
from ..game.rules import Rules
from ..support.display import Row


@dataclass(frozen=True)
class Input:
    """How a source was read: its `format`, its two `columns`, and how many `vertices` it names.

    Each of the `requests` counts as `used`, `repeated`, `skipped` or `undecided`.
    `labels` has the label of each vertex (None if unnamed), unless labels are vertex numbers.
    `notes` says in words everything that was chosen on the user's behalf.
    `last_used` counts requests from 1, in the order played: no later one changed the game. It
    is on `last_used_line` of the file.
    """

    format: str
    columns: tuple[int, int] | None
    vertices: int
    requests: int
    used: int
    repeated: int
    skipped: int
    undecided: int
    notes: tuple[str, ...]
    labels: tuple[Any, ...] | None = field(repr=False)
    last_used: int | None = None
    last_used_line: int | None = None

    @property
    def skipped_share(self) -> float:
        return self.skipped / self.requests if self.requests else 0.0

    def to_json(self) -> dict[str, Any]:
        fields = {key: thaw(value) for key, value in vars(self).items() if key != "labels"}
        return fields | {"skipped_share": self.skipped_share}


def input_rows(read: Input | None, rules: Rules) -> list[Row]:
    if read is None:
        return []
    counts = f"{read.used:,} used, {read.repeated:,} repeated, {read.skipped:,} skipped"
    if read.undecided:
        counts += f", {read.undecided:,} left out as undecided"
    counts = "" if isinstance(rules, GeneralRules) else f": {counts}"
    rows = [("vertices", f"{read.vertices:,}"), ("requests", f"{read.requests:,}{counts}")]
    return rows + [("" if i else "input", note) for i, note in enumerate(read.notes)]


def coverage_rows(read: Input | None, rules: Rules) -> list[Row]:
    """How much of the input a ratio or an OPT speaks of."""
    if read is None or not read.requests or isinstance(rules, GeneralRules):
        return []
    # Rounding must not turn a few into none, or most into all.
    percent = 100 * read.skipped_share
    percent = min(max(percent, 0.1), 99.9) if 0 < percent < 100 else percent
    last = f"request {read.last_used:,} of {read.requests:,}" if read.last_used else "none"
    line = f", on line {read.last_used_line:,}" if read.last_used_line else ""
    skipped = f"{percent:.1f}% of the requests ({read.skipped:,} of {read.requests:,})"
    advice = "; with --alpha N, the general model plays them all" if read.skipped else ""
    return [("skipped", skipped + advice), ("last used", last + line)]
