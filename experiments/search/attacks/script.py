"""Write what an attack found as an adversary in Python."""

import re
from fractions import Fraction
from textwrap import wrap

from ....adversary.search.amounts import Amount, forms, through
from ....adversary.search.programs import Program
from ....support.atomic import FilePath, atomic_write
from ....support.outputs import FileKind
from .evolution import Population

_FIRST_LINE = "# Found by partlab attack."
SCRIPT = FileKind("script from attack", re.escape(_FIRST_LINE).encode())
_PLAIN = Amount(1), Amount(0, Fraction(1)), Amount(0, Fraction(1), "slack")


def write_script(path: FilePath, source: str, remark: str) -> None:
    # As a repr, a player's name cannot end the comment, and from line 3 it names no encoding.
    comments = wrap(repr(remark)[1:-1], 98)
    with atomic_write(path) as file:
        file.write(("\n# ".join([_FIRST_LINE + "\n#", *comments]) + "\n" + source).encode())


class Generalizer:
    """A search for the form of a program's numbers. Only a second size tells 35 from slack + 3."""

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
