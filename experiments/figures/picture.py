"""A figure that shows itself in a notebook and saves itself whole."""

from __future__ import annotations

import io
import os
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...game.atomic import FilePath, atomic_write
from ...game.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Without dates, the same results give the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}


def format_of(path: FilePath) -> str:
    format = os.path.splitext(path)[1][1:].lower()
    if format not in _METADATA:
        raise InputError(f"cannot tell the format of {path}; end the name in .png, .pdf or .svg")
    return format


@dataclass(frozen=True)
class Picture:
    """`figure` is the matplotlib figure, to restyle before saving."""

    figure: Figure

    def save(self, path: FilePath) -> None:
        data = self._render(format_of(path))
        with atomic_write(path) as file:
            file.write(data)

    def _render(self, format: str) -> bytes:
        from matplotlib import rc_context

        data = io.BytesIO()
        # Publishers refuse the Type 3 fonts that matplotlib embeds by default.
        with rc_context({"pdf.fonttype": 42}), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            self.figure.savefig(data, format=format, dpi=130, metadata=_METADATA[format])
        return data.getvalue()

    def _repr_png_(self) -> bytes:
        return self._render("png")
