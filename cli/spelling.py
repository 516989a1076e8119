"""Spell our signs in ASCII on a stream whose encoding lacks them, so that none turns into `?`."""

import codecs

HANDLER = "partlab-ascii"
_SIGNS = {
    **{
        "ℓ": "l",
        "ε": "epsilon",
        "α": "alpha",
        "γ": "gamma",
        "δ": "delta",
        "Θ": "Theta",
        "Ω": "Omega",
    },
    **{"≥": ">=", "≤": "<=", "≈": "~", "≠": "!=", "→": "->", "±": "+/-", "∞": "inf"},
    **{"−": "-", "–": "-", "×": "x", "·": "*", "…": "...", "†": "(!)", "‡": "(!!)"},
    **{"⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")", "²": "^2", "³": "^3", "⁴": "^4"},
    **{"₂": "2", "√": "sqrt", "↑": "(rising)"},
}


def _spelled(error: UnicodeError) -> tuple[str, int]:
    """Any other character, as in a user's name, is escaped, so that two names stay two."""
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(_SIGNS.get(char) or ascii(char)[1:-1] for char in missing), error.end


codecs.register_error(HANDLER, _spelled)


def spelled(text: str, encoding: str) -> str:
    """The text as such a stream will show it, for measuring its width."""
    return text.encode(encoding, HANDLER).decode(encoding)
