"""Turn a file, however it was saved, into lines of text."""

import codecs
import gzip
import io
import os
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

from ..game.atomic import FilePath
from ..game.errors import InputError
from ..game.limits import MAX_FILE_BYTES

_CHUNK = 2**20
# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or an Excel workbook; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
    b"\xfd7zXZ": "compressed with xz; unpack it, or use gzip",
    b"BZh91AY": "compressed with bzip2; unpack it, or use gzip",
}


@dataclass(frozen=True)
class Text:
    name: str
    data: bytes
    encoding: str
    guessed: bool = False

    def lines(self) -> Iterator[str]:
        """The lines, whichever of LF, CRLF and CR ends them."""
        lines = io.TextIOWrapper(io.BytesIO(self.data), self.encoding)
        # Joined files have marks in the middle, and DOS tools end a file with Ctrl-Z.
        if self.data.isascii() and b"\x1a" not in self.data:
            return lines
        return (line.replace("\ufeff", "").replace("\x1a", "") for line in lines)

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {problem}")


def read_text(path: FilePath, encoding: str | None = None) -> Text:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file; got a {type(path).__name__}")
    name = os.fspath(path)
    data = _read_bytes(name)
    for magic, kind in _NOT_TEXT.items():
        if data.startswith(magic):
            raise InputError(f"{name} is {kind}")
    marked = next((codec for mark, codec in _MARKS.items() if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    if known is None and b"\0" in data:
        raise InputError(f"{name} is not a text file; export the edges as CSV")
    for codec in [known] if known else ["utf-8", "cp1252", "latin-1"]:
        bad_line = _first_bad_line(data, codec)
        if bad_line is None:
            return Text(name, data, codec, guessed=not known and codec != "utf-8")
    raise InputError(
        f"{name}, line {bad_line}: this is not valid {known}; save the file as UTF-8, "
        "or name its encoding with --encoding"
    )


def _read_bytes(name: str) -> bytes:
    too_large = InputError(
        f"{name} holds more than the limit of {MAX_FILE_BYTES // 2**20:,} MiB; pass a part of it"
    )
    try:
        with open(os.path.expanduser(name), "rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_FILE_BYTES:
                raise too_large
            source = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            data = io.BytesIO()
            while chunk := source.read(_CHUNK):
                data.write(chunk)
                if data.tell() > MAX_FILE_BYTES:
                    raise too_large
            return data.getvalue()
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{name} is a damaged or incomplete gzip file; fetch it again") from None
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}; check the path") from None


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits, separators and line ends leave a zero in every other byte."""
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > min(len(data), 4096) // 8 and 4 * min(even, odd) < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _first_bad_line(data: bytes, codec: str) -> int | None:
    try:
        reader = io.TextIOWrapper(io.BytesIO(data), codec)
    except LookupError:
        raise InputError(f"there is no encoding {codec!r}; try utf-8 or cp1252") from None
    try:
        while reader.read(_CHUNK):
            pass
    except UnicodeError:
        try:
            lossy = data.decode(codec, "replace")
        except UnicodeError:
            return 1
        return lossy.count("\n", 0, lossy.find("\ufffd")) + 1
    return None
