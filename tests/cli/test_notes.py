import random
import re

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from partlab import duel, replay
from partlab.cli.app import app
from partlab.cli.render import show_rows


def displays(result, capsys):
    show_rows(result)
    return " ".join(capsys.readouterr().out.split()), result._repr_html_()


def test_a_game_that_the_seed_does_not_repeat_says_so(capsys):
    result = duel("greedy", "planted", 2, 4)
    assert result.to_json()["repeatable"] is True
    assert not any("rng" in text for text in displays(result, capsys))
    result = duel("greedy", lambda board, rng: [(0, random.randrange(2))], 2, 4)
    assert result.to_json()["repeatable"] is False
    assert all("global random" in text and "rng" in text for text in displays(result, capsys))


def test_a_ratio_below_one_is_put_down_to_slack(capsys):
    result = replay("greedy", [(0, 2)], 2, 2, epsilon="1/2")
    assert (result.cost, result.opt.upper) == (1, 2)
    assert all(text.count("slack") == 1 for text in displays(result, capsys))
    assert not any("slack" in text for text in displays(replay("greedy", [(0, 1)], 2, 2), capsys))


def test_replay_says_how_much_of_the_file_its_ratio_covers(tmp_path, capsys):
    (path := tmp_path / "calls.csv").write_text("src,dst\n0,1\n1,2\n2,3\n0,3\n1,0\n")
    result = replay("greedy", path, 2, 2)
    expected = {"skipped_share": 0.4, "last_used": 3, "last_used_line": 4}
    assert result.to_json().items() >= expected.items()
    for text in displays(result, capsys):
        assert "40.0% of the requests" in text
        assert "request 3 of 5, on line 4" in text


@pytest.mark.parametrize("strict", [False, True])
def test_the_last_request_used_is_the_last_that_merged(strict):
    read = replay("greedy", [(0, 1), (1, 0), (2, 3), (3, 2)], 2, 2, strict=strict).input
    assert (read.last_used, read.last_used_line, read.repeated) == (3, None, 2)
    assert replay("greedy", [(0, 0)], 2, 2, strict=strict).input.last_used is None


@pytest.mark.parametrize("command", ["", *get_command(app).commands])
def test_help_shows_no_value_after_a_flag(command):
    shown = CliRunner().invoke(app, [*command.split(), "--help"])
    assert shown.exit_code == 0
    assert "Show this message" in shown.output
    assert not re.search("<bool>|BOOLEAN", shown.output)
