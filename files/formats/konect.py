"""KONECT's edge lists: rows of `from to [weight [time]]`, with vertices counted from 1."""

import re
from array import array
from dataclasses import dataclass
from itertools import islice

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

    def finish(self, requests: Requests, passed: int, apart: bool) -> None:
        """Number the vertices. With `apart`, a bipartite graph's sides are kept apart."""
        # People cut these files to size and leave the comment, and the format does not need it.
        if (found := len(requests.lines) + passed) < self.rows:
            requests.notes.append(
                f"KONECT's second line declares {self.rows:,} rows, but the file holds {found:,}; "
                "it may be cut short"
            )
        numbers = [as_whole(label) or 0 for label in requests.labels]
        if self.bipartite and not apart:
            requests.notes.append(
                "warning: this KONECT graph is bipartite, but with --columns a number that both "
                "sides use is one vertex; leave --columns out to keep the sides apart"
            )
        if min(numbers, default=0) < 1:
            if self.bipartite and apart and numbers:
                requests.notes.append(
                    "warning: this KONECT graph is bipartite, but its labels do not count from 1, "
                    "so a label that both sides use is one vertex"
                )
            return
        if self.bipartite and apart:
            left = max(numbers[index] for index in requests.ends[::2])
            rows = zip(requests.lines, requests.ends[::2], requests.ends[1::2], strict=True)
            requests.labels, requests.ends, requests.lines = [], array("i"), array("i")
            requests.collect((line, numbers[u], left + numbers[v]) for line, u, v in rows)
            requests.notes.append(
                f"the graph is bipartite, so vertex v of the second side has the label {left} + v"
            )
            numbers = requests.labels
        requests.numbers = [number - 1 for number in numbers]


def konect_header(text: Text) -> Konect | None:
    first, second, *_ = [*islice(filter(str.strip, text.lines()), 2), "", ""]
    if not (kind := _KIND.fullmatch(first)):
        return None
    counts = _COUNTS.fullmatch(second)
    dynamic = (kind[2] or "").lower() == "dynamic"
    return Konect(kind[1].lower() == "bip", dynamic, int(counts[1]) if counts else 0)
