"""Certificates as `prove` writes them: with packings, and with positions that are like others."""

import json
import random
from copy import deepcopy

import pytest
from helpers import ROOT, SAMPLES

from partlab import prove, verify

SCRIPT = str(ROOT / "examples" / "adversary.py")


def load(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


@pytest.fixture
def check(tmp_path):
    def check(records):
        (tmp_path / "edited").write_text("".join(json.dumps(record) + "\n" for record in records))
        return verify(tmp_path / "edited")

    return check


@pytest.mark.parametrize(("name", "value"), [("v1-packing", "3/2"), ("v2-strategy", "2")])
def test_the_samples_open(name, value):
    assert str(verify(SAMPLES / f"certificate-{name}.jsonl").value) == value


@pytest.mark.parametrize("reuse", [False, True])
def test_every_line_is_needed_and_the_value_cannot_be_raised(reuse, tmp_path, check):
    found = prove(SCRIPT, 3, 4, epsilon="1/4", reuse=reuse, certificate=tmp_path / "c")
    header, *lines = load(tmp_path / "c")
    assert check([header, *lines]).value == found.value
    assert any("like" in line for line in lines) == reuse
    assert not check([header | {"value": str(found.value * 101 / 100)}, *lines]).valid
    for index in range(len(lines)):
        # A copy of the start keeps the indices of the other lines as they are.
        edited = [*lines[:index], lines[0] if index else lines[1], *lines[index + 1 :]]
        assert not check([header, *edited]).valid


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        (lambda line, index: {"cost": line["cost"] - 1}, "too little is paid"),
        (lambda line, index: {"like": index}, "has a merge"),
        (lambda line, index: {"like": 10**6}, "has a merge"),
        (lambda line, index: {"like": 0}, "other pieces"),
        (lambda line, index: {"renaming": [0, 0]}, "each server once"),
        (lambda line, index: {"pieces": [[0, *p[1:]] for p in line["pieces"]]}, "overloads"),
    ],
)
def test_a_false_likeness_is_rejected(change, problem, check):
    header, *lines = load(SAMPLES / "certificate-v2-strategy.jsonl")
    index = next(i for i, line in enumerate(lines) if "like" in line)
    lines[index] |= change(lines[index], index)
    assert problem in check([header, *lines]).problem


def test_version_1_knows_no_likeness(check):
    header, *lines = load(SAMPLES / "certificate-v2-strategy.jsonl")
    assert not check([header | {"version": 1}, *lines]).valid


def test_a_packing_must_be_one(check):
    header, start, *lines = load(SAMPLES / "certificate-v1-packing.jsonl")
    at_home = [piece[0] for piece in start["pieces"]]  # which keeps the merged pieces apart
    for packing in at_home, [0] * 34, [0, 1], [2] * 34, None:
        assert '"packing"' in check([header, start | {"packing": packing}, *lines]).problem


def test_no_edit_proves_more_than_the_value_of_the_game(tmp_path, check):
    """At (2, 4, 5) that is 3. Lower costs make stronger claims, so they are the edits to try."""
    prove("optimal-adversary", 2, 4, epsilon="1/4", certificate=tmp_path / "c")
    header, *honest = load(tmp_path / "c")
    rng = random.Random(0)
    for _ in range(200):
        lines = deepcopy(honest)
        for line in rng.sample(lines, 3):
            line["cost"] = rng.randrange(line["cost"] + 3)
            if rng.random() < 0.5:
                line |= {"like": rng.randrange(len(lines)), "renaming": rng.sample([0, 1], 2)}
        forged = header | {"version": 2, "kind": "strategy", "value": "31/10"}
        assert not check([forged, *lines]).valid


def test_a_merge_with_too_many_replies_is_refused(check, monkeypatch):
    monkeypatch.setattr("partlab.checker.replies._MOST_WORK", 10**5)
    servers, k = 16, 64
    pieces = [[s, *(32 * (c == s) for c in range(servers))] for s in (0, 1)]
    for s in range(servers):
        pieces += [[s, *(int(c == s) for c in range(servers))]] * (32 if s < 2 else k)
    packing = [0, 0] + [1] * 64 + [piece[0] for piece in pieces[66:]]
    header = {"format": "partlab-certificate", "version": 1, "value": "1000"}
    header |= {"servers": servers, "k": k, "capacity": 72}
    line = {"pieces": pieces, "cost": 0, "merge": [0, 1], "packing": packing}
    assert "too many replies" in check([header, line]).problem
