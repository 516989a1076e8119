"""`plot`: the picture of one game. matplotlib loads only when it is called."""

from ...game.atomic import FilePath, check_writable
from ...game.trace import Trace
from ...play.results import Result
from ..story.story import trace_of
from .picture import Picture, drawing, format_of


def plot(trace: Trace | Result | FilePath, out: FilePath | None = None) -> Picture:
    """Picture one game, and save it to `out` (.png, .pdf or .svg) if that is given."""
    if out is not None:
        format_of(out)
        check_writable(out)
    trace = trace_of(trace)
    with drawing():
        from .timeline import game_picture

        picture = game_picture(trace)
    if out is not None:
        picture.save(out)
    return picture
