"""Run the notebooks that are named, or else all, and store their outputs: `make notebooks`."""

import io
import re
import sys
import tempfile
from base64 import b64decode, b64encode
from pathlib import Path

import nbclient
import nbformat
from PIL import Image

EMBEDDED = re.compile(r"(?<=data:image/png;base64,)[\w+/=]+")


def shrunk(png):
    """With a palette of 256 colors, a picture takes far less space."""
    out = io.BytesIO()
    Image.open(io.BytesIO(b64decode(png))).convert("RGB").quantize().save(out, "png", optimize=True)
    return b64encode(out.getvalue()).decode()


for path in sys.argv[1:] or sorted(Path(__file__).parent.glob("*.ipynb")):
    notebook = nbformat.read(path, as_version=4)
    with tempfile.TemporaryDirectory() as folder:
        resources = {"metadata": {"path": folder}}
        nbclient.NotebookClient(notebook, resources=resources, record_timing=False).execute()
    # Versions, warnings and the plain form of a table can tell of this machine and its paths.
    notebook.metadata.language_info = {"name": "python"}
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        cell.outputs = [out for out in cell.outputs if out.get("name") != "stderr"]
        for data in (out.data for out in cell.outputs if "data" in out):
            if "text/html" in data:
                data.pop("text/plain", None)
                data["text/html"] = EMBEDDED.sub(lambda png: shrunk(png[0]), data["text/html"])
            if "image/png" in data:
                data["image/png"] = shrunk(data["image/png"])
    nbformat.write(notebook, path)
