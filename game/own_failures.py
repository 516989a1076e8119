"""Tell a failure of partlab's own code during a game from a player's."""

import traceback

from ..support.errors import InternalError, PartlabError
from ..support.libraries import is_library
from ..support.tracebacks import module_of


def is_own_failure(error: BaseException) -> bool:
    """Whether it arose in a solver, or in a built-in player with no user's code on the way.

    A user's wrong argument to a helper such as `make_room` fails before it reaches a solver.
    """
    if isinstance(error, PartlabError):
        return isinstance(error, InternalError)
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    folders = {".".join(module_of(frame).split(".")[:2]) for frame in frames}
    if "partlab.opt" in folders:
        return True
    by_user = any(not is_library(module_of(frame), frame.f_code.co_filename) for frame in frames)
    return not by_user and bool(folders & {"partlab.algorithms", "partlab.adversary"})


def internal_error(error: BaseException, step: int) -> InternalError:
    told = "".join(traceback.format_exception(error, limit=-3)).rstrip()
    return InternalError(
        f"partlab's own code failed at step {step}, and no player is to blame; please report "
        f"this, with the versions of partlab and scipy:\n{told}"
    )
