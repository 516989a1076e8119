"""Players in other languages: `exec:COMMAND`, speaking protocol 1 of docs/formats.md."""

import os
import re
import shlex
import shutil
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from random import Random
from typing import Any

from ...game.board import Board
from ...game.errors import Foul, OutOfRange, Rule
from ...game.general.board import GeneralBoard
from ...game.general.players import GeneralAlgorithm
from ...game.piece import Piece
from ...game.players import Algorithm, AnyAlgorithm, Edge
from ...support.child import Child, ChildFailed, Fault
from ...support.errors import InputError
from ...support.values import checked_seconds
from .names import PREFIX, unnamed
from .option_types import option_value
from .options import check_spec, split_spec

PROTOCOL = 1
_DEFAULT_TIMEOUT = "10"
_ADVICE = {
    Fault.SILENT: " (flush after each line, or raise the option timeout=)",
    Fault.GARBLED: " (logs belong on standard error)",
    Fault.GONE: "",
}
_started: ContextVar[list[Child]] = ContextVar("started")


def split_command(spec: str) -> tuple[list[str], dict[str, str]]:
    """The words of the command, and the options at its end. No shell ever sees them."""
    check_spec(spec)
    parts, options = unnamed(spec).removeprefix(PREFIX).split(","), []
    while len(parts) > 1 and re.fullmatch(r"\s*[\w-]+=[^'\"]*", parts[-1]):
        options.append(parts.pop())
    try:
        words = (_split_on_windows if os.name == "nt" else shlex.split)(",".join(parts))
    except ValueError as error:
        raise InputError(f"cannot split the command in {spec!r}: {error}") from None
    given = split_spec(",".join(["", *reversed(options)]))[1]
    return [os.path.expanduser(word) for word in words], given


def _split_on_windows(command: str) -> list[str]:
    """A backslash is part of a path, and so is an apostrophe unless a pair encloses a word."""
    words = []
    for found in re.finditer(r"""'([^']*)'(?!\S)|(?:"[^"]*"?|[^\s"])+""", command):
        if found[1] is None and found[0].count('"') % 2:
            raise ValueError("No closing quotation")
        words.append(found[0].replace('"', "") if found[1] is None else found[1])
    return words


class External:
    """The program behind an `exec:` player. Each game starts it anew."""

    def __init__(self, spec: str, flag: str) -> None:
        self.words, self.options = split_command(spec)
        if not self.words or shutil.which(self.words[0]) is None:
            raise InputError(
                f"{spec!r} names no program that can be run; write exec:./program for one in this "
                "folder (after chmod +x), or name its interpreter, as in 'exec:node program.js'"
            )
        self.declared = option_value(flag, self.options.pop(flag, "false"), bool)
        self.timeout = option_value("timeout", self.options.pop("timeout", _DEFAULT_TIMEOUT), float)
        checked_seconds(self.timeout, "timeout")
        self.child: Child | None = None
        self.step = 0
        self.reports = False

    def begin(self, role: str, board: Any, rng: Random) -> None:
        try:
            self.child = Child(self.words, longest_line=2**20 + 32 * board.servers * board.k)
        except OSError as error:
            raise InputError(f"cannot run {self.words[0]}: {error.strerror}") from None
        _started.get([]).append(self.child)
        self.step = 0
        rules = {"servers": board.servers, "k": board.k, "capacity": board.capacity}
        if hasattr(board, "alpha"):
            rules |= {"model": "general", "alpha": board.alpha, "order": board.order}
        if hasattr(board, "requests"):
            rules |= {"requests": board.requests}
        hello = {"type": "start", "protocol": PROTOCOL, "role": role, **rules}
        # A deterministic player gets no seed worth the name, and its stream stays untouched.
        seed = 0 if role == "algorithm" and self.declared else rng.getrandbits(31)
        hello |= {"epsilon": str(board.epsilon), "seed": seed, "options": self.options}
        answer = self._exchange(hello)
        if answer.get("protocol") != PROTOCOL:
            raise self.nonsense(answer, f'{{"protocol": {PROTOCOL}}}')
        if "unsupported" in answer:
            raise OutOfRange(f"{shlex.join(self.words)} refuses: {answer['unsupported']}")
        if "model" in rules and answer.get("model") != rules["model"]:
            raise OutOfRange(
                f"{shlex.join(self.words)} plays only the learning model; to play the general "
                'model, it must add "model": "general" to its first answer'
            )
        self.reports = answer.get("reports") is True

    def end(self) -> None:
        """End the program before the game does."""
        if self.child in (started := _started.get([])):
            self.child.close()
            started.remove(self.child)

    def report(self) -> dict[str, Any]:
        """Only a program that has offered a report is asked for one."""
        report = self.ask({"type": "report"}, "report") if self.reports else {}
        if not isinstance(report, dict):
            raise self.nonsense(report, "a report as a JSON object")
        return report

    def ask(self, message: dict[str, Any], key: str) -> Any:
        self.step += 1
        answer = self._exchange({**message, "step": self.step})
        if answer.get("step") != self.step or key not in answer:
            raise self.nonsense(answer, f'{{"step": {self.step}, "{key}": …}}')
        return answer[key]

    def nonsense(self, answer: object, expected: str) -> Foul:
        assert self.child is not None
        problem = f"answered {str(answer)[:200]}, where {expected} belongs"
        failure = self.child.failure(Fault.GARBLED, problem)
        return Foul(f"{shlex.join(self.words)} {failure}")

    def _exchange(self, message: dict[str, Any]) -> dict[str, Any]:
        assert self.child is not None
        try:
            return self.child.ask(message, self.timeout)
        except ChildFailed as failure:
            told = f"{shlex.join(self.words)} {failure.problem}{_ADVICE[failure.fault]}"
            rule = Rule.TIME if failure.fault is Fault.SILENT else Rule.CALLS
            raise Foul(told + failure.stderr, rule) from None


class _ExternalAlgorithm(AnyAlgorithm):
    def __init__(self, spec: str) -> None:
        self._external = External(spec, "deterministic")
        self.deterministic = self._external.declared

    def start(self, board: Any, rng: Random) -> None:
        self._external.begin("algorithm", board, rng)

    def report(self) -> dict[str, Any]:
        return self._external.report()

    def _moves(self, question: dict[str, Any]) -> Iterator[list[Any]]:
        moves = self._external.ask({"type": "serve", **question}, "moves")
        for move in moves if isinstance(moves, list) else [None]:
            if not isinstance(move, list) or len(move) != 2:
                raise self._external.nonsense(moves, "a list of [vertex, server]")
            yield move


class ExternalAlgorithm(_ExternalAlgorithm, Algorithm):
    def end(self) -> None:
        self._external.end()

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        for vertex, server in self._moves({"small": _described(small), "large": _described(large)}):
            board.move(board.piece(vertex), server)


class ExternalGeneralAlgorithm(_ExternalAlgorithm, GeneralAlgorithm):
    def serve(self, board: GeneralBoard, u: int, v: int) -> None:
        question = {"request": [u, v], "servers": [board.server(u), board.server(v)]}
        for vertex, server in self._moves(question):
            board.move(vertex, server)


class ExternalAdversary:
    def __init__(self, spec: str) -> None:
        self._external = External(spec, "oblivious")
        self.oblivious = self._external.declared

    def __call__(self, board: Any, rng: Random) -> Generator[Edge, None, dict[str, Any]]:
        self._external.begin("adversary", board, rng)
        while True:
            question: dict[str, Any] = {"type": "next"}
            if not self.oblivious:
                question["moves"] = [[move.vertex, move.target] for move in board.last_moves]
            if (edge := self._external.ask(question, "edge")) is None:
                return self._external.report()
            yield edge


def _described(piece: Piece) -> dict[str, Any]:
    colors = sorted(piece.colors.items())
    return {"vertex": piece.vertex, "size": piece.size, "server": piece.server, "colors": colors}


@contextmanager
def ending_programs() -> Iterator[None]:
    """The programs that players start inside are ended on the way out."""
    started: list[Child] = []
    token = _started.set(started)
    try:
        yield
    finally:
        _started.reset(token)
        for child in started:
            child.close()
