"""The rulebooks by name."""

from collections.abc import Callable
from typing import Final

from exchange.hybrid.rules import hybrid
from exchange.ise.rules import ise
from exchange.listing import Listing
from exchange.rulebook import Rulebook
from exchange.stoc.rules import stoc
from exchange.strategy.rules import complex_orders, switch_orders

RULEBOOKS: Final[dict[str, Callable[[Listing], Rulebook]]] = {
    "ise": ise,
    "stoc": stoc,
    "hybrid": hybrid,
    "strategy": switch_orders,
    "complex": complex_orders,
}
