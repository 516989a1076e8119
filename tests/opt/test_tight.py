import subprocess
import sys
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import DATA, REAL_FILES, brute_opt, kept_promises
from hypothesis import given, settings
from hypothesis import strategies as st
from plain_model import plain_opt
from scipy.optimize._highspy import _core

from partlab import duel, optimum, replay
from partlab.opt.offline.problem import Kind, Problem, Solution
from partlab.opt.offline.tight import solver
from partlab.opt.offline.tight.cases import Subproblem
from partlab.opt.offline.tight.items import Items
from partlab.opt.offline.tight.knapsacks import Knapsacks
from partlab.opt.offline.tight.listing import all_within
from partlab.opt.offline.tight.pricing import Pricing
from partlab.opt.offline.tight.simplex import ColdSimplex, WarmSimplex, simplex
from partlab.opt.offline.tight.tree import Tree
from partlab.support.budget import Budget, Undecided


def only_the_tree(patch):
    """Without annealing the first packing is poor, and the tree has to find the best."""
    patch.setattr("partlab.opt.offline.nearest._TINY_STEPS", -1)
    patch.setattr("partlab.opt.offline.program.solve_program", lambda *_: (None, 0))
    patch.setattr(solver.Annealing, "run", lambda *_: None)
    patch.setattr(solver, "_worth_branching", lambda *_: True)


@settings(max_examples=60)
@given(kept_promises([(2, 5), (2, 6), (3, 3), (4, 2)]))
def test_the_tree_alone_equals_brute_force(game):
    servers, k, edges = game
    with pytest.MonkeyPatch.context() as patch:
        only_the_tree(patch)
        found = optimum(edges, servers, k, strict=True)
    assert found.lower == found.upper == brute_opt(servers, k, edges)


@pytest.mark.parametrize(
    "options", ["away=1,shape=path,stop=0.9", "away=0.3,shape=sorted,stop=0.92"]
)
@pytest.mark.parametrize("seed", range(4))
def test_the_tree_alone_equals_the_plain_model(options, seed, monkeypatch):
    edges = list(duel("greedy", f"planted,{options}", 5, 40, seed=seed, time_limit=0).trace.edges())
    only_the_tree(monkeypatch)
    found = optimum(edges, 5, 40, strict=True)
    assert (found.lower, found.upper) == plain_opt(5, 40, edges)


def binding_without(name):
    """scipy's private module, as it would be if this name were changed."""

    class Hiding:
        def __init__(self, inner):
            self.inner = inner

        def __getattr__(self, asked):
            if asked == name:
                raise AttributeError(asked)
            found = getattr(self.inner, asked)
            if asked in ("_Highs", "getSolution", "getInfo"):
                return lambda: Hiding(found())
            return Hiding(found) if asked == "HighsModelStatus" else found

    return Hiding(_core)


PRIVATE_NAMES = """_Highs HighsModelStatus kOptimal kIterationLimit setOptionValue addRows addCols
deleteCols changeColsBounds changeColsCost run getInfo simplex_iteration_count getModelStatus
clearSolver getSolution col_value col_dual row_dual"""


@pytest.mark.parametrize("name", [None, *PRIVATE_NAMES.split()])
def test_scipys_private_binding_is_used_only_if_it_is_whole(name, monkeypatch):
    monkeypatch.setitem(sys.modules, _core.__name__, binding_without(name))
    assert type(simplex(np.ones(1), 1)) is (ColdSimplex if name else WarmSimplex)


@pytest.mark.parametrize(
    ("seed", "binding"), [(0, None), (1, SimpleNamespace()), (2, binding_without("addCols"))]
)
def test_opt_is_the_same_without_scipys_private_binding(seed, binding, monkeypatch):
    game = duel("greedy", "planted,away=1,shape=path,stop=0.9", 5, 40, seed=seed)
    only_the_tree(monkeypatch)
    monkeypatch.setitem(sys.modules, _core.__name__, binding)
    found = optimum(list(game.trace.edges()), 5, 40, strict=True)
    assert found.lower == found.upper == game.opt.lower


def test_both_simplex_solvers_agree_while_columns_change():
    rng, both = (
        np.random.default_rng(0),
        [kind(np.ones(4), 1) for kind in (ColdSimplex, WarmSimplex)],
    )

    def each(method, *arguments):
        return [getattr(program, method)(*arguments) for program in both]

    each("add", np.full(4, 9.0), np.arange(4), np.arange(4), np.ones(4))
    for _ in range(10):
        each("add", rng.random(3), np.arange(12) // 4, np.arange(12) % 4, rng.random(12))
        each("delete", np.array([5]))
        each("set_bounds", np.array([4]), -rng.random(1) / 9, rng.random(1))
        each("set_costs", np.array([5]), rng.random(1))
        cold, warm = map(np.concatenate, each("solve", Budget(), False))
        assert cold == pytest.approx(warm, abs=1e-6)


def test_an_algorithms_integer_programs_load_nothing_of_the_tight_solver():
    program = (
        "import sys, partlab\n"
        "game = 'nearest-initial', 'planted,away=1,shape=path,stop=0.7', 6, 16\n"
        "partlab.duel(*game, time_limit=0)\n"
        "print([f'partlab.opt.offline.{name}' in sys.modules for name in ('program', 'tight')])"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "[True, False]\n"


def random_items(rng, servers, k, pieces, singles):
    """Some sizes fit together by construction. The colors need not add up to k each."""
    spare = rng.multinomial(singles, [1 / servers] * servers)
    sizes = [
        2 + n for s in spare for n in rng.multinomial(k - s - 2 * pieces, [1 / pieces] * pieces)
    ]
    stays = [rng.multinomial(size, [1 / servers] * servers).tolist() for size in sizes]
    kinds = [Kind(sum(row), dict(enumerate(row)), 1) for row in stays]
    return Items(Problem(k, kinds, rng.permutation(spare).tolist()))


def packings(items):
    """Each packing, with the vertices that it keeps in place."""
    where = np.array(list(product(range(items.servers), repeat=len(items.size))))
    rooms = items.capacity - np.stack([(where == s) @ items.size for s in range(items.servers)], 1)
    kept = items.stays[np.arange(len(items.size)), where].sum(1)
    kept += np.minimum(rooms, items.singles).sum(1)
    return where[rooms.min(1) >= 0], kept[rooms.min(1) >= 0]


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.sampled_from([1, 1000]), st.integers(0, 6))
def test_knapsacks_equal_all_subsets(seed, unit, slack):
    rng = np.random.default_rng(seed)
    sizes, rooms = rng.integers(2, 12, 9), rng.integers(0, 40, 3)
    values = unit * rng.integers(-20, 20, (3, 9)) / 4 + rng.integers(0, 2, 9) / 4096
    values[rng.random((3, 9)) < 0.2] = -np.inf
    singles = np.minimum(np.arange(rng.integers(1, 4), dtype=float), rng.integers(0, 3, (3, 1)))
    subsets = np.array(list(product([False, True], repeat=9)))
    free = rooms[:, None] - subsets @ sizes
    worth = np.where(subsets, values[:, None], 0).sum(2)
    worth += np.take_along_axis(singles, free.clip(0, singles.shape[1] - 1), 1)
    worth[(free < 0) | (free >= singles.shape[1])] = -np.inf

    sacks = Knapsacks(values, sizes, rooms, singles)
    least, fillings = sacks.best(np.ones(3), Budget())
    assert (sacks.bound - least).tolist() == worth.max(1).tolist()
    if np.isfinite(least).all():
        assert worth[range(3), fillings @ 2 ** np.arange(9)[::-1]].tolist() == worth.max(1).tolist()
        reach = least + unit * slack
        for found, taken in zip(sacks.regrets(reach, Budget()), (subsets, ~subsets), strict=True):
            true = sacks.bound[:, None] - np.where(taken, worth[:, :, None], -np.inf).max(1)
            assert (np.minimum(found, reach[:, None]) == np.minimum(true, reach[:, None])).all()
            assert ((found <= reach[:, None]) == (true <= reach[:, None])).all()


@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(0, 3))
def test_no_good_packing_is_narrowed_away_or_left_off_the_list(seed, worse):
    rng = np.random.default_rng(seed)
    items = random_items(rng, 3, 16, 2, 3)
    where, kept = packings(items)
    needed, prices = int(kept.max()) - worse, rng.integers(0, 12, 6) / 4
    case = Subproblem(items, np.ones((3, 6), dtype=bool), np.ones(3))
    slack = case.offer(prices, Budget()).kept - needed
    assert slack >= worse
    allowed = case.narrowed(prices, needed, Budget())
    listed = {(s, frozenset(pieces)) for s, pieces in all_within(items, prices, slack, Budget())}
    for packing in where[kept >= needed]:
        assert allowed[packing, range(6)].all()
        assert {(s, frozenset(np.flatnonzero(packing == s))) for s in range(3)} <= listed


@pytest.mark.parametrize("beaten_by", [0, 3])
@pytest.mark.parametrize("seed", range(4))
def test_the_listing_alone_equals_brute_force(seed, beaten_by):
    items = random_items(np.random.default_rng(seed), 3, 60, 3, 1)
    opt = int(items.problem.vertices - packings(items)[1].max())
    tree = Tree(items, np.zeros(3), Solution(0, opt + beaten_by, None))
    Pricing(tree.nodes[0], tree.case(tree.weakest[1]), Budget())
    assert solver._listed(tree, 10**9, Budget())
    assert (tree.best.lower, tree.best.upper) == (opt, opt)


@pytest.mark.parametrize("seed", range(6))
def test_a_tree_that_is_cut_short_keeps_its_work_and_a_true_bound(seed):
    items = random_items(np.random.default_rng(seed), 3, 60, 3, 1)
    vertices = items.problem.vertices
    opt = vertices - packings(items)[1].max()
    tree, bounds, cuts = Tree(items, np.zeros(3), Solution(0, vertices, None)), [0], 0
    while tree.lower < tree.best.upper:
        try:
            tree.step(Budget().part(work=1000 * (1 + cuts)))
        except Undecided:
            cuts += 1
        bounds.append(tree.lower)
    assert (bounds, bounds[-1], cuts > 0) == (sorted(bounds), opt, True)


@pytest.mark.skipif(not DATA.is_dir(), reason="the public data sets are not part of the project")
@pytest.mark.parametrize("name", [name for name, *_ in REAL_FILES])
@pytest.mark.parametrize("servers", [8, 16])
def test_real_files_on_more_servers(name, servers):
    result = replay("greedy", DATA / name, servers)
    assert (result.input.undecided, result.opt.exact) == (0, True)
