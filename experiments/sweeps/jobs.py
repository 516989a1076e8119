"""One run of a sweep: what to play, and the row that it leaves."""

import hashlib
import json
import re
import shlex
from collections.abc import Container
from dataclasses import dataclass, field
from typing import Any, Literal

from ...game.general.rules import GeneralRules, Order, flags_of
from ...game.rules import Rules
from ...opt.offline.optimum import DEFAULT_TIME_LIMIT
from ...play.plugins.names import short_name, unnamed
from ...play.ratios import Measured
from ...support.values import exact_fraction

Status = Literal["ok", "skipped", "broken", "crashed", "died", "timeout"]

SCORE = "(score)"
_UNPRINTABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


def printable(text: str) -> str:
    """Spell out control characters and lone surrogates, which no UTF-8 file or store can hold."""
    return _UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def unused_key(key: str, taken: Container[str]) -> str:
    """One game may be planned under several short names, and then needs a row for each."""
    while key in taken:
        key += "+"
    return key


@dataclass(frozen=True)
class Job:
    """One game to play. If the adversary is SCORE, it is a search for the worst one."""

    algorithm: str
    adversary: str
    servers: int
    k: int
    epsilon: str
    seed: int
    time_limit: float = DEFAULT_TIME_LIMIT
    freeze: int | None = None
    """If set, the edges are those of the game at this seed."""
    alpha: int | None = None
    order: str | None = None
    requests: int | None = None
    """These three are None in the learning model."""

    def key(self, fingerprints: dict[str, str]) -> str:
        """The same for the same game played by the same code, whatever its short names."""
        code = fingerprints[self.algorithm], fingerprints[self.adversary]
        game = vars(self) | {
            "algorithm": unnamed(self.algorithm),
            "adversary": unnamed(self.adversary),
        }
        return hashlib.sha256(json.dumps([*game.values(), *code]).encode()).hexdigest()[:32]

    @property
    def rules(self) -> Rules:
        """Unchecked, since a row may tell of a game that was refused for its size."""
        sizes = self.servers, self.k, exact_fraction(self.epsilon, "epsilon")
        if self.alpha is None:
            return Rules(*sizes)
        return GeneralRules(*sizes, self.alpha, Order(self.order or Order.PAY_FIRST), self.requests)

    @property
    def command(self) -> str:
        return self.command_for(1)

    def command_for(self, seeds: int) -> str:
        """The command that plays it, and so many seeds in all from its own on."""
        sizes = f"{flags_of(self.rules)} --seed {self.seed}"
        if seeds > 1 or self.freeze is not None:
            sizes += f" --seeds {seeds}"
        if self.freeze is not None:
            sizes += f" --freeze {self.freeze}"
        if self.time_limit != DEFAULT_TIME_LIMIT:
            sizes += f" --time-limit {self.time_limit:g}"
        return f"partlab duel {shlex.join([self.algorithm, self.adversary])} {sizes}"


@dataclass(frozen=True)
class Outcome:
    """How a job ended."""

    status: Status
    seconds: float
    error: str | None = None
    merges: int | None = None
    cost: int | None = None
    peak_load: int | None = None
    opt_lower: int | None = None
    opt_upper: int | None = None
    saw_coins: bool | None = None
    algorithm_report: dict[str, Any] = field(default_factory=dict)
    repeatable: bool | None = None
    """None for a run that did not finish, and for one from a store of version 1."""
    versions: dict[str, str] = field(default_factory=dict)
    """Of the software that decides the numbers, by name. Empty for a store of version 1."""
    drew_coins: bool | None = None
    adversary_drew: bool | None = None
    """Whether each side drew from its `rng`. None for a store of version 1 or 2."""
    served: int | None = None
    remote: int | None = None
    moved: int | None = None
    """In the general model, the requests, those that were paid for, and the moves."""

    def __post_init__(self) -> None:
        if self.error is not None:
            object.__setattr__(self, "error", printable(self.error) or "no reason was given")


@dataclass(frozen=True)
class Run:
    job: Job
    outcome: Outcome

    def to_row(self) -> dict[str, Any]:
        job, out = self.job, self.outcome
        unproven = out.algorithm_report.get("unproven_steps")
        measured = Measured.of_game(out.cost or 0, out.opt_lower, out.opt_upper)
        return {
            "algorithm": job.algorithm,
            "adversary": job.adversary,
            "servers": job.servers,
            "k": job.k,
            "epsilon": job.epsilon,
            "capacity": job.rules.capacity,
            "seed": job.seed,
            "merges": out.merges,
            "cost": out.cost,
            "peak_load": out.peak_load,
            "opt_lower": out.opt_lower,
            "opt_upper": out.opt_upper,
            "ratio": None if measured.ratio is None else float(measured.ratio),
            "ratio_is": None if out.cost is None else measured.kind,
            "saw_coins": None if out.saw_coins is None else bool(out.saw_coins),
            "unproven_steps": unproven if isinstance(unproven, int | float) else None,
            "status": out.status,
            "error": out.error,
            "algorithm_report": printable(json.dumps(out.algorithm_report, ensure_ascii=False)),
            "repeatable": None if out.repeatable is None else bool(out.repeatable),
            "versions": ", ".join(f"{name} {version}" for name, version in out.versions.items()),
            "algorithm_name": short_name(job.algorithm),
            "adversary_name": short_name(job.adversary),
            "epsilon_value": float(job.rules.epsilon),
            "frozen_at": job.freeze,
            "model": "learning" if job.alpha is None else "general",
            "alpha": job.alpha,
            "order": job.order,
            "requests": out.served,
            "remote": out.remote,
            "moved": out.moved,
        }
