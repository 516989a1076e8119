"""The order of play: that of the file, unless the user asks for the order of time."""

from array import array

from ..support.errors import InputError
from .requests import Requests
from .times import UnreadableTime


def note_disorder(requests: Requests) -> None:
    if not (times := requests.times):
        return
    try:
        found = times.disorder()
    except UnreadableTime as bad:
        requests.notes.append(
            f"did not check that {times.name} is in order, because {bad.cell!r} "
            f"({requests.unit} {bad.line:,}) is no time that partlab reads"
        )
        return
    if found:
        line, backwards = found
        how = "runs backwards" if backwards else "is out of order"
        requests.notes.append(
            f"time {how} in {times.name}, first at {requests.unit} {line:,}, and requests are "
            "played in the order of the file; --sort-by-time plays them in the order of time"
        )


def sort_by_time(requests: Requests) -> None:
    if not (times := requests.times):
        fix = "name its column with --time-column" if requests.columns else "do not sort it"
        raise InputError(f"found no time in {requests.name}; {fix}")
    try:
        order, *others = times.orders()
    except UnreadableTime as bad:
        raise InputError(
            f"{requests.name}, {requests.unit} {bad.line}: cannot sort by {bad.cell!r} in "
            f"{times.name}; write all times as numbers, or all as in 2024-01-31 09:30:00"
        ) from None
    if any(other != order for other in others):
        raise InputError(
            f"{requests.name}: the dates in {times.name} may have the day or the month first, "
            "and the order depends on it; write them as in 2024-01-31"
        )
    ends, lines = requests.ends, requests.lines
    requests.ends = array("i", (ends[2 * i + side] for i in order for side in (0, 1)))
    requests.lines = array("i", (lines[i] for i in order))
    requests.notes.append(f"sorted the requests by {times.name}; ties keep the order of the file")
