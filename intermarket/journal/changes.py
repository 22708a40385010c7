"""What has changed in a market since the last batch, or how all of it stands, as plain values."""

from typing import Any

from exchange.holder import Holder
from exchange.listing import Listing
from exchange.order import Order
from gateway.trading.accounts import Ticket
from intermarket.journal.images import (
    Image,
    finished_image,
    gone_image,
    listing_image,
    open_image,
    route_image,
    trade_image,
)
from router.link import Route
from router.market import Market


class Changes:
    """A state is replaced by later ones. Finished orders and trades are written once."""

    def __init__(self, market: Market, open_orders: list[Order]) -> None:
        self._market = market
        self._open = open_orders  # and some that have finished since the last snapshot
        self._imaged = self.unimaged = 0
        self._venue_of: dict[Holder, str] = {}
        self._routes: dict[int, list[Route]] = {}  # by order
        self._last_route = market.facility.last_route
        self._trades = {name: len(venue.trades) for name, venue in market.venues.items()}
        self._watches: list[Image] = []
        market.agenda.unstored = []
        for route in market.facility.routes.values():
            self._routes.setdefault(route.order.number, []).append(route)
        for listing in self._listings():
            self._meet(listing)

    def take(self) -> tuple[dict[str, Any], list[Image], list[Any]]:
        """The state, the open orders, and the finished orders and trades."""
        market = self._market
        ledger, agenda = market.ledger, market.agenda
        state = self._counters()
        self._take_listings(state)
        if agenda.unstored:
            state["timers"] = agenda.unstored
            agenda.unstored = []
        records = ledger.records.take_changed()
        if records:
            state["records"] = records
        if market.facility.last_route or market.facility.self_help.watches:
            self._take_routing(state)
        opened: list[Image] = []
        finished = self._take_orders(opened)
        return state, opened, [finished, self._take_trades()]

    def whole(self) -> dict[str, Any]:
        """Call it straight after `take`."""
        market = self._market
        state = self._counters()
        state["listings"] = [listing_image(market, listing) for listing in self._listings()]
        state["timers"] = market.agenda.timers
        sections = market.ledger.records.sections
        state["records"] = [
            (name, key, value) for name, kept in sections.items() for key, value in kept.items()
        ]
        state["watches"] = self._watch_images()
        return state

    def begin_imaging(self) -> None:
        """Begin a pass of `image_open` over the orders that are open now."""
        self._imaged, self.unimaged = 0, len(self._open)

    def image_open(self, most: int) -> list[Image]:
        """The next of them that are still open. Call it straight after `take`."""
        start = self._imaged
        end = start + min(most, self.unimaged)
        still_open: list[Order] = []
        for order in self._open[start:end]:
            order.stored = _is_open(order)
            if order.stored:
                still_open.append(order)
        self._open[start:end] = still_open
        self._imaged += len(still_open)
        self.unimaged -= end - start
        return [self._open_image(order) for order in still_open]

    def all_finished(self) -> list[Any]:
        """The finished orders and trades that the market still remembers. Call it straight after `take`."""
        orders: dict[int, Order] = {}
        trades: list[Image] = []
        for name, venue in self._market.venues.items():
            self._trades[name] = len(venue.trades)
            for order in venue.orders.values():
                orders[order.number] = order
            for trade in venue.trades:
                trades.append(trade_image(trade))
                orders[trade.buyer.number], orders[trade.seller.number] = trade.buyer, trade.seller
        done = [order for order in orders.values() if not (order.leaves or order.quiet)]
        return [[finished_image(order, self._venue(order)) for order in done], trades]

    def forget_trades(self) -> None:
        """The day has rolled, so the venues' lists of trades have begun again."""
        self._trades.clear()

    def _counters(self) -> dict[str, Any]:
        market = self._market
        ledger, agenda = market.ledger, market.agenda
        # Timers run in order, so the first that is left tells which have run.
        first = agenda.timers[0][:2] if agenda.timers else None
        return {
            "counters": (
                agenda.now, ledger.last_number, ledger.last_rank, agenda.last_set, market.facility.last_route,
                first,
            ),
            "venues": {name: venue.last_trade for name, venue in market.venues.items()},
        }  # fmt: skip

    def _take_listings(self, state: dict[str, Any]) -> None:
        images: list[Image] = []
        sales: list[Image] = []
        for listing in self._market.ledger.take_changed_listings():
            if not listing.restated:
                sales.append((listing.symbol, listing.last_sale))
                continue
            listing.restated = False
            images.append(listing_image(self._market, listing))
            if listing.book not in self._venue_of:
                self._meet(listing)
        if images:
            state["listings"] = images
        if sales:
            state["sales"] = sales

    def _take_orders(self, opened: list[Image]) -> list[Image]:
        finished: list[Image] = []
        for order in self._market.ledger.take_changed_orders():
            if _is_open(order):
                if not order.stored:
                    order.stored = True
                    self._open.append(order)
                opened.append(self._open_image(order))
            elif not order.quiet:
                finished.append(finished_image(order, self._venue(order)))
                if self._routes:
                    self._routes.pop(order.number, None)
            elif order.stored:
                opened.append(gone_image(order))
        return finished

    def _take_trades(self) -> list[Image]:
        images: list[Image] = []
        for name, venue in self._market.venues.items():
            trades = venue.trades
            stored = self._trades.get(name, 0)
            if stored != len(trades):
                self._trades[name] = len(trades)
                for index in range(stored, len(trades)):
                    images.append(trade_image(trades[index]))
        return images

    def _take_routing(self, state: dict[str, Any]) -> None:
        facility = self._market.facility
        while self._last_route < facility.last_route:
            self._last_route += 1
            route = facility.routes.get(self._last_route)
            if route is not None:
                self._routes.setdefault(route.order.number, []).append(route)
        watches = self._watch_images()
        if watches != self._watches:
            state["watches"] = self._watches = watches

    def _watch_images(self) -> list[Image]:
        bypassed = self._market.feed.bypassed
        return [
            (venue, venue in bypassed, watch.turns, watch.misses, watch.last_miss, watch.armed, watch.probing)
            for venue, watch in self._market.facility.self_help.watches.items()
        ]

    def _open_image(self, order: Order) -> Image:
        if not order.away:
            return open_image(order, self._venue(order), None)
        facility = self._market.facility
        watches = facility.self_help.watches
        routes = [route for route in self._routes[order.number] if route.number in facility.routes]
        self._routes[order.number] = routes
        images = [route_image(route, watches[route.venue].waiting.get(route.number)) for route in routes]
        return open_image(order, self._venue(order), images)

    def _venue(self, order: Order) -> str:
        ticket = order.ticket
        if order.terms.plain and isinstance(ticket, Ticket):  # spares the usual order a search
            return ticket.account.venue.name
        if order.holder is not None:
            return self._venue_of[order.holder]
        home = self._market.home
        if home.orders.get(order.id) is order:
            return home.name
        for venue in self._market.venues.values():
            if venue.orders.get(order.id) is order:
                return venue.name
        return home.name if order.leaves else ""

    def _listings(self) -> list[Listing]:
        return [listing for venue in self._market.venues.values() for listing in venue.listings.values()]

    def _meet(self, listing: Listing) -> None:
        self._venue_of[listing.book] = listing.venue.name
        for mechanism in listing.rules.mechanisms:
            self._venue_of[mechanism] = listing.venue.name


def _is_open(order: Order) -> bool:
    return order.leaves > 0 and not (order.quiet and order.holder is None)
