"""Show a plug-in's exception with the user's own frames."""

import traceback
from types import FrameType

_DEEPEST = 30


def module_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__", ""))


def user_frames(error: BaseException) -> str:
    own = [
        (frame, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if module_of(frame).partition(".")[0] not in ("partlab", "importlib")
    ]
    return "".join(traceback.StackSummary.extract(iter(own[-_DEEPEST:])).format())


def user_traceback(error: BaseException) -> str:
    return (user_frames(error) + "".join(traceback.format_exception_only(error))).rstrip()
