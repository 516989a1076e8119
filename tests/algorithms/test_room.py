import pytest
from helpers import script

from partlab import Algorithm, RuleBroken, duel, make_room


def moves(call):
    class Caller(Algorithm):
        def serve(self, board, small, large):
            call(board, small, large)

    return next(duel(Caller, script((0, 4)), 2, 4, epsilon=1).trace.steps()).moves


@pytest.mark.parametrize(
    "call",
    [
        lambda board, a, b: make_room(board, b, a),
        lambda board, a, b: make_room(board, host=a, guest=b),
        lambda board, a, b: make_room(board, large=a, small=b),
        lambda board, a, b: make_room(board, b, large=a),
    ],
)
def test_the_guest_goes_to_the_host_under_either_name(call):
    assert moves(call) == ((4, 0),)


@pytest.mark.parametrize(
    "call",
    [
        lambda board, a, b: make_room(board, a),
        lambda board, a, b: make_room(board, a, b, small=b),
        lambda board, a, b: make_room(board, a, 1),
    ],
)
def test_each_piece_is_named_once(call):
    with pytest.raises(RuleBroken, match="the piece that comes"):
        moves(call)
