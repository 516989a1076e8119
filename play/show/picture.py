"""A figure that shows itself in a notebook and saves itself whole."""

from __future__ import annotations

import base64
import io
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...support.atomic import FilePath, atomic_write
from ...support.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Without dates, the same results give the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}


@contextmanager
def drawing() -> Iterator[None]:
    """Load matplotlib, and set aside the settings that would break a figure. Draw inside it."""
    # Jupyter names a backend that our environment may lack, and the import would then fail.
    backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:
        with suppress(ValueError):  # we need none, but the user's own plots may
            matplotlib.rcParams["backend"] = backend
    # Our labels are not TeX, and publishers refuse the Type 3 fonts that are the default.
    with matplotlib.rc_context({"text.usetex": False, "pdf.fonttype": 42}):
        yield


def image_source(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def format_of(path: FilePath) -> str:
    format = os.path.splitext(path)[1][1:].lower()
    if format not in _METADATA:
        raise InputError(f"cannot tell the format of {path}; end the name in .png, .pdf or .svg")
    return format


@dataclass(frozen=True)
class Picture:
    """A drawing. `figure` is the matplotlib figure, to restyle before saving."""

    figure: Figure

    def save(self, path: FilePath) -> None:
        data = self._render(format_of(path))
        with atomic_write(path) as file:
            file.write(data)

    def _render(self, format: str) -> bytes:
        data = io.BytesIO()
        with drawing(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            self.figure.savefig(data, format=format, dpi=130, metadata=_METADATA[format])
        return data.getvalue()

    def _html(self) -> str:
        return f'<img src="{image_source(self._render("png"))}" alt="A chart">'

    def _repr_png_(self) -> bytes:
        return self._render("png")
