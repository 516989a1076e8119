import json

import pytest

from partlab import InputError, duel, score, verify
from partlab.play.frozen import frozen_against
from partlab.play.plugins.external import split_command
from partlab.play.plugins.names import distinct_names, short_name, unnamed


@pytest.mark.parametrize(
    ("spec", "rest", "name"),
    [
        ("tug,@T", "tug", "T"),
        ("tug, @ ε = 1/8 ,m=3", "tug,m=3", "ε = 1/8"),
        ("deep/mine.py,x=1,@mine.py", "deep/mine.py,x=1", "mine.py"),
        ("a,@b/mine.py", "a,@b/mine.py", None),
        ("tug,m=@3", "tug,m=@3", None),
        ("exec:run a,b,@R,timeout=3", "exec:run a,b,timeout=3", "R"),
        ("exec:run 'a,@b,c=d'", "exec:run 'a,@b,c=d'", None),
    ],
)
def test_a_name_stands_among_the_options(spec, rest, name):
    assert (unnamed(spec), short_name(spec)) == (rest, name or spec)


def test_a_name_reaches_no_program_and_no_recording():
    assert split_command("exec:run,name=x,@R") == (["run"], {"name": "x"})
    assert frozen_against("greedy,@G") == frozen_against("greedy")


def test_a_plug_in_keeps_its_own_options_whatever_they_are_called(tmp_path):
    (path := tmp_path / "own.py").write_text(
        "def attack(board, rng, name='', **more):\n"
        "    yield 0, board.k\n"
        "    return {'name': name, **more}\n"
    )
    game = duel("greedy", f"{path},name=a,label=b,@short,as=c", 2, 8)
    assert game.adversary == "short"
    assert dict(game.adversary_report) == {"name": "a", "label": "b", "as": "c"}


def test_a_named_game_is_the_same_game_and_its_trace_keeps_the_spec(tmp_path):
    path = tmp_path / "game.jsonl"
    named = duel("ilp-randomized,@R", "tug,m=2", 2, 16, trace=path)
    assert list(named.trace.steps()) == list(duel("ilp-randomized", "tug,m=2", 2, 16).trace.steps())
    header = json.loads(path.read_text().splitlines()[0])
    assert (header["algorithm"], header["algorithm_spec"]) == ("R", "ilp-randomized,@R")
    assert verify(path).valid


def test_score_shows_the_name_and_its_command_has_the_spec():
    found = score("greedy,@G", 2, 2)
    assert found.table()[0] == ["adversary", "G"]
    assert "greedy,@G" in found.scores[0].command


def test_a_cell_keeps_the_options_that_were_found_for_a_named_adversary():
    cells = score("greedy", 2, 8, adversaries="seed-swap,@S").scores[0].cells
    assert cells["S"].adversary == cells["seed-swap"].adversary.replace(",", ",@S,", 1)


def test_specs_that_would_share_a_name_are_written_out():
    specs = ["greedy", "homing,@greedy", "cheapest,@C"]
    assert list(distinct_names(specs).values()) == ["greedy", "homing,@greedy", "C"]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("greedy,@", "printable short name"),
        ("greedy,@a\x1bb", "printable short name"),
        ("greedy,@a,@b", "keep one"),
        ("greedy@G", "write greedy,@G"),
        ("greedy,label=G", "write ,@G"),
    ],
)
def test_a_bad_name_is_refused(spec, message):
    with pytest.raises(InputError, match=message):
        duel(spec, "tug", 2, 8)
