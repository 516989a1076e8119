"""Kit, and the programs that are built on it."""

from fractions import Fraction
from random import Random

import pytest
from helpers import Restless, brute_packs, components
from hypothesis import given
from hypothesis import strategies as st

from partlab import Kit, RuleBroken, duel
from partlab.adversary.search.amounts import forms, through
from partlab.adversary.search.grammar import Grammar, known_programs
from partlab.adversary.search.programs import compiled, edges_source
from partlab.game.rules import Rules


@given(st.integers(2, 4), st.integers(1, 12), st.integers(0, 10**6), st.integers(0, 6))
def test_any_program_ends_and_keeps_the_promise_at_any_k(servers, k, seed, changes):
    grammar = Grammar(Rules.checked(servers, 32), Random(seed))
    program = grammar.program()
    for _ in range(changes):
        program = grammar.varied(program, grammar.program())
    result = duel(Restless, compiled(program.source()), servers, k, time_limit=0)
    assert brute_packs(map(len, components(servers * k, result.trace.edges())), servers, k)


def test_a_part_takes_strays_first_only_when_asked():
    def attack(board, rng, strays):
        kit = Kit(board)
        guest, other = kit.part(0), kit.part(0)
        yield from guest.feed(2)
        yield from guest.feed(1, color=1)  # with no slack, a vertex of color 0 is evicted
        assert kit.paid == 2
        yield from other.feed(1, strays=strays)
        return other.server

    def server(strays):
        return duel("greedy", lambda *game: attack(*game, strays), 2, 6).adversary_report["value"]

    assert (server(False), server(True)) == (0, 1)


def test_lumps_double_and_rounds_stop_when_nothing_is_left():
    def attack(board, rng):
        kit, seen = Kit(board), []
        for _ in kit.rounds():
            yield from kit.lump(0, 2, board.k)
            seen.append(sorted(board.sizes(0)))
        return seen

    assert duel("greedy", attack, 2, 8).adversary_report["value"] == ((2,), (4,), (8,), (8,))


def test_parts_of_two_homes_cannot_join():
    def attack(board, rng):
        kit = Kit(board)
        yield from kit.part(0).join(kit.part(1))

    with pytest.raises(RuleBroken, match="only parts with one home"):
        duel("greedy", attack, 2, 8)


@given(st.integers(1, 300), st.integers(1, 1200), st.sampled_from(["0", "1/8", "1/3"]))
def test_an_amount_is_what_its_text_says(value, other_value, epsilon):
    here, there = Rules.checked(2, 300, epsilon), Rules.checked(2, 1200, epsilon)
    for amount in *forms(value, here), through(value, here, other_value, there):
        assert amount.at(here) == value
        assert eval(str(amount), {"k": there.k, "slack": there.slack}) == amount.at(there)


def test_the_known_programs_are_the_scripts_that_they_stand_for():
    *tugs, swap, ping_pong, _, _ = known_programs(2)

    def ratio(algorithm, program):
        return duel(algorithm, compiled(program.source()), 2, 64).ratio

    assert ratio("greedy", swap) == duel("greedy", "seed-swap,m=1", 2, 64).ratio
    assert max(ratio("cheapest", tug) for tug in tugs) >= duel("cheapest", "tug", 2, 64).ratio
    assert ratio("ilp-deterministic", ping_pong) > 250


@pytest.mark.parametrize("servers", [2, 5])
def test_the_last_known_program_plays_the_game_of_chase(servers):
    script = compiled(known_programs(servers)[-1].source())
    written, built_in = (duel("homing", adversary, servers, 50) for adversary in (script, "chase"))
    assert written.trace.log == built_in.trace.log


def test_a_magnified_game_has_blocks_for_vertices():
    small = duel("greedy", "seed-swap", 2, 16)
    script = compiled(edges_source(list(small.trace.edges()), Rules(2, 16, Fraction(1, 8))))
    assert duel("greedy", script, 2, 16).trace.log == small.trace.log
    large = duel("greedy", script, 3, 64)
    assert (large.cost, large.opt.upper) == (4 * small.cost, 4 * small.opt.upper)
