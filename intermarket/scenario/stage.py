"""A market with all that plays on it. `run` moves its clock at will, and `serve` with the wall clock."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from mypy_extensions import mypyc_attr

from exchange.events import Event, Row
from exchange.order import Order
from exchange.venue import Venue
from intermarket.scenario.witness import Witness
from router.agenda import NEVER
from router.market import Market

if TYPE_CHECKING:
    from gateway.trading.desk import Desk
    from intermarket.journal.journal import Journal
    from intermarket.scenario.pace import Pace
    from intermarket.scenario.recent import Recent


@mypyc_attr(allow_interpreted_subclasses=True)
class Player:
    """Something outside the market that acts on it in time, such as a recording."""

    due = NEVER

    def play(self) -> None:
        """Act, now that the clock stands at `due`, and move `due` on."""
        raise NotImplementedError

    def look(self) -> None:
        """Something may have changed in the market."""

    def close(self) -> None:
        """Give back what it holds."""


class Stage:
    def __init__(self, market: Market, note: Callable[[str, str], None]) -> None:
        """`note` takes a level, "info" or "warning", and a sentence for the user."""
        self.market = market
        self.note_takers = [note]
        self.desk: Desk | None = None
        self.pace: Pace | None = None  # a live market's
        self.recent: Recent | None = None  # a journal needs it
        self.journal: Journal | None = None
        self.players: list[Player] = []
        self.witness = Witness(market.home.name)
        self.listeners: list[Callable[[list[Row]], None]] = [self.witness.see]
        self.orders: dict[str, Order] = {}  # the scripts' own, which outlast the market's memory of a day

    @property
    def now(self) -> int:
        return self.market.agenda.now

    def note(self, level: str, text: str) -> None:
        for take in self.note_takers:
            take(level, text)

    def remember(self, *ids: str) -> None:
        """Keep those of these orders that the home venue has."""
        orders = self.market.home.orders
        self.orders.update({id: orders[id] for id in ids if id in orders})

    def find_order(self, id: str) -> Order | None:
        """At home first, and then at the simulated venues."""
        order = self.market.home.orders.get(id) or self.orders.get(id)
        for venue in self.market.venues.values():
            order = order or venue.orders.get(id)
        return order

    def venue_of(self, order: Order) -> Venue:
        venues = self.market.venues.values()
        return next((venue for venue in venues if venue.orders.get(order.id) is order), self.market.home)

    def order(self, id: str) -> Order:
        order = self.find_order(id)
        if order is None:
            raise ValueError(f"there is no order {id}")
        return order

    def next_due(self) -> int:
        due = self.market.agenda.next_due()
        for player in self.players:
            due = min(due, player.due)
        return due

    def advance(self, until: int) -> None:
        """Run all that falls due up to and including `until`. At one instant, timers go before players."""
        while self.step(until):
            pass

    def step(self, until: int) -> bool:
        """Run the next thing that is due by `until`. With none, move the clock there and return False."""
        first: Player | None = None
        for player in self.players:
            if player.due <= until and (first is None or player.due < first.due):
                first = player
        if not self.market.run_next(until if first is None else first.due):
            if first is None:
                return False
            first.play()
        self.drain()
        return True

    def drain(self) -> None:
        """Hand what has happened to the gateway and the listeners."""
        ledger = self.market.ledger
        events: list[Event] = ledger.take_events() if self.desk is None else self.desk.take_events()
        if events:
            rows = [event.row() for event in events]
            if self.recent is not None:
                encoded = self.recent.add(rows)
                if self.journal is not None:
                    self.journal.events.append(encoded)
            for listener in self.listeners:
                listener(rows)
        for player in self.players:
            player.look()
        if self.journal is None:
            ledger.take_changed_orders()
            ledger.take_changed_listings()
            ledger.records.take_changed()

    def close(self) -> None:
        for player in self.players:
            player.close()
        self.players.clear()
