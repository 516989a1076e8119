import json
import pickle
from dataclasses import asdict
from random import Random

import pytest
from helpers import SAMPLES, brute_opt, kept_promises, script
from hypothesis import given, settings
from hypothesis import strategies as st

from partlab import Opt, duel, replay, verify
from partlab.checker import prices
from partlab.opt.offline import branches
from partlab.opt.offline.proving import Prover


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("proofs") / "game.jsonl"


@pytest.fixture(autouse=True)
def no_solver(monkeypatch):
    monkeypatch.setattr("partlab.checker.bounds._MAX_VARIABLES", 0)
    monkeypatch.setattr("partlab.checker.bounds._MAX_MATRIX_SIDE", 0)


def opt_of(path, *game, **options):
    duel("greedy", *game, trace=path, **options)
    return json.loads(path.read_text().splitlines()[-1])["opt"]


def verify_with(path, opt):
    *lines, closing = path.read_text().splitlines()
    path.write_text("\n".join([*lines, json.dumps(json.loads(closing) | {"opt": opt})]))
    return verify(path)


@pytest.mark.parametrize(
    "adversary", ["doubling", "frozen-doubling", "yao-servers", "yao-matching"]
)
@pytest.mark.parametrize(("servers", "k"), [(4, 64), (8, 128), (16, 64)])
def test_the_papers_games_verify_with_no_solver(path, adversary, servers, k):
    result = duel("greedy", adversary, servers, k, trace=path)
    found = verify(path)
    assert (found.valid, found.proven_lower) == (True, result.opt.upper)


@pytest.mark.parametrize("at_once", [0, 10**8])
def test_an_assignment_is_proved_by_its_potentials(path, monkeypatch, at_once):
    monkeypatch.setattr("partlab.opt.offline.assignment._MAX_STEPS_AT_ONCE", at_once)
    opt = opt_of(path, "planted,away=1", 12, 16)
    found = verify(path)
    assert (found.proven_lower, "rates" in found.method) == (opt["upper"], True)


RATES = {
    "raised bound": lambda opt: opt.update(lower=opt["lower"] + 1),
    "raised claim": lambda opt: opt["proof"].update(lower=opt["lower"] + 1),
    "changed rate": lambda opt: opt["proof"]["rates"].__setitem__(0, 10**4),
    "no rates": lambda opt: opt["proof"].update(rates=[0] * 12),
    "rate missing": lambda opt: opt["proof"]["rates"].pop(),
    "negative rates": lambda opt: opt["proof"].update(rates=[-1] * 12),
    "float": lambda opt: opt["proof"]["rates"].__setitem__(0, 0.0),
    "scale of 0": lambda opt: opt["proof"].update(scale=0),
    "counting": lambda opt: opt.update(proof={"by": "counting"}),
    "no object": lambda opt: opt.update(proof=[]),
}


@pytest.mark.parametrize("doctor", RATES)
def test_doctored_rates_are_rejected(path, doctor):
    # Without its packing, only the proof stands against a raised bound.
    opt = opt_of(path, "planted,away=1", 12, 16) | {"upper": None, "placement": None}
    assert verify_with(path, opt).lower_established
    RATES[doctor](opt)
    assert not verify_with(path, opt).valid


@given(kept_promises(), st.lists(st.integers(0, 8), min_size=8, max_size=8))
def test_no_rates_prove_more_than_brute_force(path, game, rates):
    servers, k, edges = game
    opt = opt_of(path, script(*edges), servers, k)
    proof = {"by": "rates", "lower": 0, "scale": 4, "rates": rates[:servers]}
    assert verify_with(path, opt | {"proof": proof}).proven_lower <= brute_opt(servers, k, edges)


def test_an_unknown_kind_of_proof_proves_nothing(path):
    opt = opt_of(path, "planted,away=1", 12, 16)
    found = verify_with(path, opt | {"proof": {"by": "magic"}})
    assert (found.valid, found.lower_established) == (True, False)


def test_a_proof_is_made_only_for_a_trace_and_does_not_show_in_opt(path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(Prover, "__call__")
        result, again = (duel("greedy", "planted,away=1", 12, 16) for _ in range(2))
    plain = Opt(**asdict(result.opt))
    assert (plain, repr(plain), hash(plain)) == (result.opt, repr(result.opt), hash(result.opt))
    assert vars(pickle.loads(pickle.dumps(result.opt))) == vars(plain)
    assert result == again
    pickle.loads(pickle.dumps(result)).trace.write(path)
    assert verify(path).lower_established


SAMPLE = SAMPLES / "trace-v1-prices.jsonl"
TIGHT = "planted,away=1,shape=path,stop=0.95", 8, 64


def sample_at(path):
    path.write_text(SAMPLE.read_text())
    return json.loads(path.read_text().splitlines()[-1])["opt"]


@pytest.mark.parametrize("kind", ["rates", "prices"])
def test_the_samples_verify_with_no_solver(kind):
    sample = SAMPLES / f"trace-v1-{kind}.jsonl"
    found, again = verify(sample), replay("greedy", sample)
    assert (found.valid, found.proven_lower, kind in found.method) == (True, again.opt.upper, True)


@settings(max_examples=40)
@given(kept_promises())
def test_small_games_verify_with_no_solver(path, game):
    servers, k, edges = game
    opt_of(path, script(*edges), servers, k)
    assert verify(path).proven_lower == brute_opt(servers, k, edges)


def test_a_proof_is_cut_from_the_search_that_found_opt(path, monkeypatch):
    monkeypatch.setattr("partlab.opt.offline.program.solve_program", lambda *_: (None, 0))
    monkeypatch.delattr(Prover, "_search")
    cases = 0
    for seed in 1, 2:
        opt = opt_of(path, *TIGHT, seed=seed)
        assert verify(path).proven_lower == opt["upper"]
        cases = max(cases, len(opt["proof"].get("cases", ())))
    assert cases > 1


@pytest.mark.parametrize("seed", [1, 9, 11])  # the search for OPT leaves their proofs one short
def test_a_small_tight_game_carries_a_whole_proof(path, seed):
    opt = opt_of(path, "planted,away=1,shape=path,stop=9/10", 8, 64, seed=seed)
    assert "lower" not in opt["proof"]
    assert verify(path).proven_lower == opt["upper"]


def cases(opt):
    return opt["proof"]["cases"]


PRICES = {
    "raised bound": lambda opt: opt.update(lower=opt["lower"] + 1),
    "raised claim": lambda opt: opt["proof"].update(lower=opt["lower"] + 1),
    "first price up": lambda opt: cases(opt)[0]["changes"].__setitem__(0, 10**7),
    "first price down": lambda opt: cases(opt)[0]["changes"].__setitem__(0, -(10**7)),
    "later prices lost": lambda opt: [
        case.update(changes=[0] * len(case["changes"])) for case in cases(opt)[1:]
    ],
    "price missing": lambda opt: cases(opt)[1]["changes"].pop(),
    "huge price": lambda opt: cases(opt)[0]["changes"].__setitem__(0, 2**63),
    "float": lambda opt: cases(opt)[0]["changes"].__setitem__(0, 0.5),
    "case missing": lambda opt: cases(opt).pop(),
    "case added": lambda opt: cases(opt).append(cases(opt)[-1]),
    "no cases": lambda opt: cases(opt).clear(),
    "no split": lambda opt: opt["proof"].update(cases=[{"changes": cases(opt)[0]["changes"]}]),
    "no such server": lambda opt: cases(opt)[0]["split"].__setitem__(1, 99),
    "case of no form": lambda opt: cases(opt).__setitem__(0, 7),
    "piece missing": lambda opt: opt["proof"]["pieces"].pop(),
    "piece twice": lambda opt: opt["proof"]["pieces"].__setitem__(0, opt["proof"]["pieces"][1]),
    "other scale": lambda opt: opt["proof"].update(scale=1),
}


@pytest.mark.parametrize("doctor", PRICES)
def test_doctored_prices_are_rejected(path, doctor):
    opt = sample_at(path) | {"upper": None, "placement": None}
    assert verify_with(path, opt).lower_established
    PRICES[doctor](opt)
    assert not verify_with(path, opt).valid


def test_further_splits_at_random_prices_never_prove_more_than_opt(path):
    rng, honest = Random(0), sample_at(path)
    pieces = honest["proof"]["pieces"]

    def split_up(changes, depth):
        if not depth:
            return [{"changes": changes}]
        listed = [{"changes": changes, "split": [rng.choice(pieces), rng.randrange(TIGHT[1])]}]
        for _ in range(2):
            listed += split_up([rng.randint(-300, 300) for _ in pieces], depth - 1)
        return listed

    for depth in range(5):
        parts = [[c] if "split" in c else split_up(c["changes"], depth) for c in cases(honest)]
        proof = honest["proof"] | {"cases": [case for part in parts for case in part]}
        assert verify_with(path, honest | {"proof": proof}).lower_established
        raised = {"lower": honest["upper"] + 1, "proof": proof}
        assert "does not give" in verify_with(path, raised).problem


def test_a_proof_that_takes_too_much_work_establishes_nothing(path, monkeypatch):
    work = len(sample_at(path)["proof"]["pieces"]) * TIGHT[1] * prices._ROW_WORK
    monkeypatch.setattr(prices, "_MAX_WORK", 3 * work // 2)
    found = verify(path)
    assert (found.valid, found.lower_established) == (True, False)


def test_a_proof_that_would_be_too_large_gives_way_to_a_weaker_one(path, monkeypatch):
    limits = "_MAX_WORK", "_MAX_TABLE", "_ROW_WORK"
    assert [vars(branches)[name] for name in limits] == [vars(prices)[name] for name in limits]
    work = (len(sample_at(path)["proof"]["pieces"]) + 1) * TIGHT[1] * (prices._ROW_WORK + TIGHT[2])
    for module in branches, prices:
        monkeypatch.setattr(module, "_MAX_WORK", work)
    replay("greedy", SAMPLE, trace=path)
    opt, found = json.loads(path.read_text().splitlines()[-1])["opt"], verify(path)
    assert (len(cases(opt)), found.valid) == (1, True)
    assert found.proven_lower == opt["proof"]["lower"] < opt["lower"]
