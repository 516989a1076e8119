"""The result store: one SQLite file, format version 3 (docs/sweeps.md)."""

import json
import shlex
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import fields
from itertools import chain
from pathlib import Path
from typing import Any

from ...support.errors import InputError
from ...support.version import __version__
from .jobs import Job, Outcome, Run

FILE_NAME = "results.sqlite"
VERSION = 3
_APPLICATION_ID = 0x504C4142  # "PLAB"
_SCHEMA = f"""
BEGIN;
CREATE TABLE runs (
    key TEXT PRIMARY KEY, partlab TEXT NOT NULL,
    algorithm TEXT NOT NULL, adversary TEXT NOT NULL, servers INTEGER NOT NULL, k INTEGER NOT NULL,
    epsilon TEXT NOT NULL, seed INTEGER NOT NULL, time_limit REAL NOT NULL,
    status TEXT NOT NULL, seconds REAL NOT NULL, error TEXT, merges INTEGER, cost INTEGER,
    peak_load INTEGER, opt_lower INTEGER, opt_upper INTEGER, saw_coins INTEGER,
    algorithm_report TEXT NOT NULL
);
CREATE TABLE plan (position INTEGER PRIMARY KEY, key TEXT NOT NULL);
CREATE TABLE about (json TEXT NOT NULL);
INSERT INTO about VALUES ('{{}}');
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = 1;
COMMIT;
"""
# A new store takes these steps too. A reader never does, so that an old folder stays as it is.
_ADDED_IN = {
    2: {"repeatable": "INTEGER", "versions": "TEXT NOT NULL DEFAULT '{}'"},
    3: {"freeze": "INTEGER", "drew_coins": "INTEGER", "adversary_drew": "INTEGER"}
    | {"alpha": "INTEGER", "order": "TEXT", "requests": "INTEGER"}
    | {"served": "INTEGER", "remote": "INTEGER", "moved": "INTEGER"},
}
_JOB = [field.name for field in fields(Job)]
_COLUMNS = _JOB + [field.name for field in fields(Outcome)]
_AS_JSON = ("algorithm_report", "versions")
_ADDED: dict[str, Any] = dict.fromkeys(chain(*_ADDED_IN.values())) | {"versions": "{}"}
"""What an older row lacks."""
_INSERT = (
    f"INSERT OR REPLACE INTO runs (key, partlab, {', '.join(map(json.dumps, _COLUMNS))}) "
    f"VALUES ({', '.join('?' * (2 + len(_COLUMNS)))})"
)
Row = dict[str, Any]
"""A run as it is stored, by column."""


def run_of(stored: Row) -> Run:
    stored = _ADDED | stored
    row = {c: json.loads(v) if c in _AS_JSON else v for c, v in stored.items() if c in _COLUMNS}
    return Run(Job(*map(row.pop, _JOB)), Outcome(**row))


def _upgraded(about: dict[str, Any]) -> dict[str, Any]:
    """Releases before 0.3 kept these facts only inside a command and a note."""
    if "command" in about:
        words = shlex.split(about.pop("command"))
        about["size"] = {"--quick": "quick", "--full": "full"}.get(words[2], "default")
        about["guests"] = words[words.index("--seed") + 3 :: 2]
    if any(note.startswith("An older folder") for note in about.get("notes", ())):
        about["unchecked"] = True
    return about


class Store:
    """Every run ever made in a folder, and the plan: which of them the latest sweep asked for."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    def set_plan(self, jobs: Mapping[str, Job], about: Mapping[str, Any]) -> None:
        """Stored runs take the short names that the plan gives them."""
        with self._db:
            self._write_plan(jobs, about)
            self._db.executemany(
                "UPDATE runs SET algorithm = ?, adversary = ? WHERE key = ?",
                ((job.algorithm, job.adversary, key) for key, job in jobs.items()),
            )

    def _write_plan(self, keys: Iterable[str], about: Mapping[str, Any]) -> None:
        self._db.execute("DELETE FROM plan")
        self._db.executemany("INSERT INTO plan VALUES (?, ?)", enumerate(keys))
        self._db.execute("UPDATE about SET json = ?", [json.dumps(about)])

    def contents(self) -> tuple[dict[str, Any], list[str], dict[str, Row]]:
        """`about`, the plan and every row, all as of one moment even while a sweep writes."""
        with self._db:
            self._db.execute("BEGIN")
            plan = [key for (key,) in self._db.execute("SELECT key FROM plan ORDER BY position")]
            return self.about(), plan, {row["key"]: row for row in self._rows("SELECT * FROM runs")}

    def put(self, about: Mapping[str, Any], plan: Iterable[str], rows: Mapping[str, Row]) -> None:
        """Take over `contents` in one transaction. Other stored runs stay."""
        columns = ["key", "partlab", *_COLUMNS]
        full = (_ADDED | row | {"key": key} for key, row in rows.items())
        with self._db:
            self._db.executemany(_INSERT, ([row[c] for c in columns] for row in full))
            self._write_plan(plan, about)

    def about(self) -> dict[str, Any]:
        return _upgraded(json.loads(self._db.execute("SELECT json FROM about").fetchone()[0]))

    def planned(self) -> int:
        return int(self._db.execute("SELECT count(*) FROM plan").fetchone()[0])

    def settled(self, timeout: float) -> set[str]:
        """Runs that would come out the same: no dead worker, and no shorter limit than now."""
        query = (
            "SELECT key FROM runs WHERE repeatable IS NOT 0 AND status != 'died' "
            "AND (status != 'timeout' OR seconds >= ?)"
        )
        return {key for (key,) in self._db.execute(query, [timeout])}

    def finished(self) -> set[str]:
        query = "SELECT key FROM runs WHERE repeatable IS NOT 0 AND status = 'ok'"
        return {key for (key,) in self._db.execute(query)}

    def add(self, runs: Iterable[tuple[str, Run]]) -> None:
        with self._db:
            for key, run in runs:
                row = vars(run.job) | vars(run.outcome)
                values = [json.dumps(row[c]) if c in _AS_JSON else row[c] for c in _COLUMNS]
                self._db.execute(_INSERT, [key, __version__, *values])

    def runs(self) -> list[Run]:
        """The planned runs that are finished, in the plan's order."""
        query = "SELECT runs.* FROM plan JOIN runs USING (key) ORDER BY position"
        return list(map(run_of, self._rows(query)))

    def outcome(self, key: str) -> Outcome:
        return run_of(next(self._rows("SELECT * FROM runs WHERE key = ?", key))).outcome

    def _rows(self, query: str, *values: object) -> Iterator[Row]:
        cursor = self._db.execute(query, values)
        names = [column[0] for column in cursor.description]
        return (dict(zip(names, row, strict=True)) for row in cursor)


@contextmanager
def open_store(folder: Path, write: bool) -> Iterator[Store]:
    path = folder / FILE_NAME
    if not write and not path.is_file():
        raise InputError(f"{folder} holds no {FILE_NAME}; give the --out folder of a sweep")
    try:
        with ExitStack() as stack:
            if write:
                stack.enter_context(_only_writer(folder))
            db = stack.enter_context(closing(sqlite3.connect(path, timeout=60)))
            if write and not db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
                db.executescript(_SCHEMA)
            if db.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
                raise InputError(f"{path} is not a partlab result store; choose another folder")
            if not 1 <= (version := db.execute("PRAGMA user_version").fetchone()[0]) <= VERSION:
                raise InputError(
                    f"{path} has store format version {version}, and this partlab reads "
                    f"versions 1 to {VERSION}; upgrade partlab"
                )
            for step in range(version + 1, VERSION + 1) if write else ():
                added = (
                    f'ALTER TABLE runs ADD COLUMN "{c}" {t};' for c, t in _ADDED_IN[step].items()
                )
                db.executescript(f"BEGIN; {' '.join(added)} PRAGMA user_version = {step}; COMMIT;")
            yield Store(db)
    except sqlite3.Error as error:
        raise InputError(f"cannot use {path}: {error}; choose another folder") from None


@contextmanager
def _only_writer(folder: Path) -> Iterator[None]:
    """SQLite's lock on a file of its own: readers stay free, and a killed writer lets go."""
    with closing(sqlite3.connect(folder / ".lock", timeout=0)) as lock:
        try:
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError:
            raise InputError(
                f"another sweep is writing to {folder}; wait for it, or choose another folder"
            ) from None
        yield
