"""The check of a trace's proof of OPT's lower bound, in integers (docs/proofs/opt.md says why)."""

from typing import Any

from .prices import holds
from .records import Final, count_of, is_integers, require

_MAX_SCALE = 2**26
_MAX_NUMBER = 2**60


def proven_by(proof: Any, stated: int, final: Final) -> tuple[int, str]:
    """A lower bound on OPT and its method. Rejects a proof that does not give what it claims."""
    minority = sum(piece.total() - max(piece.values()) for piece in final.pieces.values())
    best = minority, "counting the vertices outside their piece's majority color"
    if proof is None:
        return best
    require(isinstance(proof, dict) and type(proof.get("by")) is str, '"proof" has no "by"')
    claimed = count_of(proof, "lower") if "lower" in proof else stated
    if proof["by"] == "rates":
        found = _by_rates(proof, final), "checking the trace's rates in integers, with no solver"
    elif proof["by"] == "prices":
        if not holds(proof, _scale_of(proof), claimed, final):
            return best
        found = claimed, "checking the trace's prices and cases in integers, with no solver"
    elif proof["by"] == "counting":
        found = best
    else:  # a later release may know more kinds of proof
        return best
    if found[0] > minority:
        best = found
    require(best[0] >= claimed, f"the proof gives only OPT ≥ {best[0]}, not {claimed}")
    return best


def _by_rates(proof: dict[str, Any], final: Final) -> int:
    scale = _scale_of(proof)
    rates: Any = proof.get("rates")
    require(
        is_integers(rates, 0, _MAX_NUMBER) and len(rates) == len(final.singles),
        '"rates" must hold a whole number for each server',
    )
    kept = final.k * sum(rates)
    for colors in final.pieces.values():
        size = colors.total()
        kept += max(0, *(scale * count - size * rates[color] for color, count in colors.items()))
    kept += sum(n * max(0, scale - rate) for n, rate in zip(final.singles, rates, strict=True))
    return len(rates) * final.k - kept // scale


def _scale_of(proof: dict[str, Any]) -> int:
    scale = count_of(proof, "scale")
    require(0 < scale <= _MAX_SCALE, f'"scale" must be between 1 and {_MAX_SCALE:,}')
    return scale
