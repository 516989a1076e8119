"""A file as lines of text, whatever its encoding and line ends."""

import codecs
import io
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..game.limits import MAX_LINE_BYTES
from ..support.atomic import FilePath
from ..support.errors import InputError
from ..support.values import shown
from .compression import read_bytes
from .formats.unsupported import binary_format

_CHUNK = 2**20
# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_XML_ENCODING = re.compile(
    rb"""<\?xml [^>]{0,40}encoding=["']((?!utf)[\w-]{1,30})""", re.IGNORECASE
)


@dataclass(frozen=True)
class Text:
    """A text file's bytes and encoding. `suffix` is that of the decompressed file, lower-cased."""

    name: str
    data: bytes
    encoding: str
    guessed: bool = False
    suffix: str = ""

    def lines(self) -> Iterator[str]:
        """The lines, whichever of LF, CRLF and CR ends them."""
        lines = io.TextIOWrapper(io.BytesIO(self.data), self.encoding)
        # Joined files have marks in the middle, and DOS tools end a file with Ctrl-Z.
        if self.data.isascii() and b"\x1a" not in self.data:
            return lines
        return (line.replace("\ufeff", "").replace("\x1a", "") for line in lines)

    def check_line_lengths(self) -> None:
        """For formats whose lines do not grow with the graph."""
        data, start = self.data, 0
        while len(data) - start > MAX_LINE_BYTES:
            end = max(data.rfind(mark, start, start + MAX_LINE_BYTES + 1) for mark in b"\n\r")
            if end < 0:
                raise self.error(
                    1 + max(data.count(mark, 0, start) for mark in b"\n\r"),
                    f"this line is longer than the limit of {MAX_LINE_BYTES:,} bytes; "
                    "put each row on a line of its own, and leave out very long cells",
                )
            start = end + 1

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {problem}")


def read_text(path: FilePath, encoding: str | None = None) -> Text:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file; got a {type(path).__name__}")
    name = os.fspath(path)
    if "\0" in name:
        raise InputError(f"cannot read {name!r}: no path holds a null character")
    data, inner_name = read_bytes(name)
    if kind := binary_format(data):
        raise InputError(f"{name} is {kind}")
    suffix = os.path.splitext(inner_name)[1].lower()
    marked = next((codec for mark, codec in _MARKS.items() if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    if known is None and b"\0" in data:
        raise InputError(f"{name} is not a text file; export the edges as CSV")
    if known is None and (declared := _XML_ENCODING.match(data)):
        # An editor may have saved it as UTF-8 since, which other encodings hardly ever pass for.
        known = declared[1].decode() if _first_bad_line(data, "utf-8") else None
    for codec in [known] if known else ["utf-8", "cp1252", "latin-1"]:
        bad_line = _first_bad_line(data, codec)
        if bad_line is None:
            return Text(name, data, codec, not known and codec != "utf-8", suffix)
    raise InputError(
        f"{name}, line {bad_line}: this is not valid {known}; save the file as UTF-8, "
        "or name its encoding with --encoding"
    )


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits, separators and line ends leave a zero in every other byte."""
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > min(len(data), 4096) // 8 and 4 * min(even, odd) < max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _first_bad_line(data: bytes, codec: str) -> int | None:
    try:
        reader = io.TextIOWrapper(io.BytesIO(data), codec)
    except (LookupError, TypeError, ValueError):
        raise InputError(f"there is no encoding {shown(codec)}; try utf-8 or cp1252") from None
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
