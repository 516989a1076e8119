"""What the tables say about claims."""

import math
from collections.abc import Sequence

from ...play.ratios import Measured, ratio_text
from ...play.registry import NAMED
from ..claims.claim import Claim
from ..claims.curve import LEAST_RISE, Curve, Growth, Point
from ..claims.model import VARIABLES
from .tables import Table

TOO_SMALL = (
    "A quick run is too small to judge the claims. It shows that everything runs, and roughly "
    "where each curve lies. Leave out --quick for verdicts."
)


def overview(claims: Sequence[Claim]) -> Table:
    rows = [[claim.id, claim.verdict, claim.source, claim.statement] for claim in claims]
    return Table(["claim", "verdict", "source", "statement"], rows)


def headline(claim: Claim) -> str:
    """The last ratio on the claim's first curve."""
    test, points = claim.curves[0].test, claim.curves[0].points
    if not points:
        return ""
    last, where = points[-1], f"{VARIABLES[test.panel.axis]} = {points[-1].x:,.10g}"
    return f"{test.name} reaches {last.ratio.value:,.2f} at {where} ({last.kind})."


def curves_to_explain(claim: Claim, quick: bool) -> list[Curve]:
    """The curves whose reasons a reader needs. A quick run is expected to leave many undecided."""

    def matters(curve: Curve) -> bool:
        if quick:
            return bool(curve.missing) or (curve.test.counted and curve.verdict == "fails")
        return curve.test.counted or curve.test.algorithm not in NAMED["algorithm"]

    return [c for c in claim.curves if c.contradicts_proof or (c.reason and matters(c))]


def point_text(point: Point) -> str:
    """Its ratio, with a mark unless it is exact or the same under every seed."""
    estimate = point.kind not in ("exact", "all seeds agree", "at least")
    text = Measured(point.ratio.value, point.kind == "at least", estimate).marked()
    return f"{text} *" if point.saw_coins else text


def upper_text(point: Point) -> str:
    """Its upper bound, where it is not exact."""
    upper = point.upper if point.kind == "at least" else None
    return ratio_text(upper.value, up=True) if upper else ""


def curve_table(curves: Sequence[Curve]) -> Table:
    """A row for each point of a user's curves."""
    axis, rows = curves[0].test.panel.axis, []
    general = ["at most", "requests"] if curves[0].test.panel.alpha else []
    for curve in curves:
        for point in curve.points:
            size = str(getattr(curve.test.panel.rules(point.x), axis))
            low, high = point.ratio.low, point.ratio.high
            spread = f" [{low:.2f}, {high:.2f}], {point.games} seeds" if low < high else ""
            floor = ratio_text(point.ratio_floor, down=True) if point.ratio_floor else ""
            more = [upper_text(point), f"{point.requests:,}"] if general else []
            ratio = point_text(point) + spread
            rows.append([curve.algorithm, size, ratio, *more, floor, point.adversary])
    variable = "ε" if axis == "epsilon" else VARIABLES[axis]
    return Table(["algorithm", variable, "ratio", *general, "proven floor", "adversary"], rows)


def curve_lines(curve: Curve) -> list[str]:
    """All that there is to say of a user's curve."""
    test = curve.test
    shape = "shape of the lower bounds" if curve.has_bounds else "shape"
    lines = [f"{test.name} against {test.panel.title}", f"  {shape}: {curve.shape}"]
    if curve.verdict or curve.reason:
        claim = f'"{test.prediction}": {curve.verdict}' if test.law else "no fit"
        lines.append(f"  {claim}, because {curve.reason}" if curve.reason else f"  {claim}")
    lines += [f"  {curve.basis}"] if curve.basis else []
    lines += [f"  to decide it, {curve.advice}"] if curve.advice else []
    return lines + [f"  see: {game}" for game in (curve.below_floor + curve.above_ceiling)[:3]]


def fits(claim: Claim) -> Table:
    rows: list[list[object]] = []
    for curve in claim.curves:
        test = curve.test
        verdict = (curve.verdict or "none") + test.remark
        if curve.missing:
            verdict += f"; {curve.missing} points missing"
        prediction = f"{test.panel.measure} {test.prediction}"
        fitted = {", lower bounds" if curve.has_bounds else "": curve.growth}
        fitted |= {", upper bounds": curve.upper} if curve.upper else {}
        for which, growth in fitted.items():
            rows.append([test.name + which, test.panel.title, prediction, verdict, *_fit(growth)])
    header = ["algorithm", "input", "prediction", "verdict", "slope", "constant", "exponent"]
    return Table([*header, "rise", "errors of constant / log / linear / power"], rows)


def _fit(growth: Growth | None) -> list[str]:
    if not growth:
        return ["", "", "", "", ""]
    errors = " / ".join(f"{error:.1%}" for error in growth.errors.values())
    flat = growth.rise.high < LEAST_RISE  # a flat curve has no exponent
    exponent = "none" if flat else f"{growth.exponent:z.2f}"
    slope, constant = f"{growth.slope:z.3g}", f"{growth.constant:.5g}"
    return [slope, constant, exponent, f"{growth.rise:z.0%}", errors]


def points(claim: Claim) -> Table:
    rows = []
    general = ["α", "order", "requests", "at most"] if claim.curves[0].test.panel.alpha else []
    for curve in claim.curves:
        games = {value: jobs[0] for value, jobs in curve.test.games()}
        for point in curve.points:
            job, floor = games[point.x], point.ratio_floor
            rows.append(
                [
                    *(curve.test.name, job.adversary, job.servers, job.k, point.games, point.kind),
                    *vars(point.ratio).values(),
                    None if floor is None else math.floor(floor * 1000) / 1000,
                    job.epsilon,
                    "the adversary saw coins" if point.saw_coins else None,
                    None if point.ceiling is None else math.ceil(point.ceiling * 1000) / 1000,
                    *(job.alpha, job.order, point.requests, upper_text(point))[: len(general)],
                ]
            )
    header = ["algorithm", "adversary", "ℓ", "k", "games", "kind", "ratio", "low", "high"]
    return Table([*header, "proven floor", "ε", "note", "proven ceiling", *general], rows)
