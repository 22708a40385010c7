"""The recorded orders in the home book, where members' orders queue among them.

Each recorded order has two sizes: what the recording says is left, and the shares really in the book, which
are fewer once a member has taken some. Messages count down the first, and the second never exceeds it. So
what a member takes stays gone, and the book is the recording's again when those orders have left it.

The journal stores the orders in the book as it does any other. What the recording says of each is in the
market's records, under the order's number.
"""

from exchange.listing import Listing
from exchange.matching import walk
from exchange.order import Order
from exchange.protection import Protection
from exchange.records import Records
from exchange.terms import Terms
from exchange.units import within

RECORDED = "(lobster)"  # the order ID and member of each
_UNSEEN = -1  # stands for the ID of all the shares at a price that no message added
_STORED = "recorded in {}"  # a symbol's section of the records
_RESTING = Terms({"no-route": True})
_SWEEPING = Terms({"iso": True})  # whatever protection they owed was given on the day
_UNPROTECTED = Protection()


class Recorded:
    __slots__ = ("order", "size")

    def __init__(self, order: Order, size: int) -> None:
        self.order = order
        self.size = size


class RecordedBook:
    def __init__(self, listing: Listing, is_stored: bool) -> None:
        """It goes on from what the records have, which is nothing unless the market has restarted."""
        self._listing = listing
        self._ledger = listing.ledger
        self._section = _STORED.format(listing.symbol)
        self._is_stored = is_stored
        # Asks, then bids: by price, then by LOBSTER's ID, oldest first.
        self._sides: tuple[dict[int, dict[int, Recorded]], ...] = ({}, {})
        self._load()

    def best(self, buy: bool) -> int | None:
        return (max if buy else min)(self._sides[buy], default=None)

    def add(self, buy: bool, price: int, id: int, size: int) -> None:
        """It trades with the members' orders that it reaches, and the rest joins the queue."""
        left = size - self._meet_members(buy, price, size)
        order = self._order(buy, left, price, _RESTING)
        if left:
            self._listing.rest(order, left)
            self._ledger.touch(order)
        orders = self._sides[buy].setdefault(price, {})
        while id in orders:  # an ID that comes twice is another order
            id = -abs(id) - 1
        orders[id] = Recorded(order, size)
        if self._is_stored:
            self._store(price, id, order, size)

    def reveal(self, buy: bool, price: int, size: int) -> None:
        """Shares that come into sight are of unknown age, so no member's order is put ahead of them."""
        level = self._listing.book.side(buy).by_price.get(price)
        waiting = [] if level is None else [order for order in level.orders() if order.shown]
        self.add(buy, price, _UNSEEN, size)
        for order in waiting:
            if order.level is not None:
                order.level.dequeue(order)
                order.level.enqueue(order)
                order.placed = self._ledger.next_rank()
                self._ledger.touch(order)

    def remove(self, buy: bool, price: int, id: int, size: int) -> None:
        """From that order if it is known; otherwise from the unseen shares, and then the oldest."""
        orders = self._sides[buy].get(price)
        while orders and size:
            key = id if id in orders else _UNSEEN if _UNSEEN in orders else next(iter(orders))
            recorded = orders[key]
            part = min(size, recorded.size)
            size -= part
            recorded.size -= part
            if not recorded.size:
                del orders[key]
            order = recorded.order
            if self._is_stored:
                self._store(price, key, order, recorded.size)
            if order.leaves > recorded.size:
                self._shrink(order, order.leaves - recorded.size)
        if not orders:
            self._sides[buy].pop(price, None)

    def execute(self, buy: bool, price: int, id: int, size: int) -> None:
        """An incoming order took `size` from this one. Members' orders that are ahead of it fill first."""
        listing, orders = self._listing, self._sides[buy].get(price)
        recorded = (orders.get(id) or orders.get(_UNSEEN) or next(iter(orders.values()))) if orders else None
        if recorded is None:
            self.execute_hidden(buy, price, size)
            return
        if listing.trading:
            resting = recorded.order
            taker = self._order(not buy, size, price, _SWEEPING)
            self._fill_ahead(taker, resting.placed)
            if part := min(taker.leaves, resting.leaves):
                listing.trade(taker, resting, part, price, "iso", True)
            if size > recorded.size:  # the message outruns our count of that order
                self._print(taker, min(taker.leaves, size - recorded.size))
            taker.leaves = 0
        self.remove(buy, price, id, size)

    def execute_hidden(self, buy: bool, price: int, size: int) -> None:
        """Displayed orders rank ahead of a hidden one at its price."""
        if self._listing.trading:
            taker = self._order(not buy, size, price, _SWEEPING)
            self._fill_ahead(taker, 0)
            self._print(taker, taker.leaves)

    def cross(self, price: int, size: int) -> None:
        """An auction's trade, in which members have no part."""
        if self._listing.trading and size:
            buyer, seller = (self._order(buy, size, price, _SWEEPING) for buy in (True, False))
            self._listing.trade(buyer, seller, size, price, "opening", False)

    def _fill_ahead(self, taker: Order, placed: int) -> None:
        """Members' orders at better prices, then at this one: from before `placed`, or at the front."""
        buy, price, listing = taker.buy, taker.price, self._listing
        taker.leaves -= self._meet_members(buy, price - 1 if buy else price + 1, taker.leaves)
        level = listing.book.side(not buy).by_price.get(price)
        order = None if level is None else level.first
        while order is not None and taker.leaves and (order.placed < placed if placed else not order.quiet):
            behind = order.behind
            if not order.quiet:
                listing.trade(taker, order, min(order.shown, taker.leaves), price, "iso", True)
            order = behind

    def _meet_members(self, buy: bool, limit: int, size: int) -> int:
        """Returns the shares traded. It stops short of the recorded orders, even in a crossed recording."""
        listing = self._listing
        contra, improver = listing.book.side(not buy).best(), listing.rules.improver
        reaches = contra is not None and within(buy, contra.price, limit)
        if not listing.trading or not (reaches or (improver is not None and improver.awake)):
            return 0
        for price, orders in self._sides[not buy].items():
            if within(buy, price, limit) and any(each.order.leaves for each in orders.values()):
                limit = price - 1 if buy else price + 1
        taker = self._order(buy, size, limit, _SWEEPING)
        listing.outside.look()
        walk(listing, taker, size, _UNPROTECTED)
        return taker.filled

    def _print(self, taker: Order, size: int) -> None:
        if size:
            hidden = self._order(not taker.buy, size, taker.price, _RESTING)
            self._listing.trade(taker, hidden, size, taker.price, "iso", True)

    def _order(self, buy: bool, size: int, price: int, terms: Terms) -> Order:
        ledger = self._ledger
        order = Order(RECORDED, RECORDED, self._listing.symbol, buy, size, price, terms)
        order.quiet = True
        order.number = ledger.next_number()
        order.arrived = ledger.next_rank()
        return order

    def _shrink(self, order: Order, qty: int) -> None:
        holder = order.holder
        if holder is not None and qty < order.held:
            holder.shrink(order, qty)
        elif holder is not None:
            holder.release(order)
        order.leaves -= qty
        order.cancelled = not order.leaves
        self._ledger.touch(order)

    def _store(self, price: int, id: int, order: Order, size: int) -> None:
        # An ID is text here because it may be wider than the journal's integers.
        kept = [order.buy, price, str(id), size, order.placed] if size else None
        self._ledger.records.put(self._section, str(order.number), kept)

    def _load(self) -> None:
        resting = {order.number: order for order in self._listing.book.orders()}
        stored = self._ledger.records.section(self._section)
        for number in sorted(map(int, stored)):
            buy, price, id, size, placed = stored[str(number)][:5]
            order = resting.get(number)
            if order is None:  # members have taken all of it
                order = Order(RECORDED, RECORDED, self._listing.symbol, buy, 0, price, _RESTING)
                order.number, order.placed = number, placed
            self._sides[buy].setdefault(price, {})[int(id)] = Recorded(order, size)


def withdraw_orders(listing: Listing) -> None:
    for order in listing.book.orders():
        if order.id == RECORDED:
            listing.withdraw(order, "requested")


def forget_orders(records: Records, symbol: str) -> None:
    """Their recording has ended. They stay in the book."""
    records.clear(_STORED.format(symbol))
