"""Any text as ASCII that pdflatex sets without a package."""

import re
import unicodedata

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho "
    "varsigma sigma tau upsilon varphi chi psi omega"
)
_MATH = {
    **{chr(0x3B1 + i): f"\\{name}" for i, name in enumerate(_GREEK.split()) if name != "-"},
    **{"ℓ": r"\ell", "−": "-", "≥": r"\geq", "≤": r"\leq", "≈": r"\approx", "·": r"\cdot"},
    **{"×": r"\times", "±": r"\pm", "∞": r"\infty", "→": r"\to", "Ω": r"\Omega", "Θ": r"\Theta"},
    **{char: f"_{digit}" for digit, char in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{char: f"^{digit}" for digit, char in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
}
_TEXT = {
    **{char: f"${math}$" for char, math in _MATH.items()},
    **{char: f"\\{char}" for char in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "…": r"\ldots{}"},
    **{"[": "{[}", "]": "{]}", "*": "{*}", "-": "-{}", '"': r"\texttt{\char34}", "`": r"\`{}"},
    **{"†": r"$\dagger$", "‡": r"$\ddagger$"},
    **{"ß": r"\ss{}", "ø": r"\o{}", "ł": r"\l{}", "æ": r"\ae{}", "–": r"\textendash{}"},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))


def latex_cell(cell: object) -> str:
    text = "" if cell is None else _number(cell) if isinstance(cell, float) else str(cell)
    text = re.sub(r"(?<![^\s\[(])-(?=\d)", "−", unicodedata.normalize("NFC", text))
    return re.sub(r"-\{\}(?!-)", "-", "".join(map(_character, text)))


def _number(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _character(char: str) -> str:
    if char in _TEXT or " " <= char <= "~":
        return _TEXT.get(char, char)
    if char.isspace():
        return " "
    letter, *marks = list(unicodedata.normalize("NFD", char))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(char):04X}{{]}}"  # the standard fonts lack it
