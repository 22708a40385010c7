"""Shares arrive, for the first time or again: the rulebook's mechanisms may claim them, or they walk."""

from __future__ import annotations

from typing import TYPE_CHECKING

from exchange.matching import walk
from exchange.order import Order
from exchange.units import within

if TYPE_CHECKING:
    from exchange.listing import Listing


def arrive(listing: Listing, order: Order) -> None:
    """All of the order's shares that are not away arrive, behind everything that came before."""
    order.arrived = listing.ledger.next_rank()
    work(listing, order, order.leaves - order.away)


def work(listing: Listing, order: Order, qty: int) -> None:
    """Some of its shares arrive, and the order keeps its rank."""
    listing.ledger.touch(order)
    listing.stir_for(order.terms.plain)
    for mechanism in listing.awake if order.terms.plain else listing.rules.mechanisms:
        if mechanism.claim(order, qty):
            return
    walk(listing, order, qty, listing.rules.protection)
    if listing.book.spent:
        refresh_reserves(listing)


def refresh_reserves(listing: Listing) -> None:
    """Show more of each order whose display is used up. One that would lock an away quote arrives again."""
    listing.outside.look()
    spent, listing.book.spent = listing.book.spent, []
    for order in spent:
        if order.level is None or order.shown:
            continue
        if within(order.buy, listing.rules.protection.bound(listing, order.buy), order.price):
            listing.lift(order, "reserve")
            arrive(listing, order)
        else:
            listing.rest(order, 0)
