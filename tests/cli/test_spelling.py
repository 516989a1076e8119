import ast

from helpers import LEVELS, ROOT, run

from partlab.cli.spelling import spelled


def test_a_legacy_console_keeps_the_meaning(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    assert "needs l >= 3" in run("duel", "greedy", "doubling", "-l", 2, "-k", 64).stderr
    table = run("score", "homing-randomized", "-l", 3, "-k", 8).stdout
    assert "~ marks the mean" in table
    assert "?" not in table


def test_every_sign_that_we_print_has_a_spelling():
    # These read people's files or write LaTeX, and so name many more characters.
    paths = (p for room in LEVELS.keys() - {"files"} for p in (ROOT / room).rglob("*.py"))
    nodes = (n for p in paths if p.name != "latex.py" for n in ast.walk(ast.parse(p.read_bytes())))
    docstrings, texts = set(), []
    for node in nodes:
        if isinstance(node, ast.Expr):
            docstrings.add(node.value)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            texts += [] if node in docstrings else [node.value]
    signs = {char for text in texts for char in text if char.isprintable() and not char.isascii()}
    assert {sign for sign in signs if "\\" in spelled(sign, "ascii")} == set()
    assert spelled("é漢", "cp1252") == "é\\u6f22"
