"""Entering an order that names its listing by its legs, or by another of its names."""

from exchange.order import Order
from exchange.refusal import Refusal
from exchange.strategy.catalogue import Legs, aim, strategy_for
from exchange.venue import Venue


def submit(venue: Venue, order: Order) -> None:
    """As `Venue.submit`, for an order that may name its listing by another of its names."""
    alias = None if order.symbol in venue.listings else venue.aliases.get(order.symbol)
    if alias is not None:
        aim(order, alias)
    venue.submit(order)


def submit_complex(venue: Venue, order: Order, legs: Legs) -> None:
    """Enter an order in the strategy of these legs, whatever its `symbol` says."""
    found = strategy_for(venue, legs)
    if isinstance(found, Refusal):
        venue.reject(order, found)
    else:
        aim(order, found)
        venue.submit(order)
