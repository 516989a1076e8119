"""Rows of a table that are not data: fences, rules, totals and units."""

import re

_FENCE = re.compile(r"(`{3,}|~{3,}) ?[\w-]*")
_RULE = re.compile(r"[-=+|:_*~.…─━═┼ \t,;]*")
_TOTAL = re.compile(
    r"(grand |sub-? ?)?(totals?|totale|totaal|sums?|summe|somme|suma|gesamt(summe)?|count|mean"
    r"|average|avg|rows|edges|records|итого|合计|合計)( ?[:=].*| [\w ]{1,30}[:=]?)?",
    re.IGNORECASE,
)
_TALLY = re.compile(
    r"[\[(]?[\d,.]+ (rows?|records?|lines?|edges|entries|requests)"
    r"( (in set|in all|x \d|selected|affected|total).*)?[]).]?",
    re.IGNORECASE,
)
_UNIT = re.compile(
    r"[\[(<].*[])>]|-+|ids?|names?|units?|str(ing)?|text|int(eger|32|64)?|object|chr", re.IGNORECASE
)


def is_rule(text: str) -> bool:
    """A Markdown fence, a rule across the table, or a row of dots."""
    return bool(_FENCE.fullmatch(text) or (len(text) > 2 and _RULE.fullmatch(text)))


def is_rule_row(cells: list[str]) -> bool:
    """Whether the row is a fence or a rule. Two marks such as . and , may be words of a text."""
    start = cells[0] or cells[-1]
    if start[0].isalnum():
        return False
    return is_rule(" ".join(cells)) and (len(cells) == 1 or max(map(len, cells)) > 1)


def is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(cell))


def is_closing(word: str) -> bool:
    return word.lower() in ("end", "eof") or is_total(word)


def is_summary(cells: list[str]) -> bool:
    """Whether the row begins like "Total, 1491" or "(14 rows)"."""
    filled = [cell for cell in cells[:50] if cell]
    if not filled:
        return False
    if is_total(filled[0]):
        figure = filled[2:3] if filled[1:] and filled[1].endswith(":") else filled[1:2]
        return bool(re.search(r"(?<![\w.-])\d", " ".join([filled[0], *figure])))
    return bool(_TALLY.fullmatch(" ".join(filled)))


def is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(cell))
