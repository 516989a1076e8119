"""The names in a header row, and what they say about the columns."""

import re

_FIRST = {"source", "src", "from", "sender", "origin", "orig", "tail", "caller", "parent"}
_SECOND = {
    "target", "tgt", "dest", "destination", "dst", "to", "receiver", "recipient", "head",
    "callee", "child", "sink",
}  # fmt: skip
_LETTERS = [("u", "v"), ("i", "j"), ("row", "col"), ("left", "right"), ("ego", "alter")]
_SUFFIXES = [("1", "2"), ("a", "b"), ("0", "1"), ("i", "j"), ("u", "v")]
_VERTEX_WORDS = {
    "node", "vertex", "id", "user", "person", "host", "name", "endpoint", "protein", "gene", "v",
    "peer", "friend", "neighbor", "neighbour", "follower", "followee", "client", "server",
}  # fmt: skip
_OTHER_WORDS = {
    "time", "timestamp", "ts", "t", "date", "datetime", "weight", "w", "count", "index", "idx",
    "unnamed", "bytes", "size", "value", "cost", "duration", "step", "port",
}  # fmt: skip
_ATTRIBUTE_WORDS = {
    "label", "name", "title", "description", "group", "community", "cluster", "class", "category",
    "type", "kind", "partition", "part", "color", "degree", "score", "rank", "age", "gender",
    "lat", "latitude", "lon", "lng", "longitude", "price", "amount",
}  # fmt: skip
_TIME_WORDS = {
    "time", "timestamp", "ts", "t", "date", "datetime", "epoch", "unixtime", "when", "zeit",
}  # fmt: skip
_SPAN_WORDS = {"response", "travel", "elapsed", "duration", "run", "wait", "cpu", "delay", "zone"}
# The part that a vertex plays in an edge, which says nothing of its kind.
_ROLE_WORDS = _FIRST | _SECOND | {word for pair in _LETTERS for word in pair} | {
    "start", "end", "begin", "first", "second", "other", "in", "out", "prev", "previous", "next",
    "old", "new", "home", "away", "winner", "loser", "white", "black", "friend", "peer", "partner",
    "neighbor", "neighbour", "contact", "follower", "followee", "following", "followed", "manager",
    "predecessor", "successor", "pred", "succ", "ancestor", "descendant", "upstream", "downstream",
    "local", "remote", "bait", "prey", "predator", "ref", "reference", "von", "nach", "quelle",
    "ziel", "origen", "destino",
}  # fmt: skip
_GENERIC_WORDS = {
    "id", "ids", "idx", "index", "no", "nr", "num", "number", "key", "code", "name", "label",
    "node", "vertex", "column",
}  # fmt: skip
# Words that run together, as in srcuser and itemid, and the endings of payer and payee.
_ROLE_PREFIX = re.compile(r"^(source|target|src|dst|dest|from|to)(?=..)")
_GENERIC_SUFFIX = re.compile(r"(?<=..)(id|idx|node)$")
_ROLE_SUFFIX = re.compile(r"(?<=...)(er|or|ee|ed|ing|s)$")


def words_of(name: str) -> list[str]:
    words = re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+|[^\W\d_]+", name[:200])
    return [word.lower() for word in words]


def names_a_time(name: str) -> bool:
    """Whether this names a moment, as `timestamp` and `created_at` do, and no length of time."""
    words = words_of(name)
    moment = not _TIME_WORDS.isdisjoint(words) or (len(words) > 1 and words[-1] == "at")
    return moment and _SPAN_WORDS.isdisjoint(words)


def names_an_attribute(name: str) -> bool:
    words = words_of(name)
    return bool(words) and words[-1] in _ATTRIBUTE_WORDS | _OTHER_WORDS


def names_nodes(names: list[str]) -> bool:
    """Whether this is the header of a table of nodes, such as `Id,Label`."""
    key = words_of(names[0])[-1:] in (["id"], ["node"], ["vertex"])
    return key and len(names) > 1 and names_an_attribute(names[1])


def names_the_ends(names: list[str]) -> bool:
    """Whether two names can only be the ends of an edge. `id,name` could be something else."""
    words = [words_of(name) for name in names]
    directed = all((_FIRST | _SECOND).intersection(name) for name in words)
    return len(words) == 2 and (directed or _are_paired(*words) or _are_paired(*words[::-1]))


def name_different_kinds(first: str, second: str) -> bool:
    """Whether these name two kinds of thing, as user_id and item_id do, and no two roles of one."""
    a, b = _kind_words(first), _kind_words(second)
    if not a or not b or a[-1] in b or b[-1] in a:
        return False
    return len(a[-1]) == 1 or a[-1][:-1] != b[-1][:-1]  # usera and userb


def _kind_words(name: str) -> list[str]:
    """The words that may say what kind of thing a column holds. The last is the noun."""
    words = (_GENERIC_SUFFIX.sub("", word) for word in words_of(name) if word.isalpha())
    telling = (word for word in words if word not in _ROLE_WORDS and word not in _GENERIC_WORDS)
    stems = (_ROLE_SUFFIX.sub("", _ROLE_PREFIX.sub("", word)) for word in telling)
    return [stem for stem in stems if len(stem) > 1 or not stem.isascii()]


def names_no_vertex(name: str) -> bool:
    """Whether this is the name of a time, a weight, an index or the like."""
    return not name or bool(_OTHER_WORDS.intersection(words_of(name)))


def named_pairs(names: list[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose names say that they are the two ends of an edge."""
    if len(names) > 200:
        return []
    words = {
        column: words_of(name) for column, name in enumerate(names) if not names_no_vertex(name)
    }
    firsts = [column for column, name in words.items() if _FIRST.intersection(name)]
    seconds = [column for column, name in words.items() if _SECOND.intersection(name)]
    opposed = [(a, b) for a in firsts for b in seconds if a != b]
    alike = [(a, b) for a, b in opposed if set(words[a]) - _FIRST == set(words[b]) - _SECOND]
    # "source,target" outranks "source_label,target_label".
    bare = [(a, b) for a, b in alike if len(words[a]) == 1]
    if opposed:
        return bare or alike or opposed
    paired = [(a, b) for a in words for b in words if _are_paired(words[a], words[b])]
    plain = [column for column, name in words.items() if name and _VERTEX_WORDS.issuperset(name)]
    # "start" and "end" are more often times, unless there is nothing else.
    paired = paired or [(a, b) for a in words for b in words if _start_and_end(words, a, b)]
    return paired or ([(plain[0], plain[1])] if len(plain) == len(words) == 2 else [])


def _start_and_end(words: dict[int, list[str]], a: int, b: int) -> bool:
    if words[a][:1] != ["start"] or words[b] != ["end", *words[a][1:]]:
        return False
    return len(words) == 2 or bool(_VERTEX_WORDS.intersection(words[a]))


def _are_paired(first: list[str], second: list[str]) -> bool:
    if not first or not second or first[:-1] != second[:-1]:
        return False
    if len(first) == 1:
        return (first[0], second[0]) in _LETTERS
    return (first[-1], second[-1]) in _SUFFIXES and bool(_VERTEX_WORDS.intersection(first[:-1]))


def label_pattern(label: str) -> str:
    """The same for node1 and node7, or for u and w: such cells are labels, not column names."""
    if len(label) == 1 and label.isalpha():
        return "a letter"
    return re.sub(r"((?<!\d)\d+|(?<=[_ -])[A-Za-z]|(?<=[a-z])[A-Z])$", "#", label)
