from dataclasses import replace

from partlab import duel
from partlab.cli.render import show_result


def displays(result, capsys):
    show_result(result)
    return " ".join(capsys.readouterr().out.split()), result._repr_html_()


def test_a_game_that_the_seed_does_not_repeat_says_so(capsys):
    result = duel("greedy", "planted", 2, 4)
    assert result.to_json()["repeatable"] is True
    assert not any("rng" in text for text in displays(result, capsys))
    result = replace(result, repeatable=False)
    assert result.to_json()["repeatable"] is False
    assert all("global random" in text and "rng" in text for text in displays(result, capsys))
