import json
import re
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import permutations, product

import pytest
from helpers import SAMPLES
from plain_randomized import distance, pieces_after, placements

from partlab import InputError, verify
from partlab.checker import distributions


def records():
    return list(map(json.loads, (SAMPLES / "certificate-v2.jsonl").read_text().splitlines()))


def check(tmp_path, edited):
    (tmp_path / "c.jsonl").write_text("".join(json.dumps(record) + "\n" for record in edited))
    return verify(tmp_path / "c.jsonl")


def plain_response(header, *lines):
    """Name the vertices in every possible way, and try every legal placement at every step."""
    servers, k, capacity = header["servers"], header["k"], header["capacity"]
    home, weights, opt = tuple(v // k for v in range(servers * k)), Counter(), 0
    colors = [list(permutations(range(c * k, c * k + k))) for c in range(servers)]
    for line, orders in product(lines, product(*colors)):
        singles, made = list(map(iter, orders)), ()
        for merge in line["merges"]:
            a, b = ({next(singles[n])} if n < servers else made[n - servers] for n in merge)
            made += (frozenset(a | b),)
            weights[made] += Fraction(line["probability"])
        packings = placements(servers, k, pieces_after(servers * k, made))
        opt += Fraction(line["probability"]) * min(distance(home, q) for q in packings)
    following = {}
    for made in weights:
        following.setdefault(made[:-1], []).append(made)

    @cache
    def to_pay(made, p):
        return sum(
            min(
                weights[after] * distance(p, q) + to_pay(after, q)
                for q in placements(servers, capacity, pieces_after(servers * k, after))
            )
            for after in following.get(made, ())
        )

    return to_pay((), home) / opt


def test_the_version_2_certificate_opens():
    found = verify(SAMPLES / "certificate-v2.jsonl")
    assert (found.value, found.randomized, found.inputs) == (Fraction(305, 102), True, 6)
    assert not verify(SAMPLES / "certificate-v1.jsonl").randomized


@pytest.mark.parametrize(
    ("size", "inputs"),
    [
        ((2, 4, 4), [[[0, 1], [0, 0], [1, 1], [0, 3]], [[0, 1], [0, 0], [0, 3], [1, 2], [1, 4]]]),
        ((2, 3, 4), [[[0, 1], [1, 0], [0, 3]], [[1, 0], [0, 1], [2, 0]]]),
        ((3, 2, 2), [[[0, 1], [2, 2], [0, 1]], [[0, 1], [0, 2], [1, 2]]]),
    ],
)
def test_the_best_response_equals_brute_force_on_named_vertices(tmp_path, size, inputs):
    header = records()[0] | dict(zip(("servers", "k", "capacity"), size, strict=True))
    lines = [{"probability": p, "merges": m} for p, m in zip(("1/3", "2/3"), inputs, strict=True)]
    value = plain_response(header, *lines)
    assert value > 1
    assert check(tmp_path, [header | {"value": str(value)}, *lines]).value == value


def test_every_input_is_needed_even_if_the_rest_is_scaled_up(tmp_path):
    header, *lines = records()
    for gone in lines:
        rest = [line for line in lines if line is not gone]
        assert "add up to" in check(tmp_path, [header, *rest]).problem
        left = 1 - Fraction(gone["probability"])
        rest = [line | {"probability": str(Fraction(line["probability"]) / left)} for line in rest]
        assert "the inputs force" in check(tmp_path, [header, *rest]).problem


def test_exchanged_probabilities_are_rejected(tmp_path):
    edited = records()
    edited[2]["probability"], edited[3]["probability"] = "9/68", "3/68"
    assert "the inputs force" in check(tmp_path, edited).problem


@pytest.mark.parametrize(
    ("line", "change", "problem"),
    [
        (0, {"value": "3"}, "force 305/102"),
        (0, {"value": "2"}, "force 305/102"),
        (0, {"value": 2.99}, "positive fraction"),
        (0, {"capacity": 5}, "the inputs force"),
        (0, {"k": 3}, "used up"),
        (0, {"servers": 10**4}, "too large"),
        (0, {"kind": "other"}, '"kind"'),
        (1, {"probability": "12/34"}, "add up to 35/34"),
        (1, {"probability": "-11/34"}, "line 2: .*positive fraction"),
        (1, {"probability": "1/0"}, "positive fraction"),
        (1, {"probability": "1/" + "9" * 1000}, "too long"),
        (1, {"merges": None}, "list of pairs"),
        (1, {"merges": [[0, 2]]}, "not a pair"),
        (1, {"merges": [[0, True]]}, "not a pair"),
        (1, {"merges": [[0, 1], [2, 2]]}, "used up"),
        (1, {"merges": [[0, 1], [0, 2], [1, 2]]}, "used up"),
        (1, {"merges": [[0, 1], [0, 1], [2, 3], [0, 4]]}, "breaks the promise"),
        (1, {"merges": [[0, 1]]}, "the inputs force"),
    ],
)
def test_doctored_certificates_are_rejected(tmp_path, line, change, problem):
    edited = records()
    edited[line].update(change)
    found = check(tmp_path, edited)
    assert not found.valid
    assert re.search(problem, found.problem), found.problem


def test_the_work_on_a_forged_file_is_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr(distributions, "MAX_WORK", 10**5)
    header = records()[0] | {"k": 16, "capacity": 16}
    forged = [header, {"probability": "1", "merges": [[0, 1]] * 16}]
    assert "too large to check" in check(tmp_path, forged).problem


def test_a_later_version_asks_for_an_upgrade(tmp_path):
    with pytest.raises(InputError, match="upgrade"):
        check(tmp_path, [records()[0] | {"version": 3}])
