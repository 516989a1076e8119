import json
import pickle
from dataclasses import asdict

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import brute_opt, kept_promises, script

from partlab import Opt, duel, verify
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
