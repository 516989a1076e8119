"""The checker, with the file reader and the guard on HiGHS that it may not import itself."""

from ..checker.check import Unreadable, check
from ..checker.records import Verification
from ..files.text import read_text
from ..opt.guard import guarded
from ..support.atomic import FilePath
from ..support.errors import InputError


def verify(path: FilePath) -> Verification:
    """Check a trace (each step, its cost, and OPT), or a certificate from `solve` or `prove`."""
    text = read_text(path)
    try:
        return check(text.name, text.lines(), guarded)
    except Unreadable as error:
        raise InputError(str(error)) from None
