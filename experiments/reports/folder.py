"""The files of a report: writing them, clearing outdated ones, and keeping a copy."""

from itertools import count
from pathlib import Path

from ...play.show.picture import Picture, image_source
from ...support.atomic import atomic_write
from ..sweeps.sources import digest
from .tables import Table

_MANIFEST, _STAMP = ".written", ".stamp"


class Folder:
    """A report's folder. It lists what is written, so that the next report leaves nothing old."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.names: list[str] = []

    def write(self, name: str, content: str | bytes) -> None:
        (self.path / name).parent.mkdir(parents=True, exist_ok=True)
        with atomic_write(self.path / name) as file:
            file.write(content.encode(errors="replace") if isinstance(content, str) else content)
        self.names.append(name)

    def table(self, name: str, table: Table) -> Table:
        if table.rows:
            self.write(f"tables/{name}.csv", table.csv())
            self.write(f"tables/{name}.tex", table.latex())
        return table

    def figure(self, name: str, picture: Picture) -> str:
        """Gives it as the source of an image."""
        self.write(f"figures/{name}.png", png := picture._render("png"))
        self.write(f"figures/{name}.pdf", picture._render("pdf"))
        return image_source(png)

    def is_current(self, inputs: str) -> bool:
        """Whether the last report came from these `inputs`, and its files are as it left them."""
        stamp = self.path / _STAMP
        return stamp.is_file() and stamp.read_bytes() == self._stamp(inputs)

    def finish(self, inputs: str) -> None:
        for name in _written(self.path).difference(self.names):
            (self.path / name).unlink(missing_ok=True)
        self.write(_MANIFEST, "\n".join(self.names))
        self.write(_STAMP, self._stamp(inputs))

    def _stamp(self, inputs: str) -> bytes:
        return (
            inputs + digest([self.path / name for name in sorted(_written(self.path))])
        ).encode()


def _written(path: Path) -> set[str]:
    """The files that the latest report wrote, and that are still there."""
    manifest = path / _MANIFEST
    listed = set(manifest.read_text().split()) if manifest.exists() else set()
    present = (file for file in (*path.glob("*"), *path.glob("[ft]*/*")) if file.is_file())
    return listed & {file.relative_to(path).as_posix() for file in present}


def keep_copy(path: Path) -> Path | None:
    """Copy the folder's report to earlier-1/, or the next free number. Gives the copy's page."""
    names, page = _written(path), "report.html"
    if page not in names:
        return None
    copies = (path / f"earlier-{number}" for number in count(1))
    content = (path / page).read_bytes()
    copy = next(
        c
        for c in copies
        if not c.exists() or ((c / page).is_file() and (c / page).read_bytes() == content)
    )
    folder = Folder(copy)
    for name in sorted(names):
        folder.write(name, (path / name).read_bytes())
    return copy / page
