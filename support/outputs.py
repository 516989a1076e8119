"""Refuse, before the work begins, an output file whose writing would lose something."""

import gzip
import os
import re
import zlib
from collections.abc import Iterable
from typing import NamedTuple

from .atomic import FilePath, check_writable
from .errors import InputError

_START = 4096  # bytes


class FileKind(NamedTuple):
    """What is written, and a pattern for the start of the older files that it may replace."""

    name: str
    start: bytes = b""


def check_outputs(
    *outputs: tuple[FilePath | None, FileKind], inputs: Iterable[object] = ()
) -> None:
    """Each path must be writable, and be no input, no other output and no file of another kind.

    Outputs that are None, and inputs that are no path, are passed over.
    """
    read = [path for path in inputs if isinstance(path, str | os.PathLike)]
    asked = [(path, kind) for path, kind in outputs if path is not None]
    for index, (path, kind) in enumerate(asked):
        check_writable(path)
        for other in read:
            if _same_file(path, other):
                raise InputError(
                    f"the {kind.name} would overwrite the input {other}; name another file"
                )
        for other, other_kind in asked[:index]:
            if _same_file(path, other):
                raise InputError(
                    f"one {other_kind.name} and one {kind.name} would both be written to {path}; "
                    "name two files"
                )
        if (start := _start(path)) and not re.match(kind.start, start):
            raise InputError(
                f"{path} exists and is not a {kind.name}; name another file, or delete it"
            )


def _same_file(first: FilePath, second: FilePath) -> bool:
    a, b = (os.path.realpath(os.path.expanduser(path)) for path in (first, second))
    return a == b or (os.path.exists(a) and os.path.exists(b) and os.path.samefile(a, b))


def _start(path: FilePath) -> bytes:
    try:
        with open(os.path.expanduser(path), "rb") as file:
            if not (start := file.read(_START)).startswith(b"\x1f\x8b"):
                return start
        with gzip.open(os.path.expanduser(path)) as unpacked:
            return unpacked.read(_START)
    except FileNotFoundError:
        return b""
    except (OSError, EOFError, zlib.error):
        return b"unreadable"
