"""A file's bytes, decompressed if need be, and never more than the limit."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from typing import IO

from ..game.limits import MAX_FILE_BYTES
from ..support.errors import InputError

_CHUNK = 2**20
_MAGIC = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<xz>\xfd7zXZ)|(?P<zip>PK\x03\x04|PK\x05\x06)"
    rb"|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P))"
)
_STREAMS = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
_SYSTEM_FILE_OR_FOLDER = re.compile(r"^__MACOSX/|(^|/)(\.DS_Store|\._[^/]*|Thumbs\.db|)$")
_READ_ERRORS = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)


def read_bytes(name: str) -> tuple[bytes, str]:
    """The content, and the name that it has once decompressed."""
    try:
        with open(os.path.expanduser(name), "rb") as file:
            data = _read_all(name, file, os.fstat(file.fileno()).st_size)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}; check the path") from None
    inner = re.sub(r"(?i)\.(gz|bz2|xz)$", "", name)
    if not (magic := _MAGIC.match(data)):
        return data, inner
    kind = str(magic.lastgroup)
    try:
        if kind == "zip":
            data, inner = _unzip(name, data)
        else:
            data = _read_all(name, _STREAMS[kind](io.BytesIO(data)))  # type: ignore[operator]
    except InputError:
        raise
    except _READ_ERRORS:
        raise InputError(f"{name} is a damaged or incomplete {kind} file; fetch it again") from None
    if _MAGIC.match(data):
        raise InputError(f"{name} holds another archive or a workbook; unpack it first")
    return data, inner


def _read_all(name: str, file: IO[bytes], declared: int = 0) -> bytes:
    data = io.BytesIO()
    while max(declared, data.tell()) <= MAX_FILE_BYTES:
        if not data.write(file.read(_CHUNK)):
            return data.getvalue()
    raise InputError(
        f"{name} holds more than the limit of {MAX_FILE_BYTES // 2**20:,} MiB; pass a part of it"
    )


def _unzip(name: str, data: bytes) -> tuple[bytes, str]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            files = [f for f in archive.infolist() if not _SYSTEM_FILE_OR_FOLDER.search(f.filename)]
            names = [file.filename for file in files]
            if "[Content_Types].xml" in names or "content.xml" in names:
                raise InputError(
                    f"{name} is an Excel workbook or another office document; save the sheet as CSV"
                )
            if len(files) != 1:
                listed = f" ({', '.join(names[:5])}{', …' if names[5:] else ''})" if names else ""
                raise InputError(
                    f"{name} is a zip archive of {len(files):,} files{listed}; "
                    "unpack it, and pass the one that you mean"
                )
            return _read_all(name, archive.open(files[0]), files[0].file_size), names[0]
    except RuntimeError:  # zipfile's word for both
        raise InputError(
            f"{name} is a zip archive with a password or an unknown compression; unpack it first"
        ) from None
