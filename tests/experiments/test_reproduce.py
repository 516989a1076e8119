import json
import shutil
import sqlite3
from fractions import Fraction

import pytest
from helpers import SAMPLES, run

from partlab import InputError, duel, plot, reproduce
from partlab.adversary.floors import FLOORS
from partlab.experiments.claims.catalog import statements
from partlab.play.show.timeline import _snapshots

IDS = [
    *("det-lower-servers", "det-lower-k", "rand-lower-servers", "rand-lower-k"),
    *("det-upper", "rand-upper", "separation", "large-epsilon"),
]


def test_quick_reproduction_with_a_users_algorithm(tmp_path):
    done = run("reproduce", "--quick", "--out", tmp_path, "--algorithm", "examples/algorithms.py")
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.splitlines()[-1] == f"The report is in {tmp_path / 'report.html'}"
    claims = json.loads((tmp_path / "claims.json").read_text())
    assert [claim["id"] for claim in claims][:9] == [*IDS, "pivot-lower"]
    groups = ["paper", "related", *["finding"] * 8, "general", "general"]
    assert [claim["group"] for claim in claims[7:]] == groups
    page = (tmp_path / "report.html").read_text()
    for text in done.stdout, page:
        assert "too small to judge" in text
    assert "holds" not in done.stdout
    assert ">holds<" not in page.partition("<details>")[0]
    assert 'href="#staircase-linear"' in page.partition('<section id="rand-upper">')[2]
    assert "examples/algorithms.py" in (tmp_path / "tables" / "scores.csv").read_text()
    general = (tmp_path / "tables" / "general-scores.csv").read_text()
    assert general.splitlines()[0] == "adversary,stay,crep,affinity,phases"
    assert "trickle" in page.partition("<h2>The general model")[2]
    assert not any(c["test"]["algorithm"].endswith(".py") for c in claims[-1]["curves"])
    assert claims[7]["verdict"] == "holds"
    for claim in claims[:8]:
        (guest, *_) = [c for c in claim["curves"] if c["test"]["algorithm"].endswith(".py")]
        assert len(guest["points"]) >= 4
        assert (tmp_path / "figures" / f"{claim['id']}.pdf").read_bytes().startswith(b"%PDF")
        assert (tmp_path / "tables" / f"{claim['id']}-points.tex").is_file()


def test_a_flat_curve_fails_the_claim_and_exits_1(tmp_path):
    shutil.copy(SAMPLES / "store-v1.sqlite", tmp_path / "results.sqlite")
    with sqlite3.connect(tmp_path / "results.sqlite") as db:
        db.execute("UPDATE runs SET cost = 500 WHERE algorithm = 'greedy'")
    done = run("report", tmp_path)
    assert done.returncode == 1
    claim = json.loads((tmp_path / "claims.json").read_text())[0]
    assert claim["verdict"] == "fails"
    (reason,) = [curve["reason"] for curve in claim["curves"] if curve["verdict"] == "fails"]
    assert reason == "its rise, 0% [0%, 0%], is below 10%"
    assert reason in done.stdout
    assert reason in (tmp_path / "report.html").read_text()


def test_a_game_that_did_not_finish_is_given_as_the_reason(tmp_path):
    shutil.copy(SAMPLES / "store-v1.sqlite", tmp_path / "results.sqlite")
    with sqlite3.connect(tmp_path / "results.sqlite") as db:
        db.execute(
            "UPDATE runs SET status = 'timeout', error = 'slow', cost = NULL, opt_lower = NULL, "
            "opt_upper = NULL WHERE algorithm = 'greedy' AND servers = 8"
        )
    done = run("report", tmp_path)
    assert "inconclusive for greedy against doubling" in done.stdout
    assert "1 of its 5 points lack a finished game" in done.stdout


def test_a_single_game_below_the_floor_fails_the_claim(tmp_path, monkeypatch):
    monkeypatch.setitem(FLOORS, "doubling", lambda rules: Fraction(13, 2))
    (claim,) = reproduce(tmp_path, size="quick", claims=["det-lower-servers"]).claims
    assert claim.verdict == "fails"
    assert [command for curve in claim.curves[:3] for command in curve.below_floor] == [
        "partlab duel cheapest doubling -l 4 -k 64 --epsilon 1/8 --seed 0"
    ]


def test_full_reaches_the_stated_sizes():
    panels = {test.panel for statement in statements("full") for test in statement.tests}
    largest = {(panel.adversary, panel.axis): max(panel.values) for panel in panels}
    assert largest["doubling", "servers"] >= 256
    assert largest["doubling", "k"] >= 2**18
    assert largest["yao-servers", "servers"] >= 1024


def test_bad_arguments(tmp_path):
    with pytest.raises(InputError, match="try separation"):
        reproduce(tmp_path, claims=["seperation"])
    with pytest.raises(InputError, match="there is no algorithm"):
        reproduce(tmp_path, algorithms=["nope"])


def test_a_picture_shows_the_game_that_was_played(tmp_path):
    game = duel("greedy", "doubling", 4, 16)
    snapshots, costs = _snapshots(game.trace)
    assert costs[-1] == game.cost
    assert max(sum(held.values()) for moment in snapshots for held in moment) == game.peak_load
    assert plot(game.trace)._repr_png_().startswith(b"\x89PNG")
    for sample in SAMPLES.glob("trace-*.jsonl"):
        plot(sample, tmp_path / "game.pdf")
        assert (tmp_path / "game.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(InputError, match=r"\.png, \.pdf or \.svg"):
        plot(game.trace, tmp_path / "game.jsonl")


def test_a_full_server_reaches_the_capacity_line():
    game = duel("greedy", "doubling", 4, 16)
    assert game.peak_load == 18
    above, _ = plot(game.trace).figure.axes
    filled = (above.images[0].get_array() < 1).any(axis=(1, 2)).reshape(4, -1).mean(axis=1)
    lines = [segment[0, 1] for segment in above.collections[0].get_segments()]
    heights = [server + 0.5 - y for server, y in enumerate(lines)]
    assert heights == pytest.approx([filled.max()] * 4, abs=0.01)


def test_an_algorithm_that_draws_is_not_taken_at_its_word(tmp_path):
    (path := tmp_path / "toss.py").write_text(
        "from partlab import Algorithm, make_room\n"
        "class Toss(Algorithm):\n"
        "    deterministic = True\n"
        "    def serve(self, board, small, large):\n"
        "        make_room(board, *self.rng.sample([small, large], 2))\n"
    )
    assert "but drew from its rng" in duel(str(path), "yao-matching", 2, 8)._repr_html_()
    assert "but drew" not in duel("ilp-randomized", "doubling", 4, 16)._repr_html_()
    claim = "--claim", "baselines-linear"
    done = run("reproduce", "--quick", *claim, "--out", tmp_path, "--algorithm", path)
    assert "but drew from its rng" in " ".join(done.stdout.split())
    curves = json.loads((tmp_path / "claims.json").read_text())[0]["curves"]
    own = [curve for curve in curves if curve["test"]["algorithm"] == str(path)]
    assert {curve["test"]["panel"]["adversary"] for curve in own} == {"seed-swap", "tug"}
    assert {point["kind"] for curve in own for point in curve["points"]} == {"one seed"}
