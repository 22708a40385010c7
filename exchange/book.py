"""The limit order book: who waits at which price, in what order. It decides nothing."""

from exchange.holder import Holder
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.side import BookSide


class Book(Holder):
    def __init__(self, lot: int) -> None:
        super().__init__("book")
        self.bids = BookSide(True, lot)
        self.asks = BookSide(False, lot)
        self.spent: list[Order] = []  # reserve orders whose display has been used up
        self.watchers: list[Holder] = []
        self.keeper: Holder | None = None  # it has a say before a resting order is cancelled or replaced

    def side(self, buy: bool) -> BookSide:
        return self.bids if buy else self.asks

    def orders(self) -> list[Order]:
        return [order for level in self.bids.levels + self.asks.levels for order in level.orders()]

    def add(self, order: Order, qty: int, shown: int) -> None:
        """Add shares at the order's price: at the back, or in its place if it rests already."""
        if order.level is None:
            order.level = self.side(order.buy).open(order.price)
            order.holder = self
            if not order.terms.plain:
                for watcher in self.watchers:
                    watcher.on_rest(order)
        self._resize(order, order.held + qty, order.shown + shown)

    def restore(self, order: Order) -> None:
        held, shown = order.held, order.shown
        order.held = order.shown = 0
        self.add(order, held, shown)

    def sort_hidden(self) -> None:
        """After `restore`: hidden shares rank by entry, whatever the place of their display."""
        for level in self.bids.levels + self.asks.levels:
            level.sort_hidden()

    def substitute(self, old: Order, new: Order) -> None:
        """Give `new` the place of a displayed order that shows as much or more, and take that one out."""
        level = old.level
        assert level is not None
        self.add(new, new.leaves, new.terms.display or new.leaves)
        level.move_behind(new, old)
        new.arrived, new.placed = old.arrived, old.placed
        self.release(old)
        if new.held > new.shown:
            level.sort_hidden()

    def unpeg(self, order: Order) -> None:
        """Make a resting peg a plain limit order, in its place."""
        level = order.level
        assert level is not None
        order.converted = True
        level.pegged -= order.shown
        self.side(order.buy).unpegged.update(level)

    def release(self, order: Order) -> None:
        self._resize(order, 0, 0)

    def veto(self, order: Order, replacing: bool) -> Refusal | None:
        return None if self.keeper is None else self.keeper.veto(order, replacing)

    def before_withdraw(self, order: Order) -> None:
        if self.keeper is not None:
            self.keeper.before_withdraw(order)

    def shrink(self, order: Order, qty: int) -> None:
        held = order.held - qty
        self._resize(order, held, min(order.shown, held))

    def take(self, order: Order, qty: int) -> None:
        if 0 < order.shown <= qty < order.held:
            self.spent.append(order)
        self._resize(order, order.held - qty, max(order.shown - qty, 0))

    def _resize(self, order: Order, held: int, shown: int) -> None:
        level = order.level
        assert level is not None
        if shown and not order.shown:
            level.enqueue(order)
        elif order.shown and not shown:
            level.dequeue(order)
        if (held > shown) != (order.held > order.shown):
            level.mark_hidden(order, held > shown)
        level.size += held - order.held
        level.shown += shown - order.shown
        if order.terms.peg and not order.converted:
            level.pegged += shown - order.shown
        order.held = held
        order.shown = shown
        side = self.side(order.buy)
        side.protected.update(level)
        side.unpegged.update(level)
        if not held:
            order.level = None
            order.holder = None
            if not level.size:
                side.close(level)
            if not order.terms.plain:
                for watcher in self.watchers:
                    watcher.on_leave(order)
