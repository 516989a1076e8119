"""The architecture of docs/development.md, read from the imports themselves, late ones too."""

import ast
import importlib
import traceback
from collections import Counter
from functools import cache
from importlib.util import resolve_name

import networkx as nx
import pytest
from helpers import LEVELS, ROOT

SOURCES = {
    path.relative_to(ROOT).as_posix(): path.read_text()
    for folder in LEVELS
    for path in (ROOT / folder).rglob("*.py")
}
INSIDE_EXPERIMENTS = ["__init__.py", "measure", "proofs", "search", "sweeps", "claims", "reports"]


def module_of(file):
    parts = ["partlab", *file.removeprefix("api/").removesuffix(".py").split("/")]
    return ".".join(parts).removesuffix(".__init__")


@cache
def nodes_of(text):
    return list(ast.walk(ast.parse(text)))


def imported(file, text, modules):
    """(module, whether it was named relatively) for each import of ours."""
    package = module_of(file) if "__init__" in file else module_of(file).rpartition(".")[0]
    for node in nodes_of(text):
        if isinstance(node, ast.Import):
            yield from ((alias.name, False) for alias in node.names if alias.name in modules)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names if base in modules else ():
                name = f"{base}.{alias.name}"
                yield name if name in modules else base, node.level > 0


def room(file):
    """Its place in the order inside experiments/. A new folder has none, and must be given one."""
    return INSIDE_EXPERIMENTS.index(file.split("/")[1])


def faults(sources):
    modules = {module_of(file): file for file in sources}
    graph, found = nx.DiGraph(), set()
    for file, text in sources.items():
        for module, relative in imported(file, text, modules):
            target = modules[module]
            if (file, target) == ("api/__main__.py", "cli/app.py"):  # `python -m partlab`
                continue
            graph.add_edge(file, target)
            here, there = file.split("/")[0], target.split("/")[0]
            if here != there and LEVELS[there] >= LEVELS[here]:
                found.add(f"{here} imports {there}")
            if here == there == "experiments" and room(target) > room(file):
                found.add(f"{file.split('/')[1]} imports {target.split('/')[1]}")
            if not relative and (here, module) != ("cli", "partlab"):
                found.add(f"{file} imports {module} by its full name")
    circles = (sorted(files) for files in nx.strongly_connected_components(graph))
    return found | {f"circle: {' '.join(files)}" for files in circles if len(files) > 1}


def test_imports_run_one_way():
    assert faults(SOURCES) == set()


@pytest.mark.parametrize(
    ("file", "line", "fault"),
    [
        ("game/errors.py", "from .trace import Trace", "circle: game/board.py"),
        ("game/piece.py", "from ..opt import highs", "game imports opt"),
        ("support/alarm.py", "from ..game import rules", "support imports game"),
        ("experiments/measure/means.py", "from ..sweeps import jobs", "measure imports sweeps"),
        ("adversary/yao.py", "from .. import algorithms", "adversary imports algorithms"),
        ("checker/bounds.py", "from ..game.limits import MAX_VERTICES", "checker imports game"),
        ("play/ratios.py", "import partlab.game.rules", "by its full name"),
    ],
)
def test_a_late_import_against_the_rules_is_caught(file, line, fault):
    changed = {**SOURCES, file: f"{SOURCES[file]}\ndef late():\n    {line}\n"}
    assert any(fault in found for found in faults(changed))


def test_only_the_command_line_prints():
    for file, text in SOURCES.items():
        names = {node.id for node in nodes_of(text) if isinstance(node, ast.Name)}
        assert file.startswith("cli/") or "print" not in names, file


def test_one_place_starts_a_game_and_no_class_name_is_used_twice():
    classes, referees = Counter(), set()
    for file, text in SOURCES.items():
        for node in nodes_of(text):
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                classes[node.name] += 1
            if isinstance(node, ast.Call) and ast.unparse(node.func).lower().endswith("referee"):
                referees.add(file)
    assert referees == {"play/games.py"}
    assert [name for name, count in classes.items() if count > 1] == []


def test_tracebacks_name_the_files_of_the_checkout():
    with pytest.raises(AttributeError) as raised:
        importlib.import_module("partlab.algorithms.greedy").Greedy().serve(None, None, None)
    assert traceback.extract_tb(raised.tb)[-1].filename == str(ROOT / "algorithms" / "greedy.py")
