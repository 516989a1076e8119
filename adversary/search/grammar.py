"""The steps that programs are made of, and how to draw and vary programs at random."""

from fractions import Fraction
from random import Random
from typing import Any

from ...game.rules import Rules
from .amounts import Amount, near, random_amount
from .programs import BLOCK, HOMES, Program, Syntax, block, kinds, sites, spliced

FEED = "yield from {part}.feed({bite})"
GROW = "yield from {part}.feed({size})"
MIX = "yield from {part}.feed({seed}, color={color})"
BLEND = "for color in range(board.servers):\n    yield from {part}.feed({seed}, color=color)"
LUMP = "yield from kit.lump({color}, {size}, {size})"
REPEAT = "for _ in kit.rounds():\n{block}"
UNTIL = "for _ in kit.rounds():\n{block}\n    if {test}:\n        break"
PAID = "kit.paid > {seed}"
CHOOSE = "if {test}:\n{block}\nelse:\n{block}"
TOGETHER = "{part}.server == {part}.server"
LOCK = "for color in range(2, board.servers):\n    yield from kit.part(color).feed(k)"
# It uses up the free vertices, so it is never drawn. A known program brings it, and lends it.
CHASE = "yield from kit.chase({seed}, foreign={seed}, colors={size})"

# Each form with its weight.
_ACTIONS = {
    FEED: 20,
    GROW: 5,
    MIX: 6,
    LUMP: 3,
    BLEND: 1,
    "yield from {part}.feed({bite}, strays=True)": 6,
    "yield from kit.lump({color}, {size}, 1)": 2,
    "yield from kit.part({color}).feed({size})": 2,
    "yield from a.join(c)\nc = kit.part(0)": 2,
    "yield from b.join(d)\nd = kit.part(1)": 2,
    "c = kit.part(0)": 1,
    "d = kit.part(1)": 1,
}
_LOOPS = {
    REPEAT: 3,
    "for _ in kit.rounds({size}):\n{block}": 2,
    "for _ in kit.rounds(watch={part}):\n{block}": 3,
    UNTIL: 2,
}
_TESTS = {
    TOGETHER: 4,
    "{part}.server == {color}": 4,
    "{part}.size <= {part}.size": 2,
    "{part}.size >= {size}": 1,
    "board.load({color}) <= board.load({color})": 2,
    "board.load({color}) > k": 1,
    "kit.paid > {size}": 1,
    PAID: 2,
}
_MIRROR = {"a": "b", "b": "a", "c": "d", "d": "c", "0": "1", "1": "0"}
_MOST_STEPS = 16


class Grammar:
    def __init__(self, rules: Rules, rng: Random) -> None:
        self.rules, self.rng = rules, rng
        self.parts = [*"aaabbbccd", *"ef"[: rules.servers - 2]]
        self.colors = [*"000111", *"223"[: (0, 2, 3)[min(4, rules.servers) - 2]]]

    def program(self) -> Program:
        """A few pieces, most of them mixed, and then a loop. Few vertices start out of place."""
        rng = self.rng
        steps = [Syntax(LOCK)] if self.rules.servers > 2 and rng.random() < 0.5 else []
        for part in HOMES:
            if part in self.parts and rng.random() < (0.8 if part in "ab" else 0.4):
                steps += self._opening(part)
        steps += [self.step(0) for _ in range(rng.choice((0, 0, 1)))]
        crowding = Amount(rng.randrange(2), Fraction(rng.randint(1, 2), 2), "slack")
        m = rng.choice((Amount(1), Amount(1), Amount(1), Amount(2), crowding))
        return Program(m, block(*steps, self._loop()))

    def _loop(self) -> Syntax:
        (body,) = self.rng.choices((self._seesaw, self._medley, self._chase), (9, 8, 3))
        return Syntax(REPEAT, (block(*body()),))

    def _chase(self) -> list[Syntax]:
        """Pair up the free pieces of a color again and again, as `doubling` does."""
        hosts = [Syntax("{part}.server", (self.draw("part"),))]
        colors = hosts if self.rng.random() < 0.7 else sorted(set(self.colors))
        return [Syntax(LUMP, (color, Amount(2), Amount(0, Fraction(1)))) for color in colors]

    def _medley(self) -> list[Syntax]:
        steps = [self.step(1) for _ in range(self.rng.choice((1, 1, 2, 3)))]
        return steps + [_mirrored(step) for step in steps if self.rng.random() < 0.5]

    def _seesaw(self) -> list[Syntax]:
        """Push one way until the algorithm gives in, and then the other way."""
        rng = self.rng
        push = self.step(0)
        if rng.random() < 0.7:
            push = Syntax(FEED, (rng.choice("ab"), Amount(1)))
        back = _mirrored(push)
        if rng.random() < 0.25:  # at one piece, with two colors in turn
            part = self.draw("part")
            push, back = (Syntax(MIX, (part, Amount(1), color)) for color in "01")
        if rng.random() < 0.4:
            return [Syntax(CHOOSE, (self.draw("test"), block(push), block(back)))]
        reaction = Syntax(PAID, ("2 * m",)) if rng.random() < 0.7 else self.draw("test")
        return [Syntax(UNTIL, (block(step), reaction)) for step in (push, back)]

    def _opening(self, part: str) -> list[Syntax]:
        other = self.rng.choice([c for c in self.colors if c != str(HOMES[part])])
        steps = [Syntax(MIX, (part, self.draw("seed"), other))]
        if self.rules.servers > 2 and self.rng.random() < 0.15:
            steps = [Syntax(BLEND, (part, "m"))]
        if self.rng.random() < (0.3 if part in "ab" else 0.9):
            steps.insert(self.rng.randrange(2), Syntax(GROW, (part, self.draw("size"))))
        return steps

    def step(self, depth: int) -> Syntax:
        if depth and self.rng.random() < 0.3:
            return self._around(self.step(depth - 1))
        return self._filled(_ACTIONS)

    def _around(self, step: Syntax) -> Syntax:
        if self.rng.random() < 0.5:
            return self._filled(_LOOPS, block(step))
        other = _mirrored(step) if self.rng.random() < 0.6 else self.step(0)
        return Syntax(CHOOSE, (self.draw("test"), block(step), block(other)))

    def _filled(self, forms: dict[str, int], body: Syntax | None = None) -> Syntax:
        (form,) = self.rng.choices(list(forms), list(forms.values()))
        return Syntax(form, tuple(body if k == BLOCK else self.draw(k) for k in kinds(form)))

    def draw(self, kind: str) -> Any:
        rng = self.rng
        if kind == "part":
            return rng.choice(self.parts)
        if kind == "color":
            if rng.random() < 0.15:
                return Syntax("{part}.server", (self.draw("part"),))
            return rng.choice(self.colors)
        if kind == "test":
            return self._filled(_TESTS)
        if kind == "seed" and rng.random() < 0.85:
            return rng.choice(("m", "m", "m", "2 * m"))
        if kind == "bite" and rng.random() < 0.6:
            return Amount(1)
        return random_amount(self.rules, rng)

    def varied(self, program: Program, donor: Program) -> Program:
        """One change, or a few. `donor` may lend a step."""
        while True:
            changed = self._changed(program, donor)
            if 0 < sum(kind == "step" for _, kind, _ in sites(changed.steps)) <= _MOST_STEPS:
                program = changed
                if self.rng.random() < 0.6:
                    return program

    def _changed(self, program: Program, donor: Program) -> Program:
        rng, steps = self.rng, program.steps
        change = rng.random()
        if change < 0.25 and (amounts := program.amounts()):
            path, amount = rng.choice(amounts)
            value = amount.at(self.rules)
            jump = rng.choice((-1, 1)) * max(1, round(value * rng.random() ** 3))
            return program.with_amount(path, near(max(1, value + jump), self.rules))
        holes = [site for site in sites(steps) if site[1] not in ("step", BLOCK)]
        if change < 0.45 and holes:
            path, kind, _ = rng.choice(holes)
            return Program(program.m, spliced(steps, path, self.draw(kind)))
        path, _, step = rng.choice([site for site in sites(steps) if site[1] == "step"])
        if change < 0.55:  # a new piece belongs outside the loops
            path, step = path[:1], steps.holes[path[0]]
            new = [*self._opening(self.draw("part")), step]
        elif change < 0.67:  # a good opening may deserve quite another ending
            path, new = (len(steps.holes) - 1,), [self._loop()]
        else:
            lent = rng.choice([hole for _, kind, hole in sites(donor.steps) if kind == "step"])
            extra = rng.choice((self.step(1), self.step(1), lent, _mirrored(step)))
            new = rng.choice(([], [extra], [extra, step], [step, extra], [self._around(step)]))
        return Program(program.m, spliced(steps, path, *new))


def _mirrored(hole: Any) -> Any:
    """The same with servers 0 and 1 exchanged."""
    if isinstance(hole, Syntax):
        return Syntax(hole.form, tuple(map(_mirrored, hole.holes)))
    return _MIRROR.get(hole, hole)


def known_programs(servers: int) -> list[Program]:
    """`tug` for either answer, `seed-swap`, `ping-pong`, `lodger` and `chase`, to start from."""
    one, everything = Amount(1), Amount(0, Fraction(1))
    p, q = Syntax(MIX, ("a", "m", "1")), Syntax(MIX, ("b", "m", "0"))
    feed_p, feed_q = Syntax(FEED, ("a", one)), Syntax(FEED, ("b", one))
    tug = block(p, Syntax(GROW, ("a", everything)))
    seed_swap = block(p, q, Syntax(REPEAT, (block(feed_p, feed_q),)))
    ball = Amount(0, Fraction(2), "slack")
    fill = Syntax(CHOOSE, (Syntax(TOGETHER, ("a", "c")), block(feed_p), block(feed_q)))
    ping_pong = block(
        *([Syntax(LOCK)] if servers > 2 else []),
        *(
            p,
            Syntax(MIX, ("b", "2 * m", "0")),
            Syntax(GROW, ("c", ball)),
            Syntax(MIX, ("c", "m", "1")),
        ),
        Syntax("for _ in kit.rounds({size}):\n{block}", (ball, block(feed_p, feed_q))),
        Syntax(REPEAT, (block(fill),)),
    )
    slack, two = Amount(0, Fraction(1), "slack"), Amount(2)
    host = Syntax("{part}.server", ("b",))
    rounds = (
        Syntax(LUMP, ("1", Amount(0, Fraction(3, 64)), Amount(3))),
        Syntax(LUMP, (host, two, slack)),
    )
    guest = Syntax(GROW, ("b", two)), q, Syntax(GROW, ("a", one)), p, Syntax(GROW, ("b", slack))
    return [
        *(Program(one, steps) for steps in (tug, _mirrored(tug), seed_swap, ping_pong)),
        Program(slack, block(*guest, Syntax(REPEAT, (block(*rounds),)))),
        Program(Amount(1, Fraction(1), "slack"), block(Syntax(CHASE, ("m", "m", Amount(servers))))),
    ]
