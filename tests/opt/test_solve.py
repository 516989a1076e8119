import json
from fractions import Fraction

import pytest
from helpers import SAMPLES, Restless, kept_promises, run, script
from hypothesis import given
from plain_minimax import plain_value

from partlab import OutOfRange, duel, plugins, solve, verify

SIZES = [(2, 2, 2), (2, 3, 3), (2, 3, 4), (2, 4, 4), (2, 4, 5), (2, 4, 6), (2, 4, 8), (2, 5, 6)]
SIZES += [(3, 2, 2), (3, 2, 3), (3, 3, 3), (4, 2, 2)]
# What `plain_value` gives where it takes many seconds.
PLAIN_VALUES = {(2, 5, 6): Fraction(7, 2), (3, 3, 3): Fraction(10, 3), (4, 2, 2): Fraction(3, 2)}


def rules(servers, k, capacity):
    return {"servers": servers, "k": k, "epsilon": Fraction(capacity - k, k)}


@pytest.mark.parametrize(
    ("size", "value"), [((2, 3, 3), "3"), ((2, 4, 5), "3"), ((3, 2, 2), "4/3")]
)
def test_known_values(size, value):
    done = run(
        "solve", "-l", size[0], "-k", size[1], "--epsilon", rules(*size)["epsilon"], "--json"
    )
    assert json.loads(done.stdout)["value"] == value


@pytest.mark.parametrize("size", SIZES, ids=str)
def test_the_value_equals_plain_minimax_and_its_certificate_holds(size, tmp_path):
    found = solve(**rules(*size), certificate=tmp_path / "c.jsonl")
    expected = PLAIN_VALUES.get(size) or plain_value(*size)
    assert found.value == expected == verify(tmp_path / "c.jsonl").value


@pytest.mark.parametrize("size", SIZES, ids=str)
def test_the_optimal_players_meet_at_the_value_and_no_algorithm_does_better(size):
    value = solve(**rules(*size)).value
    assert duel("optimal-algorithm", "optimal-adversary", **rules(*size)).ratio == value
    for algorithm in Restless, *(p.name for p in plugins() if p.side == "algorithm"):
        assert duel(algorithm, "optimal-adversary", **rules(*size)).ratio >= value


@given(kept_promises([(2, 3), (3, 3), (4, 2)]))
def test_the_optimal_algorithm_never_exceeds_the_value(game):
    servers, k, edges = game
    result = duel("optimal-algorithm", script(*edges), servers, k, epsilon=0)
    assert result.ratio <= {2: 3, 3: Fraction(10, 3), 4: Fraction(3, 2)}[servers]


def records():
    return [
        json.loads(line) for line in (SAMPLES / "certificate-v1.jsonl").read_text().splitlines()
    ]


def check(tmp_path, edited):
    (tmp_path / "c.jsonl").write_text("".join(json.dumps(record) + "\n" for record in edited))
    return verify(tmp_path / "c.jsonl")


def test_the_version_1_certificate_opens_and_every_position_in_it_is_needed(tmp_path):
    honest = records()
    assert check(tmp_path, honest).value == 3
    for index in range(1, len(honest)):
        assert not check(tmp_path, honest[:index] + honest[index + 1 :]).valid


@pytest.mark.parametrize(
    ("line", "change"),
    [
        (0, {"value": "31/10"}),
        (0, {"capacity": 8}),
        (0, {"k": 5}),
        (0, {"epsilon": "1"}),
        (0, {"value": 1e99}),
        (0, {"servers": 10**9}),
        (1, {"cost": 5}),
        (1, {"merge": [0, 0]}),
        (1, {"merge": [0, 1]}),
        (2, {"cost": 50}),
        (-1, {"cost": 0}),
        (-1, {"pieces": [[0, 4, 0]]}),
    ],
)
def test_doctored_certificates_are_rejected(tmp_path, line, change):
    edited = records()
    edited[line].update(change)
    assert not check(tmp_path, edited).valid


def test_a_merge_that_breaks_the_promise_is_rejected(tmp_path):
    node = {"pieces": [[0, 4, 0], [1, 0, 4]], "cost": 0, "merge": [0, 1]}
    assert "breaks the promise" in check(tmp_path, [*records(), node]).problem


def test_out_of_time_gives_an_interval_and_hopeless_sizes_are_refused(tmp_path):
    found = solve(**rules(3, 4, 4), time_limit=0.3, certificate=tmp_path / "c.jsonl")
    assert found.lower <= Fraction(17, 3) <= found.upper
    assert verify(tmp_path / "c.jsonl").value == found.lower
    assert solve(**rules(3, 4, 4), time_limit=0).to_json()["value"] is None
    with pytest.raises(OutOfRange, match="use attack"):
        solve(8, 64)
    assert solve(1, 10**6).value == solve(1000, 1).value == 1
