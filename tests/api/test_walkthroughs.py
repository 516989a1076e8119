"""What game.md and paper.md say of their games is what happens in them."""

import re
import runpy
from fractions import Fraction

import pytest
from helpers import ROOT

from partlab.algorithms.ilp.constants import derived

script = runpy.run_path(str(ROOT / "benchmarks" / "walkthroughs.py"))


def missing(page, *phrases):
    text = " ".join((ROOT / "docs" / page).read_text().split())
    return [phrase for phrase in phrases if phrase not in text]


def place(moment, vertex):
    return script["places"](moment.servers)[vertex]


def size(moment, vertex):
    return next(len(piece) for held in moment.servers for piece in held if vertex in piece)


def test_the_tiny_game():
    (_, first, second), result = script["tiny"]()
    opt = script["hindsight"](second, result)
    (v,), (a, b), (x, y) = first.moved, sorted(second.moved), sorted(opt.moved)
    assert not missing(
        "game.md",
        f"moves vertex {v} to server {place(first, v)}, and pays 1",
        f"moves vertices {a} and {b} to server {place(second, a)}, and pays 2",
        f"moved vertex {x} to server {place(opt, x)} and vertex {y} to server {place(opt, y)}",
    )


def test_the_chase():
    after, result = script["chase"]()
    cost = [len(moment.moved) for moment in after]
    host = [place(moment, 0) for moment in after]
    first = next(step for step, moment in enumerate(after) if "extraordinary" in moment.notes)
    a, b, c = [step for step in range(1, len(after)) if host[step] != host[step - 1]]
    (evicted,) = after[first].moved - {9}
    opt = script["hindsight"](after[-1], result)
    assert not missing(
        "paper.md",
        f"After step 2 the mixed piece has {size(after[2], 0)} vertices",
        f"server 0 has a {after[2].notes[0].replace('room', 'room of')}",
        f"In step {first} the piece grows to {size(after[first], 0)} vertices",
        f"sends vertex {evicted} into the room of server {place(after[first], evicted)}",
        f"the mixed piece, which has {size(after[a], 0)}",
        f"In step {a} the piece of color 0 reaches {size(after[a], 2)} vertices",
        f"So server {host[a]} becomes extraordinary",
        f"This one step costs {cost[a]}",
        f"{a}, {b} and {c}. The mixed piece is driven",
        f"to servers {host[a]}, {host[b]} and {host[c]}",
        f"straight to server {place(opt, 0)}",
        f"at a cost of {len(opt.moved)}",
    )
    assert sum(cost[:6]) + cost[a] + cost[b] + cost[c] == result.cost  # all other steps are free
    for moment, server in zip(after[first:], host[first:], strict=True):
        assert [s for s, note in enumerate(moment.notes) if note == "extraordinary"] == [server]


def test_the_table_of_constants():
    rows = re.findall(r"^\|((?: [\d,]+ \|){6})$", (ROOT / "docs" / "paper.md").read_text(), re.M)
    assert rows
    for row in rows:
        k, *rest = map(int, row.replace(",", "").replace("|", "").split())
        c = derived(k, Fraction(1, 8))
        assert rest == [k + k // 8, c.t, c.f, c.g, c.reservable]


@pytest.mark.parametrize(("name", "least"), [("t", 1), ("f", 0)])
def test_where_a_constant_first_rises(name, least):
    k = next(k for k in range(1, 2000) if getattr(derived(k, Fraction(1, 8)), name) > least)
    assert not missing("paper.md", f"Below k = {k:,}, {name} is {least}")
