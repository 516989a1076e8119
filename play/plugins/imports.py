"""Read from a Python file, without running it, which modules it imports."""

import ast
import symtable
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

_UNREADABLE = SyntaxError, ValueError, OSError, RecursionError  # loading reports these


def source_of(path: Path) -> bytes:
    source = path.read_bytes()
    if source[:2] in (b"\xff\xfe", b"\xfe\xff"):  # as Windows PowerShell saves it
        return source.decode("utf-16", "replace").encode()
    return source


def imported(path: Path) -> dict[str, set[str]]:
    """The top-level modules that it imports, early or late, each with the names that it uses."""
    with suppress(*_UNREADABLE):
        return _imported(source_of(path)) if path.suffix == ".py" else {}
    return {}


@lru_cache(maxsize=256)  # a search loads one player thousands of times
def _imported(source: bytes) -> dict[str, set[str]]:
    nodes = list(ast.walk(ast.parse(source)))
    attributes: dict[str, set[str]] = {}
    for node in nodes:
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            attributes.setdefault(node.value.id, set()).add(node.attr)
    found: dict[str, set[str]] = {}
    for node in nodes:
        if isinstance(node, ast.Import):
            for alias in node.names:
                top = alias.name.partition(".")[0]
                found.setdefault(top, set()).update(attributes.get(alias.asname or top, ()))
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            used = found.setdefault(node.module.partition(".")[0], set())
            used.update(alias.name for alias in node.names)
    return found


def may_provide(path: Path, names: set[str]) -> bool:
    """Whether code that takes these names from a module could mean this file or package."""
    if path.suffix != ".py" or not names or "*" in names:
        return True
    with suppress(*_UNREADABLE):
        table = symtable.symtable(source_of(path).decode(errors="replace"), str(path), "exec")
        own = (s for s in table.get_symbols() if s.is_assigned() or s.get_name() != path.stem)
        return any(s.get_name() in names and (s.is_assigned() or s.is_imported()) for s in own)
    return False
