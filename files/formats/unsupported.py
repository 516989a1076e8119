"""Formats that we recognize but do not read. As edge lists they would give wrong numbers."""

import re

_BINARY = {
    rb"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
    rb"(?s).{257}ustar[\0 ]": "a tar archive; unpack it, and pass the file that you mean",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard; unpack it first",
    rb"7z\xbc\xaf": "a 7z archive; unpack it first",
    rb"Rar!\x1a": "a RAR archive; unpack it first",
    rb"PAR1\x15": "a Parquet file; export it as CSV",
    rb"ARROW1\0|FEA1\0": "an Arrow or Feather file; export it as CSV",
    rb"\x93NUMPY": "a NumPy array; save it as text, or pass the array to partlab.replay",
    rb"\x89HDF": "an HDF5 file; export it as CSV",
    rb"MATLAB \d\.\d MAT": "a MATLAB file; export it as Matrix Market or CSV",
    rb"\x80[\x02-\x05]": "a Python pickle; export it as CSV",
    rb"SQLite format 3": "an SQLite database; export the table as CSV",
    rb"RD[XA][23]\n|X\n\0\0\0[\x02\x03]": "R data; export it as CSV",
    rb"\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\n\r\r\n.\0": "a pcap capture; export its flows as CSV",
    rb"%PDF-": "a PDF document; export the table as CSV",
    rb"\{\\rtf": "an RTF document; save it as plain text",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the file itself with git lfs pull",
}
_HYPERGRAPH = "whose rows are sets of vertices, not edges"
# A name, its suffixes, and how its first line that is no comment begins.
_TEXT = [
    (f"an hMETIS hypergraph, {_HYPERGRAPH}", ".hgr .hmetis", ""),
    (f"a PaToH hypergraph, {_HYPERGRAPH}", ".patoh", ""),
    ("a DIMACS CNF formula", ".cnf .wcnf", r"(c\b.*\n)*p +w?cnf +\d"),
    ("Graphviz DOT", ".dot .gv", r'(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{'),
    ("a Mermaid diagram", ".mmd", r"(graph|flowchart) +(TD|TB|BT|LR|RL);?\s*\n.*--"),
    ("UCINET DL", ".dl", r"dl[\s,]+n[rc]?\s*=\s*\d"),
    ("GUESS GDF", ".gdf", r"nodedef>"),
    ("Netdraw VNA", ".vna", r"\*(node|tie) data"),
    ("a LEDA graph", ".lgr", r"LEDA\.GRAPH"),
    ("a Tulip graph", ".tlp", r"\(tlp\s"),
    ("Trivial Graph Format", ".tgf", ""),
    ("an LGL adjacency list", ".lgl", ""),
    ("an adjacency list", ".adjlist .multiline_adjlist", r"(Weighted)?AdjacencyGraph\s*\n"),
    ("graph6 or sparse6", ".g6 .s6 .d6", r">>(di)?(graph|sparse)6<<"),
    ("a Scotch graph", ".grf", ""),
    ("a Harwell-Boeing or Rutherford-Boeing matrix", ".hb .rb .rua .rsa .psa .pua", ""),
    ("a SteinLib STP file", ".stp", r"33D32945 "),
    ("a TSPLIB file", ".tsp .hcp", r"NAME ?:.*\n(COMMENT.*\n)*TYPE ?:"),
    ("an HTML page", "", r"<!doctype html|<html[\s>]"),
    ("XML, but neither GraphML nor GEXF", "", r"<\?xml\s"),
    ("JSON, but not a partlab trace", "", r"\[\s*[\[{]"),
]


def binary_format(data: bytes) -> str | None:
    """What the file is, and what to do about it."""
    return next((kind for magic, kind in _BINARY.items() if re.match(magic, data)), None)


def text_format(start: str, suffix: str) -> str | None:
    for name, suffixes, pattern in _TEXT:
        if suffix in suffixes.split() or (pattern and re.match(pattern, start, re.IGNORECASE)):
            return name
    return None
