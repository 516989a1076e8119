"""Write a certificate (docs/formats.md)."""

import json
from collections.abc import Iterable
from fractions import Fraction
from itertools import chain
from typing import Any

from ...game.rules import Rules
from ...support.atomic import FilePath, write_lines
from ...support.outputs import FileKind
from ...support.version import __version__

CERTIFICATE = FileKind("certificate", rb'\{.*"partlab-(general-)?certificate"')


def write_certificate(
    path: FilePath,
    rules: Rules,
    value: Fraction,
    records: Iterable[dict[str, Any]],
    kind: str | None = None,
    about: dict[str, Any] | None = None,
) -> None:
    """Without a `kind` it is of version 1, which holds any strategy made of merges alone."""
    version = {"version": 2, "kind": kind} if kind else {"version": 1}
    header = {"format": "partlab-certificate", **version, "partlab": __version__, **(about or {})}
    header |= {"servers": rules.servers, "k": rules.k, "capacity": rules.capacity}
    write_lines(path, map(json.dumps, chain([{**header, "value": str(value)}], records)))
