import json
import os
import random
import signal
from fractions import Fraction

import pytest
from helpers import run
from plain_randomized import every_input, plain_ratio

from partlab import OutOfRange, solve, verify
from partlab.checker.check import check
from partlab.opt.minimax.positions import Positions
from partlab.opt.randomized.program import FlowProgram
from partlab.opt.randomized.rational import solution_near
from partlab.opt.randomized.stages import Fallback, Stages
from partlab.opt.randomized.tree import History, distribution, forced_ratio, worst_ratio
from partlab.support.budget import Budget


def solved(servers, k, capacity, **options):
    return solve(servers, k, epsilon=Fraction(capacity - k, k), randomized=True, **options)


def start(*size):
    stages = Stages(Positions(*size, Budget()))
    return History(stages, None, *stages.start.steps)


def grow_fully(root):
    for node in root.walk():
        for step in node.step.after.steps:
            node.grow(step)


def test_the_command_gives_the_value_and_verify_says_whom_it_binds(tmp_path):
    path = tmp_path / "c.jsonl"
    done = run("solve", "-l", 2, "-k", 3, "--randomized", "--json", "--certificate", path)
    found = json.loads(done.stdout)
    assert [found[key] for key in ("value", "lower", "upper", "randomized")] == [*"222", True]
    assert "Every randomized algorithm has ratio at least 2 " in run("verify", path).stdout


@pytest.mark.parametrize("size", [(2, 2, 2), (2, 3, 3), (2, 3, 4), (3, 2, 2)], ids=str)
def test_the_value_equals_a_plain_linear_program(size):
    assert solved(*size).value == pytest.approx(plain_ratio(*size, every_input(*size[:2])))


@pytest.mark.parametrize("size", [(2, 4, 4), (2, 4, 5), (4, 2, 3)], ids=str)
def test_the_value_equals_that_of_the_whole_tree_and_its_certificate_holds(size, tmp_path):
    found = solved(*size, certificate=tmp_path / "c.jsonl")
    assert found.value == verify(tmp_path / "c.jsonl").value
    grow_fully(root := start(*size))
    assert found.value == pytest.approx(FlowProgram(root, Budget()).ratio)


@pytest.mark.parametrize("size", [(2, 4, 4), (2, 5, 6), (3, 3, 3), (3, 2, 2)], ids=str)
def test_search_and_checker_agree_on_random_distributions(size):
    rng, root = random.Random(0), start(*size)
    header = dict(zip(("servers", "k", "capacity"), size, strict=True))
    header |= {"format": "partlab-certificate", "version": 2, "kind": "distribution"}
    ratios = set()
    for _ in range(15):
        weights = {}
        for _ in range(3):
            node = root
            while (steps := node.step.after.steps) and rng.random() < 0.9:
                if (step := rng.choice(steps)) not in node.children:
                    node.grow(step)
                node = node.children[step]
            weights[node] = Fraction(rng.randint(1, 9))
        ratios.add(ratio := max(1, forced_ratio(root, weights)))
        inputs = [{"probability": str(p), "merges": m} for m, p in distribution(weights).items()]
        found = check("c", map(json.dumps, [{**header, "value": str(ratio)}, *inputs]))
        assert found.valid, found.problem
    assert len(ratios) > 1


@pytest.mark.parametrize("ratio", [Fraction(1), Fraction(2), 2 + Fraction(1, 10**30)], ids=float)
def test_no_algorithm_is_credited_with_less_than_the_value(ratio):
    """With any flows, however wrong. The last ratio is too long for 64 bits."""
    rng, root = random.Random(0), start(2, 4, 4)
    fallback = Fallback(root.stages, ratio)
    for _ in range(8):
        program = FlowProgram(root, Budget(), fallback, spread=4)
        wrong = {n: {i: rng.randint(-1, 2) for i in range(len(n.replies))} for n in root.walk()}
        for flows in {}, wrong, program.flows(exact=False), program.flows(exact=True):
            assert worst_ratio(root, flows, fallback) >= Fraction(305, 102)
        for node, step in program.wanted():
            node.grow(step)


def test_elimination_recovers_fractions_that_no_float_holds():
    big = 10**20 + 39
    equations = [{0: big, 1: -1, 2: -1}, {1: 2, 2: -1, 3: 5}, {0: 2 * big, 1: -6}]
    values = solution_near(equations, {0: 3e-20, 1: 1.0, 2: 2.0}, Budget())
    assert values[0] * big == 3 * values[1] == 3 * values[2] / 2 != 0


def test_out_of_time_gives_an_interval_and_hopeless_sizes_are_refused(tmp_path):
    for seconds in 0, 0.5:
        found = solved(2, 5, 6, time_limit=seconds, certificate=tmp_path / "c.jsonl")
        assert found.lower <= Fraction(25, 11) <= found.upper
        assert verify(tmp_path / "c.jsonl").value == found.lower
    with pytest.raises(OutOfRange, match="with --randomized"):
        solved(2, 10, 11)
    for size in (1, 10**6, 10**6), (1000, 1, 1):
        assert solved(*size, certificate=tmp_path / "c.jsonl").value == 1
        assert verify(tmp_path / "c.jsonl").value == 1


def test_ctrl_c_keeps_the_certificate_of_the_best_bound_so_far(tmp_path):
    def press(stage, *_):
        if "between" in stage and "between 1 " not in stage:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt, match="the value is between"):
        solved(2, 5, 6, certificate=tmp_path / "c.jsonl", progress=press)
    assert 1 < verify(tmp_path / "c.jsonl").value <= Fraction(25, 11)
