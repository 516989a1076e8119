"""KONECT's edge lists: rows of `from to [weight [time]]`, with vertices counted from 1."""

import re
from dataclasses import dataclass
from itertools import islice

from ..bipartite import separate_sides
from ..labels import as_whole
from ..requests import Requests
from ..text import Text

_WEIGHTS = "unweighted|positive|dynamic|(?:multi)?(?:posweighted|signed|weighted)"
_GAP = r'[\s,;"]'  # a spreadsheet may have saved it
_KIND = re.compile(rf"{_GAP}*[%#]{_GAP}*(sym|asym|bip)(?:{_GAP}+({_WEIGHTS}))?{_GAP}*", re.I)
_COUNTS = re.compile(rf"{_GAP}*%{_GAP}*([0-9]{{1,18}})(?:{_GAP}+[0-9]+){{2}}{_GAP}*")


@dataclass(frozen=True)
class Konect:
    bipartite: bool
    dynamic: bool
    rows: int

    def removes(self, cells: list[str]) -> bool:
        return self.dynamic and len(cells) > 2 and as_whole(cells[2]) == -1

    def finish(self, requests: Requests, passed: int, own_columns: bool, apart: bool) -> None:
        """Number the vertices. `apart` is --bipartite, which a `bip` graph seldom needs."""
        # People cut these files to size and leave the comment, and the format does not need it.
        if (found := len(requests.lines) + passed) < self.rows:
            requests.notes.append(
                f"KONECT's second line declares {self.rows:,} rows, but the file holds {found:,}; "
                "it may be cut short"
            )
        if apart or (self.bipartite and not own_columns and _from_one(requests)):
            separate_sides(requests)
        elif self.bipartite:
            cause = "--columns was given" if own_columns else "its labels do not count from 1"
            requests.notes.append(
                f"warning: this KONECT graph is bipartite, but {cause}, so a label that both "
                "sides use is one vertex; --bipartite keeps the sides apart"
            )
        requests.numbers = _from_one(requests)


def _from_one(requests: Requests) -> list[int] | None:
    """The vertex of each label, if the labels count from 1."""
    numbers = [(as_whole(str(label)) or 0) - 1 for label in requests.labels]
    return numbers if min(numbers, default=-1) >= 0 else None


def konect_header(text: Text) -> Konect | None:
    first, second, *_ = [*islice(filter(str.strip, text.lines()), 2), "", ""]
    if not (kind := _KIND.fullmatch(first)):
        return None
    counts = _COUNTS.fullmatch(second)
    dynamic = (kind[2] or "").lower() == "dynamic"
    return Konect(kind[1].lower() == "bip", dynamic, int(counts[1]) if counts else 0)
