"""What follows an action, until a listing is still: orders that must move, and mechanisms' steps."""

from __future__ import annotations

from typing import TYPE_CHECKING

from exchange.arrival import arrive
from exchange.order import Order, arrival

if TYPE_CHECKING:
    from exchange.listing import Listing
    from exchange.side import BookSide


def settle(listing: Listing) -> None:
    while (listing.trading and _move(listing)) or _step(listing):
        pass
    listing.unsettled = False
    listing.outside.report_quote()


def _move(listing: Listing) -> bool:
    """All that must move are lifted before any arrives again, so that none trades at a stale price."""
    movers: list[Order] = []
    for mechanism in listing.awake:
        mechanism.collect_movers(movers)
    if movers:
        movers.sort(key=arrival)
    for order in movers:
        listing.lift(order, "repriced")
    _lift_priced_through(listing, listing.book.bids, movers)
    _lift_priced_through(listing, listing.book.asks, movers)
    if not movers:
        return False
    for order in sorted(movers, key=arrival):
        # Two rules may have moved it, and it arrives once.
        if order.holder is None and order.leaves > order.away:
            arrive(listing, order)
    return True


def _lift_priced_through(listing: Listing, side: BookSide, movers: list[Order]) -> None:
    protection = listing.rules.protection
    level = side.best()
    if level is None or not protection.is_through(listing, side.buy, level.price):
        return
    if protection.is_crossed(listing):
        return
    while level is not None and protection.is_through(listing, side.buy, level.price):
        for order in level.orders():
            if order.shown:
                listing.lift(order, "priced-through")
                movers.append(order)
        level = side.after(level.price)


def _step(listing: Listing) -> bool:
    for mechanism in listing.awake:
        if mechanism.step() if listing.trading else mechanism.step_while_stopped():
            return True
    return False
