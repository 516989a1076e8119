"""`plot`: the picture of one game. matplotlib loads only when it is called."""

from ...files.text import read_text
from ...files.traces import load_trace
from ...game.atomic import FilePath, check_writable
from ...game.trace import Trace
from ...play.results import Result
from .picture import Picture, drawing, format_of


def plot(trace: Trace | Result | FilePath, out: FilePath | None = None) -> Picture:
    """Picture one game, and save it to `out` (.png, .pdf or .svg) if that is given."""
    if out is not None:
        format_of(out)
        check_writable(out)
    trace = trace.trace if isinstance(trace, Result) else trace
    trace = trace if isinstance(trace, Trace) else load_trace(read_text(trace))
    with drawing():
        from .timeline import game_picture

        picture = game_picture(trace)
    if out is not None:
        picture.save(out)
    return picture
