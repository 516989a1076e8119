import re

import nbclient
import nbformat
import pytest
from helpers import ROOT

pytestmark = pytest.mark.parametrize(
    "path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem
)


def shown(notebook):
    """For each code cell, the kinds of rich data that it displays."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    kinds = [{kind for out in cell.outputs for kind in out.get("data", ())} for cell in cells]
    return [found - {"text/plain"} for found in kinds]


def test_notebooks_run_and_display_what_they_store(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    stored = shown(notebook)
    resources = {"metadata": {"path": str(tmp_path)}}
    nbclient.NotebookClient(notebook, timeout=300, resources=resources).execute()
    assert shown(notebook) == stored, "run make notebooks"


def test_notebooks_show_their_pictures_without_being_run(path):
    notebook = nbformat.read(path, as_version=4)
    assert any("image/png" in kinds for kinds in shown(notebook)), "run make notebooks"
    assert path.stat().st_size < 250_000
    text = re.sub(r'"image/png": ".*"', "", path.read_text("utf-8"))
    assert re.findall(r"/(?:tmp|home|root|work|var|Users)/\S*|\b[A-Z]:\\\\\S*", text) == []
