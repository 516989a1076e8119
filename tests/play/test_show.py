import json
import re
import tracemalloc
from collections import Counter

import pandas as pd
import pytest
from helpers import SAMPLES, Restless, run, script

from partlab import Algorithm, InputError, RuleBroken, duel, make_room, show, verify

SAMPLE = SAMPLES / "trace-v1.jsonl"


def plain_steps(game):
    """Each step recounted vertex by vertex, with no union-find."""
    k, n = game.k, game.servers * game.k
    where, piece = [v // k for v in range(n)], [{v} for v in range(n)]
    for (u, v), moves in game.trace.steps():
        before = list(where)
        for vertex, server in moves:
            for w in piece[vertex]:
                where[w] = server
        small, large = sorted((piece[u], piece[v]), key=len)
        yield before, list(where), small, large
        for w in small | large:
            piece[w] = small | large


@pytest.mark.parametrize("algorithm", [Restless, "greedy", "cheapest", "ilp-deterministic"])
@pytest.mark.parametrize("adversary", ["doubling", "planted"])
def test_every_figure_agrees_with_a_recount_by_vertices(algorithm, adversary):
    game = duel(algorithm, adversary, 4, 16)
    story, k = show(game), game.k
    ever, cost_of, so_far = set(), Counter(), 0
    for step, row, plain in zip(story.steps(), story.rows(), plain_steps(game), strict=True):
        before, after, small, large = plain
        moved = {v for v in range(len(before)) if before[v] != after[v]}
        ever |= moved
        so_far += len(moved)
        assert (step["cost"], step["cost_so_far"]) == (len(moved), so_far)
        for end, piece in ("small", small), ("large", large):
            colors = Counter(v // k for v in piece)
            assert step[end] == {"size": len(piece), "colors": colors, "server": before[min(piece)]}
            cost_of[end] += len(moved & piece)
        routes = Counter()
        for move in step["moves"]:
            routes.update(
                {(move["source"], move["target"], c): n for c, n in move["colors"].items()}
            )
        assert routes == Counter((before[v], after[v], v // k) for v in moved)
        servers = {at[v] for v in moved | small | large for at in (before, after)}
        assert step["loads"] == [
            {"server": s, "before": before.count(s), "after": after.count(s)}
            for s in sorted(servers)
        ]
        fits = [
            len({v for v in range(len(before)) if before[v] == before[min(host)]} | guest)
            <= game.capacity
            for guest, host in ((small, large), (large, small))
        ]
        together = before[min(small)] == before[min(large)]
        names = "together", "small fits", "large fits", "neither fits"
        assert step["situation"] == names[[together, *fits, True].index(True)]
        others = len(moved - small - large)
        assert row["cost_of_others"] == others
        cost_of["unforced" if any(fits) else "crowded"] += others
    answer = story.to_json()
    assert +Counter(story.cost_of) == +cost_of
    assert answer["vertices_moved"] == len(ever)
    shared = "cost", "merges", "peak_load", "opt", "ratio", "ratio_is"
    assert [answer[key] for key in shared] == [game.to_json()[key] for key in shared]


def test_a_file_tells_the_same_story_as_its_game(tmp_path):
    game = duel("greedy", "doubling", 3, 16, trace=tmp_path / "game.jsonl.gz")
    story = show(tmp_path / "game.jsonl.gz")
    assert (story.to_json(), story.opt) == (show(game).to_json(), game.opt)
    assert list(story.trace.steps()) == list(game.trace.steps())
    assert pd.DataFrame(story.rows())["cost"].sum() == game.cost


def test_choosing_steps():
    every = list(show(SAMPLE).steps())
    assert sum(step["cost"] for step in every) == verify(SAMPLE).cost
    ranked = sorted(every, key=lambda step: -step["cost"])
    for count in 1, 7, 1000:
        assert list(show(SAMPLE, costliest=count).steps()) == ranked[:count]
    for number in 1, 31, 45:
        assert list(show(SAMPLE, step=number).steps()) == [every[number - 1]]
    for choice in {"step": 0}, {"step": 46}, {"costliest": 0}, {"step": 1, "costliest": 1}:
        with pytest.raises(InputError, match=r"step|costliest"):
            show(SAMPLE, **choice)


def test_the_command_prints_the_same_json():
    done = run("show", SAMPLE, "--costliest", 2, "--json")
    assert json.loads(done.stdout) == json.loads(json.dumps(show(SAMPLE, costliest=2).to_json()))


class Follow(Algorithm):
    def serve(self, board, small, large):
        board.move(small, large.server)


class Idle(Algorithm):
    def serve(self, board, small, large):
        pass


class Crashes(Follow):
    def serve(self, board, small, large):
        super().serve(board, small, large)
        raise ValueError


class Stillborn(Idle):
    def start(self, board, rng):
        raise ValueError


@pytest.mark.parametrize(
    ("algorithm", "edges", "cost", "said"),
    [
        (Follow, [(0, 1), (2, 3)], 1, "server 1: 3 → 4 (over capacity)"),
        (Idle, [(0, 3)], 0, "moved    nothing"),
        (Crashes, [(0, 3)], 1, "it raised an exception"),
        (Stillborn, [], 0, "algorithm broke a rule at step 0"),
        (Idle, [(0, 1), (1, 2), (2, 3)], 0, "adversary broke a rule at step 3"),
        (Idle, [(0, 1), (0, 99)], 0, "adversary broke a rule at step 2"),
    ],
)
def test_a_game_that_ends_on_a_broken_rule(tmp_path, algorithm, edges, cost, said):
    with pytest.raises(RuleBroken) as raised:
        duel(algorithm, script(*edges), 2, 3, trace=tmp_path / "game.jsonl")
    story = show(tmp_path / "game.jsonl")
    assert (story.cost, story.opt, story.broken["step"]) == (cost, None, raised.value.step)
    assert said in str(story)


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("trace-*")), ids=lambda path: path.name)
def test_released_traces_open(path):
    records = [json.loads(line) for line in path.read_text().splitlines()]
    steps = [record for record in records if "edge" in record]
    assert [step["edge"] for step in show(path).steps()] == [step["edge"] for step in steps]
    told = re.findall(r"step (\d+): edge \((\d+), (\d+)\)", str(show(path)))
    assert told
    assert all(steps[int(number) - 1]["edge"] == [int(u), int(v)] for number, u, v in told)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[[16, 0], [12, 1], [13, 1]]", "[[16, 0]]", "step 10, server 0 holds 20"),
        ("[[16, 0], [12, 1], [13, 1]]", "[]", "step 10, .* different servers"),
        ("[[16, 0], [12, 1], [13, 1]]", "[[16, 2], [17, 0]]", "step 10, one piece is moved twice"),
        ('"edge": [2, 0]', '"edge": [1, 0]', "step 2, .* inside one piece"),
        ('"cost": 76', '"cost": 75', '"cost" as 75, but its steps give 76'),
        ('"lower": 16', '"lower": 17', "lower bound on OPT is above"),
        ('"seed": 0', '"broken": {"step": 3}', "closes like a finished game"),
        ('{"edge": [3, 0]', '{"edge": [3, ', "line 4"),
    ],
)
def test_a_damaged_trace_is_refused(tmp_path, old, new, message):
    (path := tmp_path / "game.jsonl").write_text(SAMPLE.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        show(path)


def test_a_trace_that_is_cut_short_says_so(tmp_path):
    (path := tmp_path / "game.jsonl").write_text("".join(SAMPLE.read_text().splitlines(True)[:20]))
    assert "may be cut short" in str(show(path))
    assert not show(path).to_json()["finished"]
    path.write_text((SAMPLES / "trace-v1-broken.jsonl").read_text().splitlines()[0])
    with pytest.raises(InputError, match="broken at step 1, but it ends at step 0"):
        show(path)
    path.write_text("\n")
    with pytest.raises(InputError, match="is empty"):
        show(path)


class Rotate(Algorithm):
    """Sends every other piece to the next server."""

    def serve(self, board, small, large):
        for piece in [piece for s in range(board.servers) for piece in board.pieces(s)]:
            board.move(piece, (piece.server + 1) % board.servers)
        make_room(board, small, large)


def test_long_games_and_large_steps_take_few_lines():
    long, wide = duel("greedy", "doubling", 8, 256), duel(Rotate, script((0, 1)), 200, 20)
    for game in long, wide:
        lines = str(show(game)).splitlines()
        assert len(lines) < 80
        assert max(map(len, lines)) < 200


def test_untouched_vertices_take_little_memory(tmp_path):
    header = {"format": "partlab-trace", "version": 1, "servers": 2, "k": 10**6, "capacity": 10**6}
    (path := tmp_path / "game.jsonl").write_text(json.dumps(header) + '\n{"edge": [0, 1]}')
    tracemalloc.start()
    assert "step 1" in str(show(path))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10 * 2 * 10**6


def test_a_name_cannot_steer_the_terminal(tmp_path):
    (path := tmp_path / "game.jsonl").write_text(SAMPLE.read_text().replace("greedy", r"\u001b[2J"))
    assert str(show(path)).startswith(r"\x1b[2J against doubling")
