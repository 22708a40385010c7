"""Who gets an order that was auctioned in SAL, or for price improvement."""

from collections import Counter

from intermarket.audit.allocation import Division, Scheme, Shares
from intermarket.audit.checks.base import CboeCheck
from intermarket.audit.checks.cboe.awards import Award, award_in, offers_to
from intermarket.audit.market.auction import Auction
from intermarket.audit.market.events import Event, Trade
from intermarket.audit.market.orders import Order
from intermarket.audit.units import as_good, dollars

Allotments = Counter[tuple[Order, int]]  # by contra and price

# In these endings an unrelated order or a customer's bid has a part, at a price of its own.
_IRREGULAR = ("limit-order", "marketable-order", "response")


class AuctionAllocation(CboeCheck):
    def begin(self) -> None:
        self._allotments: dict[Auction, tuple[Allotments | None, Allotments]] = {}  # due, and given
        self._repriced: set[Order] = set()  # responses that would trade through an away quotation

    def on_accepted(self, event: Event) -> None:
        order = event.order
        if "response" in order.options and order.limit is not None:
            away = order.listing.binding(not order.buy, event.time + 1)
            if away is not None and away.betters(order.limit):
                self._repriced.add(order)

    def on_trade(self, trade: Trade) -> None:
        award = award_in(trade)
        if award is None or award.auction.kind == "coa":
            return
        auction, contra = award.auction, award.contra
        regular = auction.reason not in _IRREGULAR and self._repriced.isdisjoint(auction.responses)
        if auction not in self._allotments:
            self._allotments[auction] = (_due(auction) if regular else None, Counter())
        self._allotments[auction][1][contra, trade.price] += trade.qty
        if not regular and contra in auction.responses and contra not in self._repriced:
            self._check_better_responses(trade, award)

    def _check_better_responses(self, trade: Trade, award: Award) -> None:
        for response in award.auction.responses:
            is_better = not as_good(award.order.buy, award.contra.limit or 0, response.limit)
            if is_better and response.leaves and response not in self._repriced:
                self.report_trade(
                    "priority", trade, f"passed over the better response {response.id}", response.id
                )

    def settle(self) -> None:
        while self._allotments:
            auction, (due, given) = self._allotments.popitem()
            if due is not None and due != given:
                text = f"{auction.order.id} went to {_listed(given)}, but was due to {_listed(due)}"
                ids = [order.id for order, _ in due | given]
                self.report("priority", auction.order.listing, text, auction.order.id, *ids)
        if self._repriced and not self.market.auctions:
            self._repriced.clear()


def _due(auction: Auction) -> Allotments:
    order = auction.order
    scheme, offers = Scheme(order.listing), offers_to(auction, order.buy)
    due: Allotments = Counter()

    def allot(sizes: Shares, price: int, privileged: bool) -> None:
        division = Division(sizes, order.leaves - due.total())
        scheme.divide(division, {each for each in sizes if each.turner and privileged}, {}, privileged)
        due.update({(each, price): qty for each, qty in division.due.items()})

    for price in sorted(offers, reverse=not order.buy):
        sizes = offers[price]
        if not as_good(order.buy, price, auction.price):
            break
        if auction.kind == "pim":
            guarantee = {each: size for each, size in sizes.items() if "guarantee" in each.options}
            allot({each: size for each, size in sizes.items() if each not in guarantee}, price, False)
            allot(guarantee, price, False)
        elif price == auction.price:
            stopped = {each: each.shown for each in sizes if each.shown and each.placed < auction.rank}
            allot(stopped, price, True)
        else:
            allot(_first_round(auction, sizes), price, True)
            rest = {each: size - due[each, price] for each, size in sizes.items()}
            allot({each: size for each, size in rest.items() if size}, price, False)
    return due


def _first_round(auction: Auction, sizes: Shares) -> Shares:
    """The responses of those who were at the NBBO, each member up to the size that it had there."""
    room, first = auction.sizes.copy(), {}
    for order, size in sizes.items():
        if "response" in order.options and room[order.member]:
            first[order] = min(size, room[order.member])
            room[order.member] -= first[order]
    return first


def _listed(allotments: Allotments) -> str:
    return ", ".join(f"{order.id} {qty}@{dollars(price)}" for (order, price), qty in allotments.items())
