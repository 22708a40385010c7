"""The life of an auction: who may start and answer one, how long it lasts, and what the order is owed."""

from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.market.auction import Auction
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.orders import Order
from intermarket.audit.units import CENT, SECOND, as_good, dollars

LONGEST = {"sal": 2 * SECOND, "coa": 3 * SECOND, "pim": SECOND}


class Auctions(CboeCheck):
    def begin(self) -> None:
        self._ended: list[Auction] = []
        self._overdue: set[str] = set()
        self._unstopped: list[tuple[Auction, Order, int]] = []  # quotes that left, with the size they showed

    def on_auction(self, event: Event) -> None:
        order, kind, price = event.order, event.values["kind"], event.values.get("price")
        if order.is_immediate and kind != "pim":
            self.report_order("auction", order, "is immediate, and was auctioned")
        if kind == "coa":
            if price is not None or event.values.get("side"):
                self.report_order("auction", order, "was announced with its side or price")
        elif price is None or not as_good(order.buy, price, order.limit):
            self.report_order("auction", order, f"was stopped at {dollars(price)}, beyond its limit")
        elif order.listing.book_is_known:
            flaw = _guarantee_flaw(order, price) if kind == "pim" else _stop_flaw(order, price, event.time)
            if flaw:
                self.report_order("auction", order, f"was stopped at {dollars(price)}, {flaw}")

    def on_accepted(self, event: Event) -> None:
        order = event.order
        if "response" not in order.options or "guarantee" in order.options:
            return
        auction = self.market.auctions.get(order.options["response"])
        if auction is None:
            if self.market.is_complete:
                self.report_order("auction", order, "answers an auction that is not under way")
        elif auction.kind == "coa" and order.member == auction.order.member:
            self.report_order("auction", order, "answers the auction of its own member's order")
        elif auction.kind == "sal":
            if order.limit is None or order.limit % CENT or as_good(order.buy, order.limit, auction.price):
                text = f"does not better the stop price of {dollars(auction.price)} by whole cents"
                self.report_order("auction", order, text)
            level = order.listing.book[order.buy].by_price.get(auction.price or 0)
            agents = {each.member for each in level.orders() if each.is_customer} if level else set()
            if order.member not in order.listing.makers and order.member not in agents:
                self.report_order("auction", order, f"is from {order.member}, which may not respond")

    def on_cancelled(self, event: Event) -> None:
        order = event.order
        if not (order.shown and "quote" in order.options):
            return
        for auction in self.market.auctions.values():
            is_contra = auction.order.listing is order.listing and auction.order.buy != order.buy
            was_stopped = (
                auction.kind == "sal" and order.price == auction.price and order.placed < auction.rank
            )
            if is_contra and was_stopped:
                self._unstopped.append((auction, order, order.shown))

    def on_auction_ended(self, event: Event) -> None:
        auction = self.market.auctions.get(event.values["id"])
        if auction is not None:
            self._check_length(auction)
            self._overdue.discard(auction.id)
            self._ended.append(auction)

    def on_trade(self, trade: Trade) -> None:
        for order in trade.sides:
            auction = order.auction
            if auction is None:
                continue
            if not auction.reason:
                text = f"traded in {trade.values['id']} while its auction was under way"
                self.report_order("auction", order, text)
            if order is auction.order and not as_good(order.buy, trade.price, auction.price):
                worse = f"{dollars(trade.price)}, worse than its stop price of {dollars(auction.price)}"
                self.report_order("auction", order, f"traded in {trade.values['id']} at {worse}")

    def settle(self) -> None:
        for auction in self.market.auctions.values():
            self._check_length(auction)
            if not auction.order.listing.trading and auction.id not in self._overdue:
                self._overdue.add(auction.id)
                text = "is still being auctioned, and trading has stopped"
                self.report_order("auction", auction.order, text)
        while self._unstopped:
            auction, old, shown = self._unstopped.pop()
            new = old.listing.quotes.get((old.member, old.buy))
            if not auction.reason and not (new and new.placed == old.placed and new.shown >= shown):
                text = f"was withdrawn while {auction.order.id} was stopped against it"
                self.report_order("auction", old, text)
        while self._ended:
            auction = self._ended.pop()
            order = auction.order
            excused = "stp" in order.options or order.listing.enforces_exposure
            if auction.price is not None and order.leaves and not excused:
                text = f"was stopped at {dollars(auction.price)}, and {order.leaves} were not filled"
                self.report_order("auction", order, text)
            for each in [order, *auction.joined]:
                each.auction = None if each.auction is auction else each.auction

    def _check_length(self, auction: Auction) -> None:
        is_late = self.market.now > auction.began + LONGEST.get(auction.kind, 0)
        if is_late and auction.id not in self._overdue:
            self._overdue.add(auction.id)
            self.report_order("auction", auction.order, "was auctioned for longer than the rule allows")


def _guarantee_flaw(order: Order, price: int) -> str:
    listing = order.listing
    best = listing.national(not order.buy) if listing.protects else listing.protected(not order.buy)
    return "which does not better the NBBO" if best is not None and as_good(order.buy, best, price) else ""


def _stop_flaw(order: Order, price: int, now: int) -> str:
    listing = order.listing
    away = listing.binding(not order.buy, now) if listing.protects else None
    if away is not None and away.betters(price):
        return f"which is worse than {away}"
    level = listing.book[not order.buy].best_showing(1)
    displayed = level.displayed if level and level.price == price else ()
    quoted = sum(each.shown for each in displayed if "quote" in each.options)
    return "where makers' quotes do not cover it" if quoted < order.leaves else ""
