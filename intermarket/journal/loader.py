"""Turns stored images back into orders and trades. A restart spends most of its time here."""

from sys import intern
from typing import Any, Final, cast

from msgspec.json import Decoder

from exchange.events import Trade
from exchange.holder import Holder
from exchange.listing import Listing
from exchange.order import Order
from exchange.terms import PLAIN, Terms
from gateway.trading.restoring import Restorer
from intermarket.journal import images
from intermarket.journal.images import OrderImage, TradeImage
from router.market import Market

# Tuples of known types decode faster than lists, and leave less garbage among the orders.
_decode_finished: Final = Decoder(list[tuple[list[OrderImage], list[TradeImage]]]).decode
_decode_open: Final = Decoder(list[list[Any]]).decode


class Loader:
    """Images come oldest first, and a later one of an order overwrites an earlier one."""

    def __init__(self, market: Market, tickets: Restorer | None) -> None:
        self.orders: dict[int, Order] = {}  # by number
        self.routes: dict[int, list[Any]] = {}  # by order: the images of those that it last had
        self._market = market
        self._tickets = tickets
        self._terms: dict[str, Terms] = {}
        # The names met last. Orders share one copy of each, and comparing is cheaper than looking it up.
        self._venue = market.home
        self._member = self._symbol = ""

    def load_open(self, data: bytes) -> None:
        batch: list[list[Any]] = _decode_open(data)
        for image in batch:
            if len(image) == 1:
                self.orders.pop(image[images.NUMBER], None)
                continue
            order = self._order(image[images.NUMBER])
            order.leaves, order.away, order.held, order.shown = image[16], image[17], image[18], image[19]
            order.returns, order.arrived, order.placed = image[20], image[21], image[22]
            self._fill(order, cast(OrderImage, tuple(image[:16])))
            if image[images.VENUE]:
                order.holder = holder_named(self._venue.listings[order.symbol], image[images.HOLDER])
            if order.away:
                self.routes[order.number] = image[images.ROUTES]

    def load_finished(self, data: bytes) -> None:
        batches: list[tuple[list[OrderImage], list[TradeImage]]] = _decode_finished(data)
        for orders, trades in batches:
            for image in orders:
                order = self._order(image[0])
                order.leaves = order.away = order.held = order.shown = 0
                self._fill(order, image)
            for trade in trades:
                self._load_trade(trade)

    def _order(self, number: int) -> Order:
        """It is blank until its image is read: a trade may come before an order that is still open."""
        order = self.orders.get(number)
        if order is None:
            order = self.orders[number] = Order("", "", "", False, 0, 0, PLAIN)
            order.number = number
        return order

    def _fill(self, order: Order, image: OrderImage) -> None:
        (
            _, venue, order.id, member, symbol, order.buy, order.qty, order.limit, options, order.price,
            order.filled, order.value, order.ending, flags, order.memo, ticket,
        ) = image  # fmt: skip
        if member != self._member:
            self._member = intern(member)
        order.member = self._member
        order.symbol = self._shared_symbol(symbol)
        order.terms = self._shared_terms(options) if options else PLAIN
        order.holder = None
        images.load_flags(order, flags)
        if venue:
            self._visit(venue)
            # Of two orders with one ID, the later has it.
            if not order.quiet and self._venue.orders.setdefault(order.id, order).number < order.number:
                self._venue.orders[order.id] = order
        if ticket is not None and self._tickets is not None:
            self._tickets.load_ticket(order, ticket)

    def _load_trade(self, image: TradeImage) -> None:
        venue, id, time, symbol, buyer, seller, qty, price, aggressor, exception = image
        symbol = self._shared_symbol(symbol)
        self._visit(venue)
        bought = self._party(buyer, symbol, True, qty, price)
        sold = self._party(seller, symbol, False, qty, price)
        trade = Trade(time, self._venue.name, id, bought, sold, qty, price, aggressor)
        trade.symbol = symbol
        if exception != trade.exception:
            trade.exception = intern(exception)
        self._venue.trades.append(trade)

    def _party(self, party: Any, symbol: str, buy: bool, qty: int, price: int) -> Order:
        if isinstance(party, int):
            return self._order(party)
        order = Order(party[0], party[1], symbol, buy, qty, price, PLAIN)
        order.quiet = True
        order.leaves, order.filled, order.value = 0, qty, qty * price
        return order

    def _visit(self, venue: str) -> None:
        if venue != self._venue.name:
            self._venue = self._market.venues[venue]

    def _shared_symbol(self, symbol: str) -> str:
        if symbol != self._symbol:
            self._symbol = intern(symbol)
        return self._symbol

    def _shared_terms(self, options: dict[str, Any]) -> Terms:
        key = str(options)
        if key not in self._terms:
            self._terms[key] = Terms(options)
        return self._terms[key]


def holder_named(listing: Listing, name: str) -> Holder | None:
    return listing.book if name == listing.book.name else listing.find(name)
