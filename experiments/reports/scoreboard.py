"""The table of `score` in a report. The store keeps its columns, as the text that they show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...play.plugins.names import distinct_names
from ...support.errors import PartlabError
from ...support.progress import Progress
from ..sweeps.sources import digest, source_files
from ..sweeps.versions import versions_by_spec
from .tables import Table

_SERVERS = 4
_SECONDS = 60  # for each pair; far more than a built-in needs, so that the clock decides nothing


@dataclass(frozen=True)
class Scoreboard:
    table: Table
    notes: list[str]


def scored(
    specs: Sequence[str], k: int, seed: int, progress: Progress | None, before: Mapping[str, Any]
) -> dict[str, Any]:
    """The entries for a store's `about`. Columns that `before` holds are not played again."""
    files = {spec: source_files(spec) for spec in specs}
    versions = versions_by_spec(files) if specs else {}
    columns = dict(before.get("scores", {}))
    names = {spec: f"{k} {seed} {spec}" for spec in specs}
    for spec, name in names.items():
        key = f"{digest(files[spec])} {versions[spec]}"
        if columns.get(name, {}).get("key") != key:
            columns[name] = {"key": key, "algorithm": spec, **_column(spec, k, seed, progress)}
    return {"scores": columns, "scored": list(names.values())}


def _column(spec: str, k: int, seed: int, progress: Progress | None) -> dict[str, Any]:
    from ..search.scores.score import score

    try:
        found = score(spec, _SERVERS, k, seed=seed, time_limit=_SECONDS, progress=progress)
    except PartlabError as error:
        return {"cells": {}, "notes": [f"{spec} has no score: {str(error).splitlines()[0]}"]}
    return {"cells": dict(found.table()[1:]), "notes": found.notes()}


def scoreboard(about: Mapping[str, Any]) -> Scoreboard:
    columns = [about["scores"][name] for name in about.get("scored", ())]
    names = dict.fromkeys(name for column in columns for name in column["cells"])
    rows = [[name, *(column["cells"].get(name, "") for column in columns)] for name in names]
    titles = distinct_names(column["algorithm"] for column in columns)
    notes = list(dict.fromkeys(note for column in columns for note in column["notes"]))
    return Scoreboard(Table(["adversary", *titles.values()], rows), notes)
