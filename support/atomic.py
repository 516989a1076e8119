"""Write a file whole or not at all."""

import gzip
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import BinaryIO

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
