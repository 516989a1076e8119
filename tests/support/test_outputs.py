import os

import pytest

from partlab import InputError, attack, duel, plot, prove, show


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "command",
    [
        lambda: attack("greedy", 2, 2, trace="x.py", script="./x.py"),
        lambda: prove("tug", 2, 2, trace="x.py", certificate="x.py"),
    ],
)
def test_two_outputs_never_share_a_file(command):
    with pytest.raises(InputError, match="name two files"):
        command()
    assert os.listdir() == []


def test_a_picture_does_not_replace_its_trace():
    duel("greedy", "tug", 2, 4, trace="game.jsonl")
    os.link("game.jsonl", "game.png")
    with pytest.raises(InputError, match="would overwrite the input"):
        plot("game.jsonl", "game.png")


@pytest.mark.parametrize("read", [show, plot])
def test_every_reader_refuses_a_damaged_trace(read, tmp_path):
    game = duel("greedy", "tug", 2, 4, trace=(path := tmp_path / "game.jsonl"))
    path.write_text(path.read_text().replace(f'"cost": {game.cost}', '"cost": 1'))
    with pytest.raises(InputError, match="is damaged"):
        read(path)
