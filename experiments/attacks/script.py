"""Write what an attack found as an adversary in Python."""

from fractions import Fraction
from pathlib import Path
from textwrap import wrap

from ...adversary.search.amounts import Amount, forms, through
from ...adversary.search.programs import Program
from ...game.atomic import FilePath, atomic_write, check_writable
from ...game.errors import InputError
from .evolution import Population

_FIRST_LINE = "# Found by partlab attack."
_PLAIN = Amount(1), Amount(0, Fraction(1)), Amount(0, Fraction(1), "slack")


def check_script(path: FilePath) -> None:
    check_writable(path)
    target = Path(path).expanduser()
    if target.suffix != ".py":
        raise InputError(f"a script's name must end in .py; got {path}")
    start = target.read_bytes()[: len(_FIRST_LINE)] if target.exists() else b""
    if not _FIRST_LINE.encode().startswith(start):
        raise InputError(f"{path} exists and is not a script from attack; name another file")


def write_script(path: FilePath, source: str, remark: str) -> None:
    # As a repr, a player's name cannot end the comment, and from line 3 it names no encoding.
    comments = wrap(repr(remark)[1:-1], 98)
    with atomic_write(path) as file:
        file.write(("\n# ".join([_FIRST_LINE + "\n#", *comments]) + "\n" + source).encode())


class Generalizer:
    """One size cannot tell 35 from slack + 3. Keep each number, and choose its form at another."""

    def __init__(self, other: Population) -> None:
        self.other = other
        self.program: Program | None = None

    def run(self, here: Population, program: Program) -> None:
        rules, other = here.rules, self.other
        self.program = program = here.pruned(program)
        for path, amount in program.amounts():
            for plain in (
                a for a in _PLAIN if (a.complexity, a.plus) < (amount.complexity, amount.plus)
            ):
                if here.ratio(rounded := program.with_amount(path, plain)) >= here.ratio(program):
                    self.program = program = rounded
                    break
        for refined in False, True:
            for path, amount in program.amounts():
                value = amount.at(rules)
                if not refined:
                    choices = [Amount(value), *forms(value, rules)[: 3 * (value > 1)]]
                elif value > 1 or not path:
                    there = other.best_value(program, path, amount.at(other.rules))
                    choices = [through(value, rules, there, other.rules)]
                else:
                    continue
                options = {a: program.with_amount(path, a) for a in [amount, *choices]}
                enough = max(map(other.ratio, options.values())) * 0.9
                good = [a for a, option in options.items() if other.ratio(option) >= enough]
                # Where nothing tells, a number that grows is the safer guess for a large one.
                simplest = min(good, key=lambda a: (not a.share and value > 3, a.complexity))
                self.program = program = options[simplest]
