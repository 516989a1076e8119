"""The parameters of a game in the general model, and the choice between the models."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from ...support.errors import InputError
from ...support.values import shown, whole
from ..limits import MAX_ALPHA, MAX_REQUESTS
from ..rules import DEFAULT_EPSILON, Epsilon, Rules

_FEWEST_BY_DEFAULT, _MOST_BY_DEFAULT = 10**4, 10**6
_SHORT_FROM, _SHORT_UP_TO = 100, 500  # times α requests


class Order(StrEnum):
    """Whether a request is charged before the algorithm's moves, or after them."""

    PAY_FIRST = "pay-first"
    MOVE_FIRST = "move-first"


@dataclass(frozen=True)
class GeneralRules(Rules):
    """A move costs `alpha`. The game ends after `requests` requests, if that is given."""

    alpha: int
    order: Order = Order.PAY_FIRST
    requests: int | None = None

    @property
    def default_requests(self) -> int:
        """Where an endless adversary is stopped: about when OPT's first moves cease to count."""
        enough = 10 * self.k * self.vertices * self.alpha
        return min(max(enough, _FEWEST_BY_DEFAULT), _MOST_BY_DEFAULT)

    @property
    def length(self) -> int:
        """The requests after which an endless adversary is stopped."""
        return self.requests or self.default_requests

    @property
    def short_game(self) -> int:
        """The requests in one of the fuzzer's many games: enough to pay for hundreds of moves."""
        moves = min(max(10 * self.k * self.vertices, _SHORT_FROM), _SHORT_UP_TO)
        return self.requests or min(moves * self.alpha, self.default_requests)

    def ended_too_soon(self, opt: int) -> bool:
        """Whether OPT may have paid all that it ever will, so that length decides the ratio."""
        return opt <= self.alpha * self.vertices

    def __str__(self) -> str:
        return f"{super().__str__()}, α = {self.alpha}, {self.order}"


def keywords_of(rules: Rules) -> dict[str, Any]:
    """The arguments that give these rules in a public call."""
    return dict(vars(rules))


def flags_of(rules: Rules, short: bool = False) -> str:
    """The flags that give these rules on the command line. If `short`, not the default ε."""
    flags = f"-l {rules.servers} -k {rules.k}"
    flags += "" if short and rules.epsilon == DEFAULT_EPSILON else f" --epsilon {rules.epsilon}"
    if isinstance(rules, GeneralRules):
        flags += f" --alpha {rules.alpha}"
        flags += "" if rules.order is Order.PAY_FIRST else f" --order {rules.order}"
        flags += "" if rules.requests is None else f" --requests {rules.requests}"
    return flags


def model_fields(rules: Rules | None) -> dict[str, Any]:
    """What a result's JSON says of the general model. Of the learning model it says nothing."""
    if not isinstance(rules, GeneralRules):
        return {}
    return {"model": "general", "alpha": rules.alpha, "order": rules.order.value}


def rules_for(
    servers: int,
    k: int,
    epsilon: Epsilon = DEFAULT_EPSILON,
    alpha: int | None = None,
    order: str | None = None,
    requests: int | None = None,
) -> Rules:
    """Checked rules: of the general model if there is an `alpha`, else of the learning model."""
    sizes = Rules.checked(servers, k, epsilon)
    if alpha is None:
        if order is not None or requests is not None:
            raise InputError("--order and --requests belong to the general model; add --alpha N")
        return sizes
    if (alpha := whole(alpha, "alpha, the cost of a move,", 1)) > MAX_ALPHA:
        raise InputError(f"alpha may be at most {MAX_ALPHA:,}; got {shown(alpha)}")
    if order is not None and order not in list(Order):
        raise InputError(f"the order is {' or '.join(Order)}; got {shown(order)}")
    if requests is not None and (requests := whole(requests, "--requests", 1)) > MAX_REQUESTS:
        raise InputError(f"--requests may be at most {MAX_REQUESTS:,}; got {shown(requests)}")
    ordered = Order(order or Order.PAY_FIRST)
    return GeneralRules(sizes.servers, sizes.k, sizes.epsilon, alpha, ordered, requests)
