"""Join the stores of folders that were played apart. Each game counts once."""

import json
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from ...play.plugins.names import check_distinct
from ...support.display import counted
from ...support.errors import InputError
from ..claims.model import read_statement
from ..sweeps.jobs import Job, Outcome, Run, unused_key
from ..sweeps.store import Row, Store, run_of

_APART = "report these folders apart"
_UNCHECKED = (
    "An older folder does not record its plug-ins' files, so it is not checked that a spec means "
    "the same player in all."
)


@dataclass(frozen=True)
class Contents:
    """All that one store holds. `rows` are by key, and a key of the `plan` may lack one."""

    folder: Path
    about: dict[str, Any]
    plan: list[str]
    rows: dict[str, Row]

    @staticmethod
    def of(folder: Path, store: Store) -> "Contents":
        return Contents(folder, *store.contents())

    def planned(self) -> list[tuple[str, Run]]:
        return [(key, run_of(self.rows[key])) for key in self.plan if key in self.rows]


def game_of(job: Job) -> Job:
    """More time for OPT does not make another game."""
    return replace(job, time_limit=0)


def joined(out: Path, parts: Sequence[Contents]) -> Contents:
    """Raises InputError where a joint table would be wrong."""
    about = _about(parts)
    chosen: dict[Job, tuple[Run, Contents, str]] = {}
    repeats = 0
    for part in parts:
        for key, run in part.planned():
            if (earlier := chosen.get(game := game_of(run.job))) is not None:
                repeats += 1
                if _contradict(earlier[0].outcome, run.outcome):
                    raise InputError(_conflict(run, part.folder, *earlier[:2]))
            if earlier is None or _worth(run.outcome) > _worth(earlier[0].outcome):
                chosen[game] = run, part, key
    rows: dict[str, Row] = {}
    for _, part, key in chosen.values():
        rows[unused_key(key, rows)] = part.rows[key]
    # Whatever no folder has played stays planned, so that the report says that it is missing.
    played = {key for part in parts for key in part.plan if key in part.rows}
    unplayed = dict.fromkeys(key for part in parts for key in part.plan if key not in played)
    plan = list(dict.fromkeys([*rows, *unplayed]))
    for part in parts:  # runs outside the plans stay stored, for the sweep that asks for them
        for key, row in part.rows.items():
            rows.setdefault(unused_key(key, unplayed), row)
    runs = [run for run, _, _ in chosen.values()]
    unchecked = any("code" not in part.about or part.about.get("unchecked") for part in parts)
    notes = _notes(parts, runs, repeats) + ([_UNCHECKED] if unchecked else [])
    return Contents(out, about | {"notes": notes, "unchecked": unchecked}, plan, rows)


def _contradict(a: Outcome, b: Outcome) -> bool:
    """A lost worker or a timeout says nothing about the game."""
    if {a.status, b.status} & {"died", "timeout"}:
        return False
    if (a.status, a.merges, a.cost, a.peak_load) != (b.status, b.merges, b.cost, b.peak_load):
        return True
    lower = max(a.opt_lower or 0, b.opt_lower or 0)
    return any(upper is not None and upper < lower for upper in (a.opt_upper, b.opt_upper))


def _worth(out: Outcome) -> tuple[bool, bool, int]:
    """Of two runs of one game, the finished one counts, and then the one closer to OPT."""
    gap = (out.opt_upper or 0) - (out.opt_lower or 0)
    return out.status not in ("died", "timeout"), out.opt_upper is not None, -gap


def _conflict(run: Run, folder: Path, other: Run, other_part: Contents) -> str:
    def told(out: Outcome) -> str:
        if out.status != "ok":
            return f"the status {out.status}"
        opt = out.opt_lower if out.opt_lower == out.opt_upper else [out.opt_lower, out.opt_upper]
        return f"cost {out.cost}, {out.merges} merges, peak load {out.peak_load} and OPT {opt}"

    return (
        f"the folders disagree on a game: {other_part.folder} has {told(other.outcome)}, but "
        f"{folder} has {told(run.outcome)}, for\n  {run.job.command}\nThe players or the software "
        "differ, or the seed does not repeat the game. To keep both, give the player another short "
        f"name (,@NAME) in one sweep; or {_APART}"
    )


def _notes(parts: Sequence[Contents], runs: Sequence[Run], repeats: int) -> list[str]:
    notes = [f"Joined from {', '.join(part.folder.resolve().name for part in parts)}."]
    if repeats:
        notes.append(f"Left out {counted(repeats, 'repeat')} of games that another folder has too.")
    versions = {entry for run in runs for entry in run.outcome.versions.items()}
    names = [name for name, _ in versions]
    if mixed := sorted({name for name in names if names.count(name) > 1}):
        notes.append(
            f"The games were played under different versions of {', '.join(mixed)}, which may "
            "give different numbers."
        )
    return notes


def _about(parts: Sequence[Contents]) -> dict[str, Any]:
    code: dict[str, tuple[str, Path]] = {}
    for part in parts:
        for spec, digest in part.about.get("code", {}).items():
            first, folder = code.setdefault(spec, (digest, part.folder))
            if first != digest:
                raise InputError(
                    f"the files of {spec} in {folder} differ from those in {part.folder}, so one "
                    "mean would mix two players. Give it another short name (,@NAME) in one "
                    f"sweep, or {_APART}"
                )
    about = {"code": {spec: digest for spec, (digest, _) in code.items()}}
    if (curve := next((part for part in parts if "curve" in part.about), None)) is not None:
        if len(parts) > 1:
            raise InputError(f"{curve.folder} is from curve, whose rows are judged alone; {_APART}")
        return curve.about
    kinds = {"claims" in part.about: part.folder for part in parts}
    if len(kinds) > 1:
        raise InputError(f"{kinds[True]} is from reproduce and {kinds[False]} from sweep; {_APART}")
    return about | (_reproduction([part.about for part in parts]) if True in kinds else {})


def reproduce_command(about: Mapping[str, Any]) -> str:
    """The command that fills such a store."""
    flags = [] if about["size"] == "default" else [f"--{about['size']}"]
    flags += ["--seed", str(about["seed"])]
    flags += [word for spec in about["guests"] for word in ("--algorithm", spec)]
    return f"partlab reproduce {shlex.join(flags)}"


def _as_today(claim: Mapping[str, Any], about: Mapping[str, Any]) -> dict[str, Any]:
    """So that two releases' words for one claim are equal."""
    return dict(json.loads(json.dumps(asdict(read_statement(claim, about["seed"])))))


def _reproduction(abouts: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """All the claims, each with all its curves. The curves that decide a verdict must agree."""
    first, *others = dict.fromkeys(reproduce_command({**a, "guests": ()}) for a in abouts)
    if others:
        raise InputError(
            f"`{first}` and `{others[0]}` judge the claims on different games; use one size and "
            f"one seed, or {_APART}"
        )
    guests = list(dict.fromkeys(spec for about in abouts for spec in about["guests"]))
    check_distinct(guests)

    claims: dict[str, dict[str, Any]] = {}
    for claim in (_as_today(claim, about) for about in abouts for claim in about["claims"]):
        known = claims.setdefault(claim["id"], {**claim, "tests": list(claim["tests"])})
        ours, theirs = ([t for t in c["tests"] if t["counted"]] for c in (known, claim))
        if ours != theirs:
            raise InputError(f"two releases define the claim {claim['id']} differently; {_APART}")
        known["tests"] += [test for test in claim["tests"] if test not in known["tests"]]
    scores: dict[str, Any] = {}
    for about in abouts:
        for name in about.get("scored", ()):
            column = about["scores"][name]
            if scores.setdefault(name, column)["cells"] != column["cells"]:
                raise InputError(f"the folders score {column['algorithm']} differently; {_APART}")
    compared = {str(job): job for about in abouts for job in about.get("compared", ())}
    return {
        "seed": abouts[0]["seed"],
        "size": abouts[0]["size"],
        "guests": guests,
        "claims": list(claims.values()),
        "compared": list(compared.values()),
        "scores": scores,
        "scored": list(scores),
    }
