import pytest
from helpers import SAMPLES

from partlab import optimum, replay


@pytest.fixture
def save(tmp_path):
    def write(content, name="edges.txt"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def inputs():
    return SAMPLES / "inputs"


@pytest.fixture
def notes():
    return lambda path, **options: " ".join(optimum(path, **options).input.notes)


@pytest.fixture
def is_reference(inputs):
    """Whether a file gives the very game of plain.txt: 16 vertices, 14 requests, OPT 9."""

    def game(path, *sizes, **options):
        result = replay("greedy", path, *sizes, **options)
        return result.input.vertices, result.input.requests, list(result.trace.steps())

    return lambda path, *sizes, **options: (
        game(path, *sizes, **options) == game(inputs / "plain.txt", *sizes)
    )
