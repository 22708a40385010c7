"""MidPoint Match: hidden orders that trade at the midpoint of the NBBO, and solicitations of interest."""

from typing import Final

from exchange.allocation import Share
from exchange.ladder import Ladder
from exchange.listing import Listing
from exchange.matching import execute, prevent_self_trade
from exchange.mechanism import Improver
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.units import NO_ASK, NO_BID, NO_PRICE, SECOND, format_price, within

SOI_SIZE: Final = 2_000
SOI_LOCK: Final = 5 * SECOND
SOI_LIFE: Final = 10 * SECOND


class MidpointMatch(Improver):
    def __init__(self, listing: Listing) -> None:
        super().__init__("midpoint", listing)
        self.awake = False
        self._buys = Ladder()
        self._sells = Ladder()

    def orders(self) -> list[Order]:
        return [*self._buys.oldest_first(NO_BID), *self._sells.oldest_first(NO_BID)]

    def restore(self, order: Order) -> None:
        self._side(order.buy).add(_rung(order.buy, order.limit), order)
        self.set_awake(True)

    def forget(self, order: Order) -> None:
        self._side(order.buy).remove(_rung(order.buy, order.limit), order)
        self.set_awake(not (self._buys.is_empty() and self._sells.is_empty()))

    def refusal(self, order: Order) -> Refusal | None:
        if not order.terms.soi or self._soi_age(order) >= SOI_LIFE:
            return None
        if order.qty < SOI_SIZE:
            return Refusal("soi-size", f"a solicitation of interest is for {SOI_SIZE:,} shares or more")
        replaced = self.listing.venue.orders.get(order.id)
        if replaced is not None and replaced.limit == order.limit and order.qty < replaced.qty:
            return None  # a lower quantity is no new arrival
        midpoint = self.listing.midpoint()
        if order.limit == NO_PRICE or (midpoint != NO_PRICE and within(order.buy, midpoint, order.limit)):
            return None
        now = "there is no midpoint" if midpoint == NO_PRICE else f"the midpoint is {format_price(midpoint)}"
        return Refusal("soi-price", f"the boundary of a solicitation must be executable, and {now}")

    def veto(self, order: Order, replacing: bool) -> Refusal | None:
        if order.terms.soi and self._soi_age(order) < SOI_LOCK:
            return Refusal("soi-lock", "a solicitation of interest stands unchanged for five seconds")
        return None

    def claim(self, order: Order, qty: int) -> bool:
        terms = order.terms
        if not terms.mpm:
            return False
        listing = self.listing
        if terms.soi and order.recall("soi", -1) < 0:
            order.remember("soi", listing.ledger.clock.now)
            listing.announce("soi", (listing.symbol,))
        price = self.price_for(order)
        allowed = price != NO_PRICE and _rung(order.buy, order.limit) >= _rung(order.buy, price)
        shares = self.shares(order, price, qty) if allowed else []
        if terms.fok and sum([share.qty for share in shares]) < qty:
            listing.cancel_shares(order, qty, "fok")
            return True
        balance = execute(listing, order, qty, shares, price, "")
        if balance and terms.ioc:
            listing.cancel_shares(order, balance, "ioc")
        elif balance:
            self.hold(order, balance)
        return True

    def price_for(self, order: Order) -> int:
        listing = self.listing
        if not self.awake or order.terms.no_mpm or not listing.trading:
            return NO_PRICE
        price = listing.midpoint()
        if price == NO_PRICE or not listing.permits(order, price):
            return NO_PRICE
        contra = not order.buy
        return price if self._side(contra).reaches(_rung(contra, price)) else NO_PRICE

    def shares(self, order: Order, price: int, qty: int) -> list[Share]:
        stp = order.terms.stp
        shares: list[Share] = []
        for resting in self._side(not order.buy).oldest_first(_rung(not order.buy, price)):
            if not self.listing.permits(resting, price):
                continue
            part = 0 if stp and resting.member == order.member else min(resting.held, qty)
            shares.append(Share(resting, part))
            qty -= part
            if not qty or (not part and stp != "oldest"):
                break
        return shares

    def step(self) -> bool:
        """Match the orders that a new midpoint has brought together."""
        if self._buys.is_empty() or self._sells.is_empty():
            return False
        price = self.listing.midpoint()
        if price == NO_PRICE or not (self._buys.reaches(price) and self._sells.reaches(-price)):
            return False
        buys = list(self._buys.oldest_first(price))
        return match_oldest_first(self.listing, buys, list(self._sells.oldest_first(-price)), price, "")

    def _side(self, buy: bool) -> Ladder:
        return self._buys if buy else self._sells

    def _soi_age(self, order: Order) -> int:
        now = self.listing.ledger.clock.now
        return now - order.recall("soi", now)


def match_oldest_first(
    listing: Listing, buys: list[Order], sells: list[Order], price: int, exception: str
) -> bool:
    """Pair the orders until one side runs out. The newer of a pair counts as incoming for `stp`."""
    buys = [order for order in reversed(buys) if listing.permits(order, price)]
    sells = [order for order in reversed(sells) if listing.permits(order, price)]
    matched = bool(buys and sells)
    while buys and sells:
        buyer, seller = buys[-1], sells[-1]
        newer, older = (buyer, seller) if buyer.arrived > seller.arrived else (seller, buyer)
        if newer.terms.stp and newer.member == older.member:
            prevent_self_trade(listing, newer, older)
        else:
            qty = min(buyer.at_home(), seller.at_home())
            listing.trade(newer, older, qty, price, exception, False)
        if not buyer.at_home():
            buys.pop()
        if not seller.at_home():
            sells.pop()
    return matched


def _rung(buy: bool, boundary: int) -> int:
    """Higher for a boundary that allows more."""
    if boundary == NO_PRICE:
        return NO_ASK
    return boundary if buy else -boundary
