import pytest

from partlab import InputError, duel

ALGORITHMS = """
from __future__ import annotations
from dataclasses import dataclass
from partlab import Algorithm, make_room

@dataclass
class Tuned(Algorithm):
    depth: int = 1
    rate: float = 0.5
    loud: bool = False
    name: str = ""

    def serve(self, board, small, large):
        make_room(board, small, large)

    def report(self):
        return vars(self)

class Other(Tuned):
    pass
"""
ADVERSARY = """
def helper(k):
    yield 0, k

def chase(board, rng, edges=1):
    for v in range(edges):
        yield v, board.k + v
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "my_algorithms.py").write_text(ALGORITHMS)
    (tmp_path / "adversary.py").write_text(ADVERSARY)
    (tmp_path / "typo.py").write_text("x = 1\ndef f(:\n")
    (tmp_path / "empty.py").write_text("")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.path", list(__import__("sys").path))


@pytest.mark.parametrize("where", ["my_algorithms.py", "my_algorithms"])
def test_options_arrive_with_their_declared_types(where):
    spec = f"{where}:Tuned,depth=3, rate=1/4,loud=true,name=007"
    result = duel(spec, "adversary.py,edges=2", 2, 4)
    assert dict(result.algorithm_report) == {"depth": 3, "rate": 0.25, "loud": True, "name": "007"}
    assert result.merges == 2


def test_an_edited_file_is_read_again(tmp_path):
    assert duel("greedy", "adversary.py", 2, 4).merges == 1
    (tmp_path / "adversary.py").write_text(ADVERSARY.replace("edges=1", "edges=3"), "utf-16")
    assert duel("greedy", "adversary.py", 2, 4).merges == 3


@pytest.mark.parametrize(
    ("algorithm", "adversary", "message"),
    [
        ("gredy", "planted", "did you mean greedy"),
        ("planted", "greedy", "the algorithm is first"),
        ("my_algorithms.py", "planted", "several: Tuned, Other"),
        ("my_algorithms.py:Nope", "planted", "it has Tuned, Other"),
        ("my_algorithms.py:Tuned,depth=x", "planted", "depth must be a whole number"),
        ("my_algorithms.py:Tuned,dpeth=1", "planted", "its options are depth, rate"),
        ("greedy,x=1", "planted", "it takes none"),
        ("ilp-randomized:f=0", "planted", "write ilp-randomized,f=0"),
        ("missing.py", "planted", "cannot read missing.py"),
        ("missing:Thing", "planted", "No module named 'missing'"),
        ("typo.py", "planted", 'typo.py", line 2'),
        ("empty.py", "planted", "subclass of partlab.Algorithm"),
        ("adversary.py:chase", "planted", "not an algorithm"),
        ("greedy", "adversary.py:helper", "not an adversary"),
        ("greedy", [(0, 1)], "use replay"),
    ],
)
def test_bad_specs(algorithm, adversary, message):
    with pytest.raises(InputError, match=message):
        duel(algorithm, adversary, 2, 4)


def test_each_plugin_gets_the_helper_beside_it(tmp_path):
    for edges in 1, 2:
        (folder := tmp_path / f"v{edges}").mkdir()
        (folder / "config.py").write_text(f"EDGES = {edges}")
        source = "import config\n" + ADVERSARY.replace("edges=1", "edges=config.EDGES")
        (folder / "adversary.py").write_text(source)
    assert [duel("greedy", f"v{n}/adversary.py", 2, 4).merges for n in (1, 2, 1)] == [1, 2, 1]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("class A(Algorithm):\n    def server(self): ...", "A needs a method serve"),
        ("def attack(board, rng):\n    yield 0, 1", "it has an adversary"),
    ],
)
def test_a_file_without_an_algorithm_is_told_what_it_lacks(tmp_path, source, message):
    (tmp_path / "slip.py").write_text(f"from partlab import Algorithm\n{source}\n")
    with pytest.raises(InputError, match=message):
        duel(str(tmp_path / "slip.py"), "planted", 2, 2)
