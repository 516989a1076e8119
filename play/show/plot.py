"""`plot`: the picture of one game. matplotlib loads only when it is called."""

from ...game.general.trace import GeneralTrace
from ...game.trace import Trace
from ...support.atomic import FilePath
from ...support.outputs import FileKind, check_outputs
from ..results import Result
from .picture import Picture, drawing, format_of
from .story import show


def plot(trace: Trace | Result | FilePath, out: FilePath | None = None) -> Picture:
    """Picture one game, and save it to `out` (.png, .pdf or .svg) if that is given.

    In the learning model it shows up to 256 servers, and in the general model the cost over time.
    """
    if out is not None:
        format_of(out)
    check_outputs((out, FileKind("picture")), inputs=[trace])
    trace = show(trace).trace  # which refuses a damaged one
    with drawing():
        from .costs import costs_picture
        from .timeline import game_picture

        picture = costs_picture([trace]) if isinstance(trace, GeneralTrace) else game_picture(trace)
    if out is not None:
        picture.save(out)
    return picture
