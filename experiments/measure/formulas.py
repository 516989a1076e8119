"""A user's formula in ℓ, k, ε and α, such as l*log(k)/epsilon. It is parsed, and never run."""

import ast
import inspect
import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ...adversary.floors import harmonic
from ...game.general.rules import GeneralRules
from ...game.rules import Rules
from ...support.errors import InputError
from ...support.tracebacks import user_traceback
from ...support.values import exact_fraction, shown

Law = str | Callable[..., Any]
"""A formula, or a function of (servers, k, epsilon) or of variables that it names."""

_LONGEST = 300  # characters
_EXACT_POWER_BITS = 4096  # a larger power is taken in floating point
_VARIABLES = {
    "l": "servers",
    "servers": "servers",
    "k": "k",
    "epsilon": "epsilon",
    "eps": "epsilon",
    "ε": "epsilon",
    "slack": "slack",
    "alpha": "alpha",
    "α": "alpha",
}
_SPELLINGS = {
    "ℓ": "l",
    "^": "**",
    "·": "*",
    "×": "*",
    "−": "-",
    "²": "**2",
    "³": "**3",
}
_HOW = (
    "write it with l, k, epsilon, alpha, + - * / ^ and the functions log, ln, sqrt and H, "
    "as in l*log(k)/epsilon"
)


def _power(base: Any, exponent: Any) -> Any:
    if isinstance(base, Fraction) and isinstance(exponent, Fraction) and exponent.denominator == 1:
        bits = max(base.numerator.bit_length(), base.denominator.bit_length())
        if bits * abs(exponent) <= _EXACT_POWER_BITS:
            return base**exponent
    return math.pow(base, exponent)


_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: _power,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{"log": math.log2, "log2": math.log2, "ln": math.log, "sqrt": math.sqrt, "exp": math.exp},
    **{"H": lambda n: harmonic(math.floor(n)), "floor": lambda x: Fraction(math.floor(x))},
    **{"ceil": lambda x: Fraction(math.ceil(x)), "min": min, "max": max},
}


class Formula:
    """A law that can be evaluated. `what` names it in errors."""

    def __init__(self, law: Law, what: str) -> None:
        self._what = what
        self._variables: list[str] = []
        if callable(law):
            name = getattr(law, "__name__", "<")
            self.text, self._value = "your function" if "<" in name else name, self._called(law)
        elif isinstance(law, str):
            self.text = " ".join(law.split())
            self._value = self._parsed()
        else:
            raise InputError(f"{what} must be a formula or a function; got {shown(law)}")

    def at(self, rules: Rules) -> Fraction | float | None:
        """None where it is infinite or undefined."""
        if "alpha" in self._variables and not isinstance(rules, GeneralRules):
            raise InputError(
                f"{self._what} uses alpha, which only the general model has; add --alpha N"
            )
        try:
            value = self._value(rules)
            return None if value is None or not math.isfinite(value) else value
        except (ArithmeticError, ValueError):
            return None
        except Exception as error:
            raise InputError(
                f"{self._what} raised an exception\n{user_traceback(error)}"
            ) from error

    def _parsed(self) -> Callable[[Rules], Any]:
        if len(self.text) > _LONGEST:
            raise InputError(
                f"{self._what} has over {_LONGEST} characters; pass a function instead"
            )
        text = self.text.translate(str.maketrans(_SPELLINGS))
        try:
            return self._built(ast.parse(text, mode="eval").body)
        except (SyntaxError, RecursionError, MemoryError, UnicodeError):
            raise self._refusal(
                "does not parse (a product needs its *, and log its brackets)"
            ) from None

    def _built(self, node: ast.expr) -> Callable[[Rules], Any]:
        match node:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
                value = exact_fraction(number, f"each number in {self._what}")
                return lambda rules: value
            case ast.Name(id=name) if name in _VARIABLES:
                self._variables.append(_VARIABLES[name])
                return lambda rules: Fraction(getattr(rules, _VARIABLES[name]))
            case ast.BinOp(op=op) if type(op) in _OPERATORS:
                function, operands = _OPERATORS[type(op)], [node.left, node.right]
            case ast.UnaryOp(op=sign) if type(sign) in _OPERATORS:
                function, operands = _OPERATORS[type(sign)], [node.operand]
            case ast.Call(func=ast.Name(id=name), keywords=[]) if name in _FUNCTIONS:
                function, operands = _FUNCTIONS[name], node.args
                if len(operands) != (count := 2 if name in ("min", "max") else 1):
                    raise self._refusal(f"gives {name} {len(operands)} arguments, not {count}")
            case ast.Call(func=ast.Name(id="O" | "Θ" | "Ω" | "Theta" | "Omega" as name)):
                raise self._refusal(f"needs no {name}(…) around it")
            case _:
                raise self._refusal(f"holds {shown(ast.unparse(node))}, which is not known")
        parts = list(map(self._built, operands))
        return lambda rules: function(*(part(rules) for part in parts))

    def _refusal(self, problem: str) -> InputError:
        return InputError(f"{self._what} {shown(self.text)} {problem}; {_HOW}")

    def _called(self, law: Callable[..., Any]) -> Callable[[Rules], Any]:
        """Parameters that all have the names of variables get those, in any order or number."""
        try:
            names = list(inspect.signature(law).parameters)
        except (TypeError, ValueError, NameError):
            names = []
        if not names or not all(name in _VARIABLES for name in names):
            names = ["servers", "k", "epsilon"]
        self._variables = [_VARIABLES[name] for name in names]
        return lambda rules: law(*(getattr(rules, name) for name in self._variables))
