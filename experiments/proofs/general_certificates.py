"""Write a certificate of the general model (docs/proofs/general-value.md)."""

import json
from collections.abc import Iterator
from itertools import chain
from typing import Any

from ...opt.general.value.potentials import Potential
from ...opt.general.value.search import RatioSearch
from ...support.atomic import FilePath, write_lines
from ...support.version import __version__
from .values import GeneralValue


def write_general_certificate(
    path: FilePath, found: GeneralValue, search: RatioSearch | None
) -> None:
    header: dict[str, Any] = {"format": "partlab-general-certificate", "version": 1}
    header |= {"partlab": __version__, "servers": found.servers, "k": found.k}
    header |= {"capacity": found.capacity, "alpha": found.alpha, "order": found.order}
    upper = found.upper and str(found.upper)
    header |= {"lower": str(found.lower), "upper": None if found.graph else upper}
    if found.graph:
        header |= {"upper_on_graph": upper, "graph": found.graph}
    records: Iterator[dict[str, Any]] = iter(())
    if search:
        header |= {"placements": search.space.all, "renamings": search.space.renamings}
        records = _records(search.algorithm, search.adversary if found.lower > 1 else None)
    lines = (json.dumps(record, separators=(",", ":")) for record in records)
    write_lines(path, chain([json.dumps(header)], lines))


def _records(algorithm: Potential | None, adversary: Potential | None) -> Iterator[dict[str, Any]]:
    """Without a potential, only the work functions that the strategy meets are written."""
    if not (either := algorithm or adversary):
        return
    work, strategy = either.work, adversary.strategy() if adversary else {}
    rows = range(len(work)) if algorithm else sorted(strategy)
    line_of = {w: line for line, w in enumerate(rows)}
    for w in rows:
        steps = zip(work.after[:, w].tolist(), work.renaming[:, w].tolist(), strict=True)
        record = {
            "work": work.values[w].tolist(),
            "next": [[line_of[after], g] if after in line_of else None for after, g in steps],
        }
        if algorithm:
            record["potential"] = algorithm.table[:, w].tolist()
        if adversary and w in strategy:
            record |= {"requests": strategy[w], "credit": (-adversary.table[:, w]).tolist()}
        yield record
