"""`verify` and `show` on traces of the general model."""

import json

import pytest
from helpers import SAMPLES
from hypothesis import given
from plain_general import Shuffle, general_games

from partlab import InputError, duel, optimum, plot, show, verify

SAMPLE = SAMPLES / "general-trace-v1.jsonl"


@given(case=general_games())
def test_the_checker_and_show_agree_with_the_referee(case, tmp_path_factory):
    (game, requests), path = case, tmp_path_factory.getbasetemp() / "general.jsonl"
    result = duel(Shuffle, lambda *_: requests, **game, trace=path)
    found = verify(path)
    assert (found.valid, found.cost, found.moved) == (True, result.cost, result.moved)
    assert found.proven_lower == result.opt.lower == result.opt.upper
    story = show(path)
    assert sum(step["cost"] for step in story.steps()) == story.cost == result.cost
    assert story.opt == result.opt


def test_a_trace_with_only_the_required_keys_is_accepted():
    found = verify(SAMPLES / "general-trace-v1-minimal.jsonl")
    assert (found.valid, found.cost, found.lower_established) == (True, 3, True)


def test_the_sample_opens_whole(tmp_path):
    found, story = verify(SAMPLE), show(SAMPLE, costliest=1)
    assert (found.requests, found.cost, found.opt_upper) == (8, 7, 5)
    assert "vertex 0 from server 0 to 1" in str(story)
    assert optimum(SAMPLE).upper == 5
    assert plot(SAMPLE).figure.axes[0].lines[0].get_ydata()[-1] == 7
    with pytest.raises(InputError, match="has no page"):
        show(SAMPLE, html=tmp_path / "page.html")


def changed(tmp_path, change):
    lines = [json.loads(line) for line in SAMPLE.read_text().splitlines()]
    change(lines)
    path = tmp_path / "changed.jsonl"
    path.write_text("\n".join(map(json.dumps, lines)))
    return path


@pytest.mark.parametrize(
    ("change", "words", "show_sees_it"),
    [
        (lambda t: t[1].pop("moves"), "cost is stated as 7", True),
        (lambda t: t[1]["moves"].append([1, 1]), "puts 4 vertices on server 1", True),
        (lambda t: t[1]["moves"].append([0, 2]), "not a pair of integers", True),
        (lambda t: t[1]["moves"].append([0, 1]), "lists a vertex twice", False),
        (lambda t: t.pop(3), "stated as 8", True),
        (lambda t: t[0].update(alpha=3), "cost is stated", True),
        (lambda t: t[0].update(order="move-first"), "cost is stated", True),
        (lambda t: t[0].update(order="later"), "pay-first or move-first", True),
        (lambda t: t[0].update(epsilon=f"1/{'0' * 5000}2"), "the capacity is not", True),
        (lambda t: t[-1].update(cost=11), "but is 7", True),
        (lambda t: t[-1]["opt"].update(upper=4, lower=4), "schedule costs 5", False),
        (lambda t: t[-1]["opt"].update(lower=6), "but 5 suffices", True),
        (lambda t: t[-1]["opt"]["schedule"].pop(), "schedule puts 3 vertices", False),
        (lambda t: t[-1]["opt"].update(schedule=[]), "schedule costs 8", False),
        (lambda t: t[-1]["opt"].update(schedule=[], lower=8, upper=8), "but 5 suffices", False),
        (lambda t: t[-1]["opt"]["schedule"].append([9, 0, 0]), "no step 9", False),
        (lambda t: t[-1]["opt"]["schedule"].append(7), "is not", True),
        (lambda t: t.pop(), "without its closing line", False),
    ],
)
def test_a_changed_trace_is_rejected(tmp_path, change, words, show_sees_it):
    found = verify(path := changed(tmp_path, change))
    assert not found.valid
    assert words in found.problem
    if show_sees_it:
        with pytest.raises(InputError):
            show(path)


def test_a_lower_bound_is_not_called_established_where_the_checker_cannot_find_opt(tmp_path):
    duel("stay", lambda *_: [(0, 40)] * 9, 2, 40, alpha=2, trace=tmp_path / "t.jsonl")
    found = verify(tmp_path / "t.jsonl")
    assert (found.valid, found.proven_lower, found.lower_established) == (True, 0, False)
