"""Laws and lists of sizes, as users write them."""

import math
from fractions import Fraction

import pytest

from partlab import InputError
from partlab.experiments.claims.ranges import panel_of
from partlab.experiments.measure.formulas import Formula
from partlab.game.general.rules import rules_for
from partlab.game.rules import Rules

RULES = Rules(3, 64, Fraction(1, 8))


def value(law, rules=RULES):
    return Formula(law, "the law").at(rules)


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        ("l*log(k)/epsilon", 144),
        ("ℓ·log(k)/ε", 144),
        ("2*k^2 − k²", 4096),
        ("-l^2 + 2^l^2", 503),
        ("sqrt(k)/eps + slack", 72),
        ("ln(exp(l))", 3),
        ("H(l)", 11 / 6),
        ("max(floor(k/l), 2) + min(ceil(k/l), 99)", 43),
        (lambda a, b, c: (a + b) / c, 536),
        (lambda k: k, 64),
        (lambda k, servers, eps: (k - servers) / eps, 488),
    ],
)
def test_values(law, expected):
    assert value(law) == pytest.approx(expected)


@pytest.mark.parametrize("law", ["k*alpha", "k·α", lambda alpha, k: alpha * k])
def test_only_the_general_model_has_alpha(law):
    assert value(law, rules_for(3, 64, alpha=5)) == 320
    with pytest.raises(InputError, match="add --alpha N"):
        value(law)


def test_a_rational_law_is_exact():
    assert value("0.1*k/l") == Fraction(32, 15)


@pytest.mark.parametrize(
    "law",
    ["1/epsilon", "log(epsilon)", "sqrt(-k)", "(-k)^0.5", "k^k^k^k", lambda k: math.inf],
)
def test_infinite_and_undefined_values(law):
    assert value(law, Rules(3, 64, Fraction(0))) is None


@pytest.mark.parametrize(
    ("law", "message"),
    [
        ("l log k", "does not parse"),
        ("", "does not parse"),
        ("O(k)", "needs no O"),
        ("n*k", "holds 'n'"),
        ("log(k, 2)", "2 arguments, not 1"),
        ("k.real", "not known"),
        ("print(k)", "not known"),
        ("k+" * 200 + "k", "over 300 characters"),
        (5, "a formula or a function"),
        (lambda k: k.nothing, "raised an exception"),
    ],
)
def test_bad_laws(law, message):
    with pytest.raises(InputError, match=message):
        value(law)


def sizes(*lists):
    panel = panel_of("", *lists)
    return [(r.servers, r.k, str(r.epsilon)) for r in map(panel.rules, panel.values)]


def test_lists_of_sizes():
    assert sizes("2..5", 8, 0) == [(2, 8, "0"), (4, 8, "0")]
    assert [k for _, k, _ in sizes(2, "12, 32..8,8", 1)] == [8, 12, 16, 32]
    assert [k for _, k, _ in sizes(2, range(4, 7), 1)] == [4, 5, 6]
    assert [e for *_, e in sizes(2, 8, "1/4..1/16,0.3")] == ["3/10", "1/4", "1/8", "1/16"]


@pytest.mark.parametrize(
    ("lists", "message"),
    [
        ((2, 8, 1), "none has"),
        (("2,3", "8,16", 1), "-l and -k have"),
        ((2, "8..", 1), "-k must be a list"),
        ((2, "0..8", 1), "above 0"),
        ((2, "1.5,3", 1), "whole number"),
        ((2, [], 1), "no value"),
        ((2, range(1, 10**12), 1), "over 200 values"),
        ((2, 8, "0,1/2"), "leave out ε = 0"),
    ],
)
def test_bad_lists(lists, message):
    with pytest.raises(InputError, match=message):
        sizes(*lists)
