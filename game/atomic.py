"""Write a file whole or not at all."""

import gzip
import os
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import BinaryIO, Literal

from .errors import InputError

FilePath = str | os.PathLike[str]


def check_writable(path: FilePath) -> None:
    """Refuse a bad output path before the work, not after it."""
    target = Path(os.path.realpath(os.path.expanduser(path)))
    try:
        if target.exists() and not target.is_file():
            raise InputError(f"cannot write {path}: it is a folder or a device; name a file")
        if not target.parent.is_dir():
            raise InputError(f"cannot write {path}: its folder does not exist; create it first")
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: its folder is read-only; choose another")


def check_output(path: FilePath, kind: Literal["trace", "certificate"]) -> None:
    """Only an older file of the same kind is replaced, so a slip cannot cost a source file."""
    check_writable(path)
    target = Path(os.path.expanduser(path))
    if not target.exists():
        return
    try:
        with target.open("rb") as file:
            start = file.read(4096)
        if start.startswith(b"\x1f\x8b"):
            with gzip.open(target) as packed:
                start = packed.read(4096)
    except (OSError, EOFError, zlib.error):
        start = b"unreadable"
    line = start.partition(b"\n")[0]
    if start and not (line.startswith(b"{") and f'"partlab-{kind}"'.encode() in line):
        raise InputError(f"{path} exists and is not a {kind}; name another file, or delete it")


@contextmanager
def atomic_write(path: FilePath, overwrite: bool = True) -> Iterator[BinaryIO]:
    check_writable(path)
    target = Path(os.path.realpath(os.path.expanduser(path)))
    draft = target.with_name(f".partlab-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if not overwrite:
            target.touch(exist_ok=False)  # claims the name, or fails, in one step
        draft.replace(target)
    except FileExistsError:
        raise InputError(f"{path} exists already; choose another name") from None
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)


def write_lines(path: FilePath, lines: Iterable[str]) -> None:
    """Compressed if the name ends in .gz."""
    compress = os.fspath(path).endswith(".gz")
    with (
        atomic_write(path) as file,
        gzip.GzipFile("", "wb", 6, file, mtime=0) if compress else nullcontext(file) as out,
    ):
        for line in lines:
            out.write(f"{line}\n".encode())
