"""The search and the checker each list the minimal replies. Both must agree with brute force."""

from collections import Counter

from hypothesis import assume, given
from hypothesis import strategies as st
from plain_prove import minimal

from partlab.checker.replies import evictions
from partlab.opt.minimax.replies import minimal_replies
from partlab.support.budget import Budget


@given(st.data())
def test_both_lists_of_replies_equal_brute_force(data):
    servers = data.draw(st.integers(2, 4))
    piece = st.tuples(st.integers(1, 4), st.integers(0, servers - 1))
    pieces = data.draw(st.lists(piece, min_size=4, max_size={2: 9, 3: 7, 4: 6}[servers]))
    (a, first), (b, second), *rest = pieces
    assume(first != second)
    loads = [sum(size for size, at in pieces if at == server) for server in range(servers)]
    capacity = max(loads) + data.draw(st.integers(0, 1))

    expected = {
        (
            sum(pieces[i][0] for i, _ in moves),
            dict(moves).get(0, first),
            tuple(sorted((pieces[i][1], pieces[i][0], to) for i, to in moves if i > 1)),
        )
        for moves in minimal(pieces, (0, 1), servers, capacity)
    }
    stock = Counter((server, size) for size, server in rest)
    searched = list(minimal_replies(stock, (first, a), (second, b), servers, capacity, Budget()))
    assert sorted(searched) == sorted(expected)
    assert searched == sorted(searched, key=lambda reply: reply[0])

    below, checked = data.draw(st.integers(0, 20)), []
    loads[first] -= a
    loads[second] -= b
    for server in range(servers):
        coming = a * (server != first) + b * (server != second)
        held = [load + (a + b) * (s == server) for s, load in enumerate(loads)]
        for price, made in evictions(stock, held, capacity, below - coming):
            checked.append((coming + price, server, tuple(sorted(move[:3] for move in made))))
    assert sorted(checked) == sorted(reply for reply in expected if reply[0] < below)
