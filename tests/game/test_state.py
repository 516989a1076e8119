import gc
from collections import Counter
from random import Random

import pytest

from partlab.game.rules import Rules
from partlab.game.state import State


def test_shelves_loads_and_colors_follow_any_moves_and_merges():
    rng, k = Random(0), 8
    for _ in range(20):
        state = State(Rules.checked(3, k))
        members = {vertex: [vertex] for vertex in range(3 * k)}
        while len(members) > 1:
            u, v = rng.sample(sorted(members), 2)
            state.move(state.find(u), (state.find(u).server + rng.choice([1, 2])) % 3)
            state.join(u, v)
            members[state.find(u).vertex] = members.pop(u) + members.pop(v)

            assert sorted(piece.vertex for piece in state.pieces()) == sorted(members)
            for server, shelves in enumerate(state.shelves):
                assert state.loads[server] == sum(size * len(s) for size, s in shelves.items())
                for size, shelf in shelves.items():
                    assert {(piece.server, piece.size) for piece in shelf} == {(server, size)}
            for vertex, own in members.items():
                assert state.find(vertex).colors == Counter(member // k for member in own)


@pytest.mark.parametrize("enabled", [False, True])
def test_the_garbage_collector_is_left_as_it_was(enabled):
    (gc.enable if enabled else gc.disable)()
    try:
        State(Rules.checked(2, 4))
        assert gc.isenabled() == enabled
    finally:
        gc.enable()
