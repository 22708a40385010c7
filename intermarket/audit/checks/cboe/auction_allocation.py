"""Who gets an auctioned order."""

from collections import Counter, defaultdict

from intermarket.audit.allocation import Division, Scheme, Shares
from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.market.auction import Auction
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.orders import Order
from intermarket.audit.units import as_good, dollars

Awards = Counter[tuple[Order, int]]  # by contra and price

# In these endings an unrelated order or a customer's bid has a part, at a price of its own.
_IRREGULAR = ("limit-order", "marketable-order", "response")


class AuctionAllocation(CboeCheck):
    def begin(self) -> None:
        self._awards: dict[Auction, tuple[Awards | None, Awards]] = {}  # what is due, and what is given
        self._repriced: set[Order] = set()  # responses that would trade through an away quotation

    def on_accepted(self, event: Event) -> None:
        order = event.order
        if "response" in order.options and order.limit is not None:
            away = order.listing.binding(not order.buy, event.time + 1)
            if away is not None and away.betters(order.limit):
                self._repriced.add(order)

    def on_trade(self, trade: Trade) -> None:
        order, contra = trade.incoming, trade.resting
        auction = order and order.auction
        if not (order and contra and auction and auction.reason) or "response" in order.options:
            return
        if "stp" in order.options or order.listing.enforces_exposure or not order.listing.book_is_known:
            return
        if auction.kind == "coa":
            self._check_tier(auction, order, contra, trade)
            return
        regular = auction.reason not in _IRREGULAR and self._repriced.isdisjoint(auction.responses)
        if auction not in self._awards:
            self._awards[auction] = (_due(auction) if regular else None, Counter())
        self._awards[auction][1][contra, trade.price] += trade.qty
        for response in auction.responses if not regular and contra in auction.responses else ():
            is_better = response.limit is not None and not as_good(
                order.buy, contra.limit or 0, response.limit
            )
            if is_better and response.leaves and self._repriced.isdisjoint((response, contra)):
                text = f"passed over the better response {response.id}"
                self.report_trade("priority", trade, text, response.id)

    def settle(self) -> None:
        while self._awards:
            auction, (due, given) = self._awards.popitem()
            if due is not None and due != given:
                text = f"{auction.order.id} went to {_listed(given)}, but was due to {_listed(due)}"
                ids = [order.id for order, _ in due | given]
                self.report("priority", auction.order.listing, text, auction.order.id, *ids)
        if self._repriced and not self.market.auctions:
            self._repriced.clear()

    def _check_tier(self, auction: Auction, order: Order, contra: Order, trade: Trade) -> None:
        """After the legs: customers by time, then the orders that were there, then the rest."""

        def tier(each: Order) -> tuple[int, int]:
            if each.is_customer:
                return 0, each.placed
            return (1 if each.resting and each.placed < auction.rank else 2), 0

        if contra.limit not in (None, trade.price):
            text = f"is not at the price of {contra.id}, {dollars(contra.limit)}"
            self.report_trade("price", trade, text)
        for other in _offers(auction, order.buy).get(trade.price, {}):
            if tier(other) < tier(contra):
                self.report_trade("priority", trade, f"passed over {other.id}", other.id)
                return


def _offers(auction: Auction, buy: bool) -> dict[int, Shares]:
    """The responses and resting orders that a buyer, or a seller, could take: by price, then by time."""
    book = [each for level in auction.order.listing.book[not buy].levels() for each in level.orders()]
    responses = [each for each in auction.responses if each.leaves and each.buy != buy]
    offers: dict[int, Shares] = defaultdict(dict)
    for each in sorted((each for each in book + responses if not each.minimum), key=lambda each: each.placed):
        offers[each.price if each.resting else each.limit or 0][each] = each.resting or each.leaves
    return offers


def _due(auction: Auction) -> Awards:
    order = auction.order
    scheme, offers = Scheme(order.listing), _offers(auction, order.buy)
    due: Awards = Counter()

    def allot(sizes: Shares, price: int, privileged: bool) -> None:
        division = Division(sizes, order.leaves - due.total())
        scheme.divide(division, {each for each in sizes if each.turner and privileged}, {}, privileged)
        due.update({(each, price): qty for each, qty in division.due.items()})

    for price in sorted(offers, reverse=not order.buy):
        sizes = offers[price]
        if not as_good(order.buy, price, auction.price):
            break
        if auction.kind == "pim":
            allot(
                {each: size for each, size in sizes.items() if "guarantee" not in each.options}, price, False
            )
            allot({each: size for each, size in sizes.items() if "guarantee" in each.options}, price, False)
        elif price == auction.price:
            allot(
                {each: each.shown for each in sizes if each.shown and each.placed < auction.rank}, price, True
            )
        else:
            allot(_first_round(auction, sizes), price, True)
            allot(
                {each: left for each, size in sizes.items() if (left := size - due[each, price])},
                price,
                False,
            )
    return due


def _first_round(auction: Auction, sizes: Shares) -> Shares:
    """The responses of those who were at the NBBO, each member up to the size that it had there."""
    room, first = auction.sizes.copy(), {}
    for order, size in sizes.items():
        if "response" in order.options and room[order.member]:
            first[order] = min(size, room[order.member])
            room[order.member] -= first[order]
    return first


def _listed(awards: Awards) -> str:
    return ", ".join(f"{order.id} {qty}@{dollars(price)}" for (order, price), qty in awards.items())
