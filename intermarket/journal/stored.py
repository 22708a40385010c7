"""The stored states laid over one another, and the market that they describe. No order is matched again."""

from collections.abc import Callable
from heapq import heapify
from typing import Any

from msgspec.json import decode

from exchange.order import Order, queue_place
from gateway.trading.restoring import Restorer
from intermarket.journal import images
from intermarket.journal.loader import Loader
from router.market import Market
from router.selfhelp import Watch

Image = list[Any]

SERVER = "server"  # the section of the records for what is fixed when a market is made


class Stored:
    """Orders stay as bytes until `restore`, which turns a few at a time into objects."""

    def __init__(self) -> None:
        self.now = 0
        self.records: dict[str, dict[str, Any]] = {}
        self._orders: list[tuple[bool, Callable[[], bytes]]] = []  # oldest first, with whether they are open
        self._counters: Image = []
        self._venues: dict[str, int] = {}
        self._listings: dict[tuple[str, str], Image] = {}
        self._timers: list[Image] = []
        self._watches: list[Image] = []
        self._holders: set[tuple[str, str, str]] | None = None

    def add_orders(self, are_open: bool, read: Callable[[], bytes]) -> None:
        """`read` gives JSON: open orders, or else pairs of finished orders and trades."""
        self._orders.append((are_open, read))

    def add_state(self, state: dict[str, Any]) -> None:
        self._counters = state["counters"]
        self.now = self._counters[0]
        self._venues = state["venues"]
        self._watches = state.get("watches", self._watches)
        self._timers.extend(state.get("timers", ()))
        for image in state.get("listings", ()):
            self._listings[image[0], image[1]] = image
        for symbol, price in state.get("sales", ()):
            self._listings[next(iter(self._venues)), symbol][2]["last-sale"] = price
        for section, key, value in state.get("records", ()):
            kept = self.records.setdefault(section, {})
            if value is None:
                kept.pop(key, None)
            else:
                kept[key] = value

    def load_records(self, market: Market) -> None:
        """In place, because parts of the market hold on to their sections."""
        for name, kept in self.records.items():
            section = market.ledger.records.section(name)
            section.clear()
            section.update(kept)

    def connect_venues(self, market: Market) -> None:
        for name in self._venues:
            if name not in market.venues:
                market.link(name)

    def list_away(self, market: Market) -> None:
        for venue, symbol in self._listings:
            if venue != market.home.name:
                market.link(venue).away.view(symbol)

    def holders(self) -> set[tuple[str, str, str]]:
        """Each venue, symbol and holder where an order waits."""
        if self._holders is not None:
            return self._holders
        places: dict[int, tuple[str, str, str]] = {}
        for are_open, read in self._orders:
            batch = decode(read())
            for image in batch if are_open else [image for pair in batch for image in pair[0]]:
                places.pop(image[images.NUMBER], None)
                if are_open and len(image) > 1 and image[images.HOLDER]:
                    places[image[images.NUMBER]] = (
                        image[images.VENUE],
                        image[images.SYMBOL],
                        image[images.HOLDER],
                    )
        self._holders = set(places.values())
        return self._holders

    def restore(self, market: Market, tickets: Restorer | None) -> list[Order]:
        """Fill a market whose symbols have been declared and nothing else. Returns the open orders."""
        loader = Loader(market, tickets)
        for are_open, read in self._orders:
            if are_open:
                loader.load_open(read())
            else:
                loader.load_finished(read())
        self._orders = []
        orders = loader.orders
        self._load_routing(market, orders, loader.routes)
        self._load_counters(market)
        for image in self._listings.values():
            images.load_listing(market, image, orders)
        open_orders = [order for order in orders.values() if order.leaves]
        for order in sorted(open_orders, key=queue_place):
            order.stored = True
            if order.holder is not None:
                order.holder.restore(order)
        for venue in market.venues.values():
            for listing in venue.listings.values():
                listing.book.sort_hidden()
        for link in market.links.values():
            for view in link.away.views.values():
                view.look()
        return open_orders

    def _load_routing(self, market: Market, orders: dict[int, Order], last_routes: dict[int, Image]) -> None:
        facility = market.facility
        for image in self._watches:
            watch = facility.self_help.watches[image[0]] = Watch()
            watch.turns, watch.misses, watch.last_miss, watch.armed, watch.probing = image[2:7]
            if image[1]:
                market.feed.bypassed.add(image[0])
        routes = [
            (route, number)
            for number, of_order in last_routes.items()
            if orders[number].away
            for route in of_order
        ]
        for image, number in sorted(routes):
            route = facility.routes[image[0]] = images.route_from(image, orders[number])
            watch, waiting = facility.self_help.watches[route.venue], image[7]
            if waiting is not None and waiting[0] > watch.last_miss:
                watch.waiting[route.number] = (waiting[0], waiting[1])

    def _load_counters(self, market: Market) -> None:
        ledger, agenda = market.ledger, market.agenda
        ledger.last_number, ledger.last_rank, agenda.last_set = self._counters[1:4]
        market.facility.last_route, first = self._counters[4:6]
        for name, last_trade in self._venues.items():
            market.venues[name].last_trade = last_trade
        pending = [] if first is None else [timer for timer in self._timers if timer[:2] >= first]
        agenda.timers = [(timer[0], timer[1], timer[2], tuple(timer[3])) for timer in pending]
        heapify(agenda.timers)
