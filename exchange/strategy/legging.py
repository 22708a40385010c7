"""A strategy's orders trade with the books of its legs: whole units only, and all legs or none.

To the matching loop the legs are interest between the prices of the strategy's own book.
"""

from exchange.allocation import Share
from exchange.arrival import arrive
from exchange.cboe.prices import better, reaches
from exchange.events import Fill, Trade
from exchange.hybrid.sal import end_sal
from exchange.listing import Listing
from exchange.mechanism import Improver
from exchange.order import Order
from exchange.strategy.legs import Depth, Leg, LegBooks
from exchange.strategy.packages import Packages
from exchange.units import NO_PRICE, mean_price


class Legging(Improver):
    def __init__(self, listing: Listing, books: LegBooks, packages: Packages) -> None:
        super().__init__("legging", listing)
        self.implied = True
        self._books = books
        self._packages = packages

    def claim(self, order: Order, qty: int) -> bool:
        """A fill-or-kill order must not count on quotes that an auction is about to take."""
        if order.terms.fok and self.is_marketable(order):
            self.end_auctions(order)
        return False

    def price_for(self, order: Order) -> int:
        return self._books.market(order.buy)[0]

    def after(self, order: Order, price: int) -> int:
        return self._books.market(order.buy, price)[0]

    def shares(self, order: Order, price: int, qty: int) -> list[Share]:
        """The units at that price, as a share of the order itself: there is no one contra."""
        units = min(self._books.market(order.buy, better(order.buy, price, 1))[1], qty)
        own = self._own_orders(order, units) if order.terms.stp else []
        return [Share(each, 0) for each in own] or [Share(order, units)]

    def execute(self, order: Order, price: int, balance: int) -> int:
        self.end_auctions(order)
        while balance and self.price_for(order) == price:
            share = self.shares(order, price, balance)[0]
            if share.qty:
                self.leg_in(order, share.qty)
                return balance - share.qty
            if order.terms.stp != "newest":
                self.listing.venue.listings[share.order.symbol].withdraw(share.order, "self-trade")
            if order.terms.stp != "oldest":
                self.listing.withdraw(order, "self-trade")
                return 0
        return balance

    def is_marketable(self, order: Order) -> bool:
        price = self.price_for(order)
        return price != NO_PRICE and reaches(order, price)

    def end_auctions(self, order: Order) -> bool:
        """End each SAL in a leg whose stopped quotes the order needs. True if there was one."""
        legs = self._books.legs
        return True in [end_sal(leg.listing, leg.buys(order.buy), NO_PRICE, order.member) for leg in legs]

    def leg_in(self, order: Order, units: int) -> None:
        """Trade units that are in hand, and that the legs' best net price covers."""
        value = 0
        trades: list[Trade] = []
        for leg in self._books.legs:
            made = _trade_leg(order, leg, units * leg.qty)
            value += leg.net(sum([trade.qty * trade.price for trade in made]))
            trades += made
        net = mean_price(value, units)
        self.listing.fill(order, units, net, None, self.listing.venue.name)
        self._packages.note(trades, order, units, net)

    def _own_orders(self, order: Order, units: int) -> list[Order]:
        """The same member's orders at the prices that these units would reach in the legs."""
        own: list[Order] = []
        for leg in self._books.legs:
            qty = units * leg.qty
            for level in reversed(leg.listing.book.side(not leg.buys(order.buy)).levels):
                if qty <= 0:
                    break
                own += [resting for resting in level.orders() if resting.member == order.member]
                qty -= level.size
        return own


def _trade_leg(order: Order, leg: Leg, qty: int) -> list[Trade]:
    depth = Depth(leg, leg.buys(order.buy))
    depth.take(qty - 1)  # which leaves it at the price of the last share
    part = leg.part_of(order, qty, depth.price)
    events = leg.listing.ledger.events
    first = len(events)
    arrive(leg.listing, part)
    trades = [
        each for each in events[first:] if isinstance(each, Trade) and part in (each.buyer, each.seller)
    ]
    events += [Fill(trade.time, trade.venue, part, trade.qty, trade.price, trade) for trade in trades]
    return trades
