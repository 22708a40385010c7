"""What the venues of one market share: the clock, the counters, and what has happened and changed."""

from __future__ import annotations

from typing import TYPE_CHECKING

from exchange.clock import Clock
from exchange.events import Event, Notice, Row
from exchange.order import Order
from exchange.records import Records
from exchange.settling import settle

if TYPE_CHECKING:
    from exchange.listing import Listing


class Ledger:
    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self.last_number = 0
        self.last_rank = 0
        self.events: list[Event] = []
        self.records = Records()
        self._orders: list[Order] = []
        self.changed_listings: list[Listing] = []
        self._unsettled: list[Listing] = []

    def next_number(self) -> int:
        self.last_number += 1
        return self.last_number

    def next_rank(self) -> int:
        self.last_rank += 1
        return self.last_rank

    def notice(self, venue: str, name: str, values: Row) -> None:
        self.events.append(Notice(self.clock.now, venue, name, values))

    def touch(self, order: Order) -> None:
        if not order.changed:
            order.changed = True
            self._orders.append(order)

    def stir(self, listing: Listing) -> None:
        """Have the listing settled once the current action has finished, and its state stored."""
        listing.restated = True
        self.nudge(listing)

    def nudge(self, listing: Listing) -> None:
        """As `stir`, where nothing of its state can have changed but its orders and its last sale."""
        if not listing.unsettled:
            listing.unsettled = True
            self._unsettled.append(listing)
        if not listing.changed:
            listing.changed = True
            self.changed_listings.append(listing)

    def settle(self) -> None:
        """Work out an action's consequences. Listings take turns, so none is entered twice at once."""
        unsettled = self._unsettled
        index = 0
        while index < len(unsettled):
            settle(unsettled[index])
            index += 1
        unsettled.clear()

    def take_events(self) -> list[Event]:
        events, self.events = self.events, []
        return events

    def take_changed_orders(self) -> list[Order]:
        orders, self._orders = self._orders, []
        for order in orders:
            order.changed = False
        return orders

    def take_changed_listings(self) -> list[Listing]:
        listings, self.changed_listings = self.changed_listings, []
        for listing in listings:
            listing.changed = False
        return listings
