import json
from copy import deepcopy

import pytest
from helpers import SAMPLES
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from partlab import solve, verify
from partlab.checker.check import Unreadable, check
from partlab.cli.app import app

SAMPLE = SAMPLES / "general-certificate-v1.jsonl"


def records_of(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def problem(records):
    return check("c", map(json.dumps, records)).problem


def changed(records, path, value):
    records = inner = deepcopy(records)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return records


def paths(value, start=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*start, key)
            yield from paths(value[key], (*start, key))


GOOD = records_of(SAMPLE)


@pytest.fixture(scope="module")
def ring(tmp_path_factory):
    path = tmp_path_factory.mktemp("ring") / "ring.jsonl"
    solve(3, 2, alpha=1, graph="ring", certificate=path)
    return path


def test_the_sample_proves_both_ends():
    found = verify(SAMPLE)
    assert (str(found.value), str(found.upper), found.order) == ("5/2", "5/2", "move-first")


def test_every_changed_number_in_a_table_is_rejected():
    places = [p for p in paths(GOOD) if len(p) == 3 and p[1] in ("potential", "credit", "work")]
    assert {key for _, key, _ in places} == {"potential", "credit", "work"}
    for line, key, index in places:
        for step in -1, 1:
            assert problem(changed(GOOD, (line, key, index), GOOD[line][key][index] + step))


def test_a_missing_request_or_line_is_rejected():
    for line in range(1, len(GOOD)):
        assert problem(GOOD[:line] + GOOD[line + 1 :])
        assert "each of the 6" in problem(changed(GOOD, (line, "next"), GOOD[line]["next"][1:]))
        for r in range(6):
            assert "every request" in problem(changed(GOOD, (line, "next", r), None))


@pytest.mark.parametrize(
    ("key", "value", "why"),
    [
        ("lower", "251/100", "credit does not fit"),
        ("upper", "249/100", "potential does not fit"),
        ("order", "pay-first", "does not fit"),
        ("alpha", 2, "another work function"),
        ("capacity", 3, "each legal placement"),
        ("capacity", 4, "has the ratio 1"),
        ("servers", 2**20, "too large"),
        ("placements", [[0, 0, 1, 1], [1, 1, 0, 0], [0, 1, 0, 1]], "each legal placement"),
        ("renamings", [[0, 0, 1, 2]], "orders of the vertices"),
    ],
)
def test_a_changed_header_is_rejected(key, value, why):
    assert why in problem(changed(GOOD, (0, key), value))


def test_the_adversary_cannot_win_by_stalling():
    """Its sums are right for any ratio: it requests the joined pair, and nobody ever pays."""
    header = {**GOOD[0], "lower": "1000", "upper": None, "graph": [[0, 1]]}
    header["renamings"] = [[0, 1, 2, 3]]
    line = {"work": [0, 2, 2], "next": [[0, 0]], "requests": [0, 0, 0], "credit": [0, 0, 0]}
    assert "stalls" in problem([header, line])


def test_a_bound_needs_its_witness():
    assert "strategy is missing" in problem(GOOD[:1])
    assert "potential is missing" in problem([{**GOOD[0], "lower": "1"}])
    plays = [i for i, record in enumerate(GOOD) if "requests" in record]
    bare = [{k: v for k, v in record.items() if k not in ("requests", "credit")} for record in GOOD]
    assert "strategy is missing" in problem(bare)
    assert "does not go on" in problem(changed(bare, plays[:1], GOOD[plays[0]]))


def test_a_graph_gives_no_upper_bound_on_the_full_game(ring):
    header, *lines = records_of(ring)
    assert "proves no" in problem([{**header, "upper": "10/3"}, *lines])
    assert problem([{**header, "upper": "10/3", "upper_on_graph": None, "graph": None}, *lines])
    assert "onto itself" in problem([{**header, "renamings": [[1, 0, 2, 3, 4, 5]]}, *lines])
    said = " ".join(CliRunner().invoke(app, ["verify", str(ring)]).output.split())
    assert "at least 10/3 upper bound none is established" in said
    assert "at most 10/3 if no other pair is requested" in said


JUNK = [None, True, -1, 0, 1, 5, 2**31, 10**300, 1.0, "1/0", "9", [], [[]], [0, 0], [9, 0], {}]


@given(st.lists(st.tuples(st.sampled_from(list(paths(GOOD))), st.sampled_from(JUNK)), max_size=1))
def test_a_damaged_file_gets_a_verdict_and_never_a_false_one(damage):
    records = changed(GOOD, *damage[0]) if damage else GOOD
    try:
        found = check("c", map(json.dumps, records))
    except Unreadable:
        return
    assert not found.valid or found.value <= 2.5 <= (found.upper or 3)
