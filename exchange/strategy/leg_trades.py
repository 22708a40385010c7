"""When two complex orders trade with each other, each leg has a trade too."""

from exchange.cboe.prices import home_best, top
from exchange.events import Fill, Trade
from exchange.listing import Listing
from exchange.mechanism import Mechanism
from exchange.strategy.leg_prices import LegMarket, leg_prices
from exchange.strategy.legs import Leg, LegBooks
from exchange.strategy.packages import Packages
from exchange.units import NO_ASK, NO_BID


class LegTrades(Mechanism):
    """An observer of the strategy. Whatever would trade two of its orders calls `find_prices` first."""

    def __init__(self, listing: Listing, books: LegBooks, packages: Packages) -> None:
        super().__init__("leg-trades", listing)
        self.books = books
        self._packages = packages
        self._prices: list[int] = []

    def find_prices(self, net: int) -> bool:
        """Whether two complex orders can trade at `net`. The next such trades have the leg prices found."""
        if not self.books.all_trading():
            return False
        self._prices = leg_prices([_market(leg) for leg in self.books.legs], net) or []
        return bool(self._prices)

    def on_trade(self, trade: Trade) -> None:
        """The legs' trades follow the strategy's, in leg order."""
        sells = trade.aggressor == "sell"
        incoming, resting = (trade.seller, trade.buyer) if sells else (trade.buyer, trade.seller)
        events, trades = self.listing.ledger.events, [trade]
        for leg, price in zip(self.books.legs, self._prices, strict=True):
            qty = trade.qty * leg.qty
            order, contra = leg.part_of(incoming, qty, price), leg.part_of(resting, qty, price)
            made = leg.listing.trade(order, contra, qty, price, "", True)
            events += [Fill(made.time, made.venue, part, qty, price, made) for part in (order, contra)]
            trades.append(made)
        self._packages.note(trades, None, trade.qty, trade.price)


class SwitchLegTrades(LegTrades):
    def find_prices(self, net: int) -> bool:
        """The net price can tell one leg's price. Two with no market could print anywhere."""
        listings = [leg.listing for leg in self.books.legs]
        unquoted = [
            each for each in listings if each.national_bid() == NO_BID and each.national_ask() == NO_ASK
        ]
        return len(unquoted) < 2 and super().find_prices(net)


def _market(leg: Leg) -> LegMarket:
    listing = leg.listing
    home_bid, home_ask = home_best(listing, True), home_best(listing, False)
    bid = max(home_bid, listing.outside.published_bid) if listing.protects else home_bid
    ask = min(home_ask, listing.outside.published_ask) if listing.protects else home_ask
    market = LegMarket(leg.ratio, bid, ask)
    market.confine(listing.lower_band, listing.upper_band)
    market.home_bid, market.home_ask = home_bid, home_ask
    for level in (top(listing, True), top(listing, False)):
        if level is not None and any(order.terms.customer for order in level.orders()):
            market.customers.append(level.price)
    return market
