"""A spec gives a player or an InputError, whatever it holds."""

import shlex
import subprocess
from contextlib import suppress
from types import SimpleNamespace

import pytest
from helpers import make_adversary, make_algorithm
from hypothesis import given
from hypothesis import strategies as st

from partlab import InputError, duel, plugins
from partlab.experiments.sweeps.sources import source_files
from partlab.play.plugins import external

BITS = [*",=:'\"\\ ~/%-\0\n\ud800\udce9é", "no_such", ".py", "greedy", "planted", "timeout=", "1"]
NOISE = st.lists(st.sampled_from(BITS), max_size=8).map("".join)
VALUES = [
    "0",
    "-1",
    "3",
    "1/0",
    "1/2",
    "5%",
    "nan",
    "inf",
    "1e99",
    "true",
    "",
    "9" * 999,
    "9" * 4000,
]
OPTIONS = [(plugin, option) for plugin in plugins() for option in plugin.options]


@given(st.sampled_from(["", "exec:", "exec:sh ", "planted,away=", "ilp-randomized,"]), NOISE)
def test_any_spec_is_made_or_refused(start, rest):
    for make in make_algorithm, make_adversary:
        with suppress(InputError):
            assert make(start + rest) is not None
            assert isinstance(source_files(start + rest), list)


@given(st.sampled_from(OPTIONS), st.sampled_from(VALUES))
def test_any_value_of_a_built_in_option_is_played_or_refused(choice, value):
    plugin, option = choice
    spec = f"{plugin.name},{option}={value}"
    players = (spec, "yao-matching") if plugin.side == "algorithm" else ("greedy", spec)
    with suppress(InputError):
        assert duel(*players, 4, 16, time_limit=0).cost >= 0


@pytest.mark.parametrize("start", ["greedy", "exec:sh"])
def test_a_spec_past_the_limit_is_refused(start):
    with pytest.raises(InputError, match="at most 100,000 characters"):
        make_algorithm(start + ",a=1" * 30_000 + ",'")


@given(st.lists(st.text("a ,=\"'\\é", max_size=5), min_size=1, max_size=3))
def test_a_quoted_command_comes_back_as_its_words(words):
    assert external.split_command(f"exec:{shlex.join(words)} '',x=1") == ([*words, ""], {"x": "1"})


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (r'"C:\Program Files\node.exe" a\b.js', [r"C:\Program Files\node.exe", r"a\b.js"]),
        (r"py 'C:\my, files\a.py'", ["py", r"C:\my, files\a.py"]),
        (r"C:\O" r"'Neil\a.exe" r' --in="x y" ""', [r"C:\O'Neil\a.exe", "--in=x y", ""]),
        (subprocess.list2cmdline([r"\\host\a b\c.exe"]), [r"\\host\a b\c.exe"]),
    ],
)
def test_a_quoted_windows_path_loses_its_quotes(monkeypatch, command, words):
    monkeypatch.setattr(external, "os", SimpleNamespace(name="nt", path=external.os.path))
    assert external.split_command(f"exec:{command},timeout=3") == (words, {"timeout": "3"})
    with pytest.raises(InputError, match="No closing quotation"):
        external.split_command(f'exec:{command} "')
