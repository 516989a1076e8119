"""A count of the rows of one kind, with the first as an example."""

from dataclasses import dataclass

from ..text import Text


@dataclass
class RowCount:
    count: int = 0
    line: int = 0
    row: str = ""
    why: str = ""

    def __bool__(self) -> bool:
        return self.count > 0

    def add(self, line: int, cells: list[str], why: str) -> None:
        if not self.count:
            self.line, self.row, self.why = line, " | ".join(cells)[:60], why
        self.count += 1

    def of(self, one: str, many: str) -> str:
        """Such as: 2 rows, the first on line 9 ('Total | 14': a total)."""
        where = f"1 {one}," if self.count == 1 else f"{self.count:,} {many}, the first"
        why = f": {self.why}" if self.why else ""
        return f"{where} on line {self.line} ({self.row!r}{why})"

    def account(self, text: Text, strict: bool, fix: str = "") -> list[str]:
        """The note on rows that were passed over, which `strict` does not allow."""
        if self and strict:
            raise text.error(
                self.line,
                f"--strict passes over no row, but {self.row!r} cannot be used ({self.why}); "
                f"remove such rows ({self.count:,} in all), or leave --strict out{fix}",
            )
        return [f"passed over {self.of('row', 'rows')}{fix}"] if self else []
