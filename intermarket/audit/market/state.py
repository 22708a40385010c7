"""The state of one run's market."""

from collections import defaultdict
from itertools import count

from intermarket.audit.market.auction import Auction
from intermarket.audit.market.declared import Declared
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order, Route
from intermarket.audit.units import as_good


class Market:
    """It keeps open orders only, so memory does not grow with the length of the record."""

    def __init__(self, home: str, run: int) -> None:
        self.home = home
        self.run = run  # which of several runs in a row, from 1
        self.now = 0
        self.is_complete = True  # no earlier event is missing
        self.orders: dict[str, dict[str, Order]] = defaultdict(dict)  # by venue and ID
        self.routes: dict[int, Route] = {}
        self.auctions: dict[str, Auction] = {}  # those under way
        self.members: dict[str, Declared] = {}
        self.bypassed: set[str] = set()  # the venues under self-help
        # By venue and trade ID, the shares that each open order has in it, in case of a bust.
        self.trades: dict[tuple[str, str], dict[Order, int]] = {}
        self.ranks = count(1)  # places in time priority
        # These three are since the market last settled.
        self.changed_listings: dict[Listing, None] = {}
        self.changed_orders: dict[Order, None] = {}
        self.answered: list[int] = []
        self._listings: dict[tuple[str, str], Listing] = {}

    def listing(self, venue: str, symbol: str) -> Listing:
        listing = self._listings.get((venue, symbol))
        if listing is None:
            home = venue == self.home
            keys = {} if home else self.listing(self.home, symbol).keys
            listing = Listing(venue, symbol, keys, self.bypassed, home=home, complete=self.is_complete)
            self._listings[venue, symbol] = listing
        return listing

    def home_listings(self) -> list[Listing]:
        return [listing for listing in self._listings.values() if listing.home]

    def begin_midway(self) -> None:
        """Earlier events are lost, so there may be orders and quotes of which nothing is known."""
        self.is_complete = False
        for listing in self._listings.values():
            listing.shows_every_order = False

    def note_arrival(self, order: Order) -> None:
        """The order is about to trade, route or rest. If it has just arrived, keep the NBBO that it found."""
        listing = order.listing
        listing.opening = False
        if not order.found:
            if not (order.resting or order.keeps_place):
                order.arrived = next(self.ranks)
            order.found = [*listing.before_self_trade, listing.arrival(self.now)]
        listing.before_self_trade.clear()

    def rest(self, order: Order, price: int, qty: int, shown: int) -> None:
        side = order.listing.book[order.buy]
        if not (order.shown or order.keeps_place):
            order.placed = next(self.ranks)
        if not (order.resting or order.keeps_place):
            best = side.best_showing(1)
            order.turner = shown > 0 and (best is None or not as_good(order.buy, price, best.price))
        order.price, order.found = price, []
        side.set(order, qty, min(shown, qty))
        if order.keeps_place:
            order.keeps_place = False
            side.sort(price)

    def settle(self) -> None:
        """An action has had all its consequences: forget what it finished."""
        for order in self.changed_orders:
            order.found = []
            for part in order.parts.values():
                part.found = []
            if order.leaves <= 0 and order.parent is None:
                self.forget(order)
        for listing in self.changed_listings:
            listing.opening = False
            listing.before_self_trade.clear()
        for number in self.answered:
            self.routes.pop(number, None)
        self.changed_orders.clear()
        self.changed_listings.clear()
        self.answered.clear()

    def forget(self, order: Order) -> None:
        listing = order.listing
        if self.orders[listing.venue].get(order.id) is order:
            del self.orders[listing.venue][order.id]
        for each in [order, *order.parts.values()]:
            each.cut_to(0)
        listing.untraced_scales.discard(order)
        listing.orders.pop(order, None)
        listing.midpoint_orders[order.buy].pop(order, None)
        for id in order.trades:
            sides = self.trades.get((listing.venue, id), {})
            sides.pop(order, None)
            if not sides:
                self.trades.pop((listing.venue, id), None)
