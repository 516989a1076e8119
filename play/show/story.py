"""`show`, and the story of one game that it returns."""

from __future__ import annotations

import heapq
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, ClassVar

from ...files.formats.traces import load_trace
from ...files.text import read_text
from ...game.general.rules import model_fields
from ...game.general.trace import GeneralTrace
from ...game.readonly import ReadOnly
from ...game.trace import Opt, Trace
from ...support.atomic import FilePath, atomic_write
from ...support.display import counted, html_text
from ...support.errors import InputError
from ...support.outputs import check_outputs
from ...support.progress import Progress
from ...support.values import shown, whole
from ..ratios import Measured, json_ratio
from ..results import Result
from . import general, page, words
from .records import Record, record_of, row_of
from .tally import Tally, tally
from .walk import Walk

_TOLD_IN_FULL = 50
_COSTLIEST_TOLD = 5


@dataclass(frozen=True, repr=False)
class Story:
    """One game, step by step. Costs are recounted from `trace`; `opt` is as the trace states it.

    Print it to get the text of `partlab show`. In a notebook it displays the page.
    """

    trace: Trace
    _tally: Tally
    _chosen: tuple[int, ...] | None = None
    _PAGED: ClassVar[bool] = True

    @property
    def cost(self) -> int:
        return sum(self._tally.cost_of.values())

    @property
    def cost_of(self) -> Mapping[str, int]:
        """The cost by what was moved: the "small" or the "large" piece of an edge, or others.

        Those count as "crowded" if neither piece fitted on the other's server, else "unforced".
        """
        return ReadOnly(self._tally.cost_of)

    @property
    def opt(self) -> Opt | None:
        """None if the game did not finish."""
        return self.trace.opt

    @property
    def broken(self) -> Mapping[str, Any] | None:
        """The `side`, `step` and `reason`, if the game ended on a broken rule."""
        broken = self.trace.header.broken
        keys = "side", "step", "reason"
        return ReadOnly({key: broken.get(key) for key in keys}) if broken else None

    def steps(self) -> Iterator[dict[str, Any]]:
        """The chosen steps, or else all, one at a time and as `to_json()` lists them."""
        return self._all_records() if self._chosen is None else iter(self._records(self._chosen))

    def rows(self) -> list[dict[str, Any]]:
        """The same steps as flat dicts, for pandas.

        `situation` is the first that held before the step of "together", "small fits" (on the
        larger piece's server), "large fits" and "neither fits". `highest_load` is among the step's
        own servers, and `cost_of_others` was paid for other pieces than the edge's two.
        """
        return [row_of(step) for step in self.steps()]

    def to_json(self) -> dict[str, Any]:
        return {**self._summary(), "steps": list(self.steps())}

    def __str__(self) -> str:
        summary, chosen, steps = self._summary(), self._chosen, len(self.trace)
        heading = []
        if chosen is None and steps > _TOLD_IN_FULL:
            paid = self._paid()
            chosen = (*paid, steps) if self.broken and steps not in paid else paid
            heading = [words.abridged(steps, len(paid), len(chosen) > len(paid), self._PAGED)]
        records = self.steps() if chosen is None else self._records(chosen)
        told = words.steps(map(self._lines, records))
        one_step = self._chosen is not None and len(self._chosen) == 1
        parts = [
            [
                f"{words.title(summary)}: {words.sizes(summary)}",
                words.score(summary, steps, self.opt),
            ],
            heading,
            told,
            [] if one_step else self._spending(summary),
            words.ending(summary),
        ]
        return "\n\n".join("\n".join(lines) for lines in parts if lines)

    def __repr__(self) -> str:
        return f"<Story of {counted(len(self.trace), 'step')} that cost {self.cost:,}>"

    def _repr_html_(self) -> str:
        """With the text too, since a notebook that is not trusted shows no frame."""
        if limit := page.too_large(self.trace, page.MAX_NOTEBOOK_ENTRIES):
            view, opened = html_text(f"The view in a notebook holds {limit}."), True
        else:
            view = page.framed(self._page(), self.trace.rules.servers)
            opened = self._chosen is not None and len(self._chosen) <= _COSTLIEST_TOLD
        return (
            f'{view}<details class="tex2jax_ignore mathjax_ignore"{" open" if opened else ""}>'
            f"<summary>As text</summary>{html_text(str(self))}</details>"
        )

    def _page(self) -> str:
        """It opens at the chosen step, or where a rule was broken, or where most was paid."""
        paid = self._paid()
        at = (self._chosen or (self.broken and (len(self.trace),)) or paid or (0,))[0]
        return page.page(self.trace, self._summary(), self.opt, self._tally.situations, paid, at)

    def _paid(self) -> tuple[int, ...]:
        """The few costliest steps, but none that is free."""
        return tuple(n for n in self._costliest(_COSTLIEST_TOLD) if self._tally.costs[n - 1])

    def _costliest(self, count: int) -> tuple[int, ...]:
        """Of equally costly steps, the earlier comes first."""
        costs = self._tally.costs
        return tuple(i + 1 for i in heapq.nlargest(count, range(len(costs)), costs.__getitem__))

    def _all_records(self, wanted: Container[int] | None = None) -> Iterator[Record]:
        walk = Walk(self.trace)
        return (record_of(turn, walk) for turn in walk if wanted is None or turn.number in wanted)

    def _records(self, numbers: Sequence[int]) -> list[Record]:
        wanted = set(numbers)
        found = {step["step"]: step for step in islice(self._all_records(wanted), len(wanted))}
        return [found[number] for number in numbers]

    def _lines(self, step: Record) -> Iterator[str]:
        return words.step_lines(step, self.trace.rules.capacity)

    def _spending(self, summary: Record) -> list[str]:
        return words.spending(summary)

    def _counts(self) -> Record:
        return {"merges": len(self.trace)}

    def _summary(self) -> Record:
        rules, about, costs, opt = self.trace.rules, self.trace.header, self._tally.costs, self.opt
        measured = Measured.of_game(self.cost, opt.lower, opt.upper) if opt else Measured(None)
        return {
            "algorithm": about.algorithm,
            "adversary": about.adversary,
            "servers": rules.servers,
            "k": rules.k,
            "capacity": rules.capacity,
            "seed": about.seed,
            **self._counts(),
            "cost": self.cost,
            "peak_load": self._tally.peak_load,
            "opt": opt and {"lower": opt.lower, "upper": opt.upper},
            "ratio": json_ratio(measured.ratio),
            "ratio_is": measured.kind,
            "finished": self.trace.totals is not None,
            "broken": self.broken and dict(self.broken),
            "paid_steps": len(costs) - costs.count(0),
            "vertices_moved": self._tally.vertices_moved,
            "cost_of": dict(self.cost_of),
        }


@dataclass(frozen=True, repr=False)
class GeneralStory(Story):
    """A game of the general model. Its `cost_of` has "remote" and "moves". It has no page."""

    trace: GeneralTrace
    _PAGED = False

    def rows(self) -> list[dict[str, Any]]:
        return [general.general_row(step) for step in self.steps()]

    def _repr_html_(self) -> str:
        return html_text(str(self))

    def _all_records(self, wanted: Container[int] | None = None) -> Iterator[Record]:
        return general.general_records(self.trace, wanted)

    def _lines(self, step: Record) -> Iterator[str]:
        return general.general_step(step)

    def _spending(self, summary: Record) -> list[str]:
        return general.general_spending(summary)

    def _counts(self) -> Record:
        rules, paid = self.trace.rules, self._tally.cost_of
        counts = {"remote": paid["remote"], "moved": paid["moves"] // rules.alpha}
        return {**model_fields(rules), "requests": len(self.trace), **counts}


def story_of(game: Trace, name: str, progress: Progress | None) -> Story:
    """Refuses a trace that does not add up, and calls it `name`."""
    if isinstance(game, GeneralTrace):
        return GeneralStory(game, general.general_tally(game, name, progress))
    return Story(game, tally(game, name, progress))


def _trace_of(game: Trace | Result | FilePath) -> Trace:
    if isinstance(game, Result):
        return game.trace
    if isinstance(game, Trace):
        return game
    text = read_text(game)
    if not any(line.strip() for line in text.lines()):
        raise InputError(f"{text.name} is empty; write a trace with duel --trace")
    return load_trace(text)


def show(
    trace: Trace | Result | FilePath,
    *,
    step: int | None = None,
    costliest: int | None = None,
    html: FilePath | None = None,
    progress: Progress | None = None,
) -> Story:
    """Tell one game: all of it, or only `step` (from 1), or only the `costliest` few steps.

    The page `html` holds the whole game, and opens at the first of the chosen steps. It takes at
    most 5,000,000 steps and moves, and 100,000 servers. A trace that does not add up is refused.
    """
    if step is not None and costliest is not None:
        raise InputError("give --step or --costliest, not both")
    step = None if step is None else whole(step, "--step", 1)
    costliest = None if costliest is None else whole(costliest, "--costliest", 1)
    check_outputs((html, page.PAGE))
    if progress:
        progress("reading", 0, None)
    game = _trace_of(trace)
    if step is not None and step > len(game):
        raise InputError(
            f"there is no step {shown(step)}; the game has {counted(len(game), 'step')}"
        )
    if html is not None and isinstance(game, GeneralTrace):
        raise InputError("the general model has no page; leave out --html, or use partlab plot")
    if html is not None and (limit := page.too_large(game, page.MAX_ENTRIES)):
        raise InputError(f"a page holds {limit}; use --costliest or --step without --html")
    name = "the trace" if isinstance(trace, Trace | Result) else str(trace)
    story = story_of(game, name, progress)
    if step is not None or costliest is not None:
        story = replace(story, _chosen=(step,) if step else story._costliest(costliest or 0))
    if html is not None:
        with atomic_write(html) as file:
            file.write(story._page().encode())
    return story
