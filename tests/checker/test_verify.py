import json
import os
from functools import cache

import pytest
import scipy.optimize
from helpers import ROOT, SAMPLES, brute_opt, kept_promises, script
from hypothesis import given

from partlab import InputError, duel, replay, verify
from partlab.checker.traces import Recount


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("traces")


def records_of(folder, *game, **options):
    duel(*game, trace=folder / "honest.jsonl", **options)
    return [json.loads(line) for line in (folder / "honest.jsonl").read_text().splitlines()]


@cache
def honest_lines(folder, adversary):
    return json.dumps(records_of(folder, "greedy", adversary, 4, 16))


def check(folder, records):
    (folder / "edited.jsonl").write_text("".join(json.dumps(r) + "\n" for r in records))
    return verify(folder / "edited.jsonl")


@given(kept_promises())
def test_honest_traces_are_accepted_and_opt_is_proved_again(folder, game):
    servers, k, edges = game
    result = duel("greedy", script(*edges), servers, k, trace=folder / "t.jsonl.gz")
    found = verify(folder / "t.jsonl.gz")
    assert (found.valid, found.cost, found.lower_established) == (True, result.cost, True)
    assert found.proven_lower == brute_opt(servers, k, edges)


def moving(records):
    return next(record for record in records[1:] if record["moves"])


def shift(record, key, by):
    record[key] += by


DOCTORS = {
    "cost down": lambda r: shift(r[-1], "cost", -1),
    "cost up": lambda r: shift(r[-1], "cost", 1),
    "cost as a float": lambda r: shift(r[-1], "cost", 0.0),
    "peak load": lambda r: shift(r[-1], "peak_load", -1),
    "capacity up": lambda r: shift(r[0], "capacity", 1),
    "capacity down": lambda r: r[0].update(capacity=r[0]["k"], epsilon="0"),
    "k": lambda r: shift(r[0], "k", 1),
    "huge": lambda r: r[0].update(servers=10**15),
    "moves dropped": lambda r: moving(r)["moves"].clear(),
    "move twice": lambda r: moving(r)["moves"].append(moving(r)["moves"][0]),
    "negative server": lambda r: moving(r)["moves"].append([0, -1]),
    "free step dropped": lambda r: r.remove(next(x for x in r[1:] if not x["moves"])),
    "step repeated": lambda r: r.insert(1, r[1]),
    "edge out of range": lambda r: r[1].update(edge=[0, 10**6]),
    "no closing line": lambda r: r.pop(),
    "two closing lines": lambda r: r.append(r[-1]),
    "no opt": lambda r: r[-1].pop("opt"),
    "both bounds down": lambda r: [shift(r[-1]["opt"], key, -1) for key in ("lower", "upper")],
    "both bounds up": lambda r: [shift(r[-1]["opt"], key, 1) for key in ("lower", "upper")],
    "lower above upper": lambda r: shift(r[-1]["opt"], "lower", 1),
    "piece left out": lambda r: r[-1]["opt"]["placement"].pop(),
    "no placement": lambda r: r[-1]["opt"].pop("placement"),
    "all on one server": lambda r: [p.__setitem__(1, 0) for p in r[-1]["opt"]["placement"]],
    "false bound without a packing": lambda r: r[-1].update(opt={"lower": 60, "upper": None}),
}


@pytest.mark.parametrize("adversary", ["doubling", "planted,away=0.5,stop=0.8"])
@pytest.mark.parametrize("doctor", DOCTORS)
def test_doctored_traces_are_rejected(folder, adversary, doctor):
    records = json.loads(honest_lines(folder, adversary))
    assert check(folder, records).valid
    DOCTORS[doctor](records)
    found = check(folder, records)
    assert not found.valid
    assert "edited.jsonl, line " in found.problem


@pytest.mark.parametrize(("stop", "variables"), [(1, 0), (0.8, 1000), (0.8, 0)])
def test_a_real_but_worse_packing_passed_off_as_opt_is_rejected(
    folder, stop, variables, monkeypatch
):
    monkeypatch.setattr("partlab.checker.bounds._MAX_VARIABLES", variables)
    records = records_of(folder, "greedy", f"planted,away=0,stop={stop}", 2, 8)
    edges = [record["edge"] for record in records[1:-1]]
    named = [v for v, _ in records[-1]["opt"]["placement"]]
    named += set(range(16)).difference(*edges)
    opt = {"lower": 16, "upper": 16, "placement": [[v, 1 - v // 8] for v in named]}
    assert "0 moves suffice" in check(folder, [*records[:-1], {"cost": 0, "opt": opt}]).problem
    assert check(folder, [*records[:-1], {"cost": 0, "opt": {**opt, "lower": 0}}]).valid


def test_a_bound_that_the_checker_cannot_reach_is_said_to_be_unproved(folder):
    # Its one kind of piece and its servers make more pairs than the checker's solver takes.
    records = records_of(folder, "greedy", script((0, 2)), 20_001, 2)
    del records[-1]["opt"]["proof"]
    found = check(folder, records)
    assert (found.valid, found.lower_established) == (True, False)
    assert (found.proven_lower, found.opt_lower) == (1, 2)


def test_a_hidden_broken_promise_is_rejected(folder):
    header = {"format": "partlab-trace", "version": 1, "servers": 2, "k": 3, "capacity": 6}
    steps = [{"edge": e, "moves": m} for e, m in [([0, 1], []), ([3, 4], []), ([2, 5], [[2, 1]])]]
    ending = {"cost": 1, "opt": {"lower": 1, "upper": None, "placement": None}}
    assert "do not pack" in check(folder, [header, *steps, ending]).problem


def test_other_files_and_later_versions_are_bad_input(folder):
    with pytest.raises(InputError, match="not a partlab trace"):
        verify(ROOT / "examples" / "traffic.csv")
    with pytest.raises(InputError, match="upgrade partlab"):
        check(folder, [{"format": "partlab-trace", "version": 2}])


@pytest.mark.parametrize(
    ("name", "merges", "cost", "opt"),
    [("trace-v1-minimal.jsonl", 1, 1, 2), ("trace-v1.jsonl", 45, 76, 16)],
)
def test_version_1_samples_open_whole(name, merges, cost, opt):
    found = verify(SAMPLES / name)
    assert (found.valid, found.merges, found.cost, found.opt_upper) == (True, merges, cost, opt)
    again = replay("greedy", SAMPLES / name)
    assert (again.merges, again.opt.upper) == (merges, opt)


def test_version_1_sample_of_a_broken_game():
    assert "line 2: server 1 holds 3 > 2" in verify(SAMPLES / "trace-v1-broken.jsonl").problem
    assert replay("greedy", SAMPLES / "trace-v1-broken.jsonl").merges == 1


def test_highs_runs_without_presolve_and_off_standard_output(monkeypatch, capfd):
    milp, presolve = scipy.optimize.milp, []

    def chatty(*arguments, options, **more):
        presolve.append(options["presolve"])
        os.write(1, b"debugging")
        return milp(*arguments, options=options, **more)

    monkeypatch.setattr(scipy.optimize, "milp", chatty)
    assert verify(SAMPLES / "trace-v1-minimal.jsonl").lower_established
    assert (presolve, capfd.readouterr().out) == ([False], "")


def test_the_solver_is_limited_by_nodes_and_not_by_a_clock(monkeypatch):
    milp, limits = scipy.optimize.milp, []

    def watched(*arguments, options, **more):
        limits.extend(name for name in options if name.endswith("_limit"))
        return milp(*arguments, options=options, **more)

    monkeypatch.setattr(scipy.optimize, "milp", watched)
    assert verify(SAMPLES / "trace-v1-minimal.jsonl").lower_established
    assert limits == ["node_limit"]


def test_outside_the_solver_standard_output_is_left_alone(monkeypatch, capfd):
    step = Recount.step
    monkeypatch.setattr(Recount, "step", lambda *given: (os.write(1, b"mine"), step(*given)))
    assert verify(SAMPLES / "trace-v1-minimal.jsonl").valid
    assert capfd.readouterr().out == "mine"


@pytest.mark.parametrize(
    "wrong", [{"status": 2, "x": None}, {"mip_dual_bound": -1.0}], ids=["infeasible", "too high"]
)
def test_the_solver_is_not_believed_against_a_packing(monkeypatch, wrong):
    milp = scipy.optimize.milp
    monkeypatch.setattr(
        scipy.optimize, "milp", lambda *a, **k: scipy.optimize.OptimizeResult(milp(*a, **k) | wrong)
    )
    found = verify(SAMPLES / "trace-v1-minimal.jsonl")
    assert found.valid
    assert found.proven_lower <= found.opt_upper
