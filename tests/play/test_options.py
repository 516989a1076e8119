import enum
import numbers
import os
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Literal, NewType, Optional

import numpy as np
import pytest
from helpers import PLAYERS

from partlab import InputError, duel, score
from partlab.play.plugins.options import convert


class Mover(enum.Enum):
    SMALL = "s"
    LARGE = "l"


class Level(enum.IntEnum):
    LOW = 1
    HIGH = 2


def converted(annotation, default, text):
    def attack(board, rng, x=default): ...

    if annotation:
        attack.__annotations__ = {"board": "NotImported", "x": annotation}
    return convert("attack", attack, {"x": text})["x"]


@pytest.mark.parametrize(
    ("annotation", "default", "text", "value"),
    [
        (Mover, Mover.SMALL, "l", Mover.LARGE),
        ("Mover | None", None, "large", Mover.LARGE),
        (None, Level.LOW, "2", Level.HIGH),
        (None, None, "None", None),
        (None, None, "none", None),
        (None, None, "2.5", 2.5),
        (None, "", "None", "None"),
        (None, 1, "1.5", 1.5),
        (int, None, "None", None),
        (Optional[int], 3, "none", None),  # noqa: UP045
        (str | None, "", "None", None),
        (str | None, None, "007", "007"),
        (Literal["none", "all"] | None, None, "none", "none"),
        (Literal["auto"] | int, 1, "7", 7),
        (Literal[True, False], True, "false", False),
        (int | float, 1, "1/4", 0.25),
        ("Fraction | None", None, "5%", Fraction(1, 20)),
        ("NotImported", Fraction(1), "0.1", Fraction(1, 10)),
        (Path | None, None, "~/w.txt", Path.home() / "w.txt"),
        (os.PathLike[str], "", "12", Path("12")),
        (Decimal, 0, "0.1", Decimal("0.1")),
        (numbers.Real, 0, "0.5", 0.5),
        (np.int64, 0, "3", np.int64(3)),
        (Annotated[NewType("Size", int), "vertices"], 0, "3", 3),
    ],
)
def test_an_option_gets_its_declared_type(annotation, default, text, value):
    found = converted(annotation, default, text)
    assert (found, type(found)) == (value, type(value))


@pytest.mark.parametrize(
    ("annotation", "text", "message"),
    [
        (Mover, "nonsense", "one of SMALL, LARGE; got"),
        ("Literal['a', 'b'] | None", "c", "one of a, b or None"),
        (Literal["auto"] | int, "atuo", "one of auto or a whole number"),
        ("int", "1.5", "a whole number"),
        (int, "None", "a whole number"),
        (Fraction, "1/0", "a fraction"),
        (list[int], "1", "declare it as str"),
    ],
)
def test_any_other_text_is_refused(annotation, text, message):
    with pytest.raises(InputError, match=message):
        converted(annotation, 0, text)


@pytest.mark.parametrize("spec", ["enum_option.py,mover=small", "none_option.py,flip=None"])
def test_the_default_written_out_plays_the_default_game(spec):
    assert duel(f"{PLAYERS}/{spec}", "tug", 2, 16).ratio == 14


def test_score_searches_an_enum_beside_an_annotation_that_is_not_imported(tmp_path):
    # From Python 3.14 on, such an annotation needs no quotes.
    board = "BoardView" if sys.version_info >= (3, 14) else "'BoardView'"
    (path := tmp_path / "adv.py").write_text(
        "import enum\n"
        "Reach = enum.Enum('Reach', 'NEAR FAR')\n"
        f"def attack(board: {board}, rng, reach: Reach = Reach.NEAR):\n"
        "    for v in range(1, board.k):\n"
        "        yield v, board.k if reach is Reach.FAR else 0\n"
    )
    cell = score("greedy", 2, 4, adversaries=f"{path},@mine").scores[0].cells["mine"]
    assert (cell.adversary.endswith("reach=FAR"), cell.ratio > 1) == (True, True)
