"""The five ways in which SAL ends early (CBOE Rule 6.13A).

The comments speak of an auctioned buy. A sell is its mirror image.
"""

from exchange.arrival import work
from exchange.cboe.prices import best_of, better, home_best, national_best, reaches
from exchange.cboe.scheme import Standing
from exchange.events import or_none
from exchange.hybrid.auction import Auction, claims_of
from exchange.hybrid.locks import locked_price
from exchange.hybrid.penny import shown_orders
from exchange.hybrid.sal import Sal
from exchange.matching import prevent_self_trade
from exchange.order import Order, queue_place
from exchange.units import CENT, NO_PRICE, within


class SalEndings(Sal):
    def claim(self, order: Order, qty: int) -> bool:
        if order is self.passing or order.terms.part:
            return False
        auction = self.current()
        if auction is not None and order.buy == auction.order.buy:
            self._meet_same_side(auction, order)
        elif auction is not None and not (order.terms.quote or order.terms.post_only):
            self._meet_opposite_side(auction, order)
            # Where these are returned shares, the auction may have taken the part that rests instead.
            in_hand = order.at_home() - order.held
            if in_hand != qty:
                if in_hand:
                    work(self.listing, order, in_hand)
                return True
        return not self.auctions and self.start(order)

    def step(self) -> bool:
        if super().step():
            return True
        auction = self.current()
        if auction is None:
            return False
        book, buy = self.listing.book, auction.order.buy
        locked = locked_price(self.listing)
        if locked != NO_PRICE:
            quotes = book.bids.by_price[locked].orders() + book.asks.by_price[locked].orders()
            self.end(auction, "quote-lock", max(quotes, key=queue_place).member)
            return True
        quoted = home_best(self.listing, buy)
        matching = [response for response in auction.responses.values() if response.price == quoted]
        if matching:
            self._meet_quote(auction, matching, shown_orders(book.side(buy).by_price[quoted]))
        return bool(matching)

    def _meet_same_side(self, auction: Auction, order: Order) -> None:
        if order.terms.quote and reaches(order, auction.price):
            self.end(auction, "quote-lock" if order.price == auction.price else "stopped-quote", order.member)
        elif reaches(order, auction.price) or (not order.terms.quote and self._is_marketable(order)):
            self.end(auction, "same-side", order.member)
        elif _outbids_a_response(order, auction):
            self.end(auction, "response", order.member)

    def _meet_opposite_side(self, auction: Auction, order: Order) -> None:
        """The first two endings: the unrelated order trades with the auctioned one at a midpoint."""
        agency, buy = auction.order, auction.order.buy
        marketable = self._is_marketable(order)
        prices = [response.price for response in auction.responses.values()] or [auction.price]
        if not marketable and all(within(buy, price, order.price) for price in prices):
            return
        least = order.leaves if order.terms.fok else min(order.terms.minimum, order.leaves)
        if not marketable and least > agency.leaves:
            return
        self.close(auction, "marketable-order" if marketable else "limit-order", order.member)
        if marketable:
            anchor = national_best(self.listing, buy)
        else:
            anchor = order.price
            self.allocate_up_to(auction, better(buy, best_of(buy, anchor, auction.price), 1))
        price = self._midpoint(auction, order, anchor)
        whole = order.holder is None and least <= agency.leaves
        if price != NO_PRICE and agency.leaves and whole:
            self._trade_unrelated(auction, order, price)
        self.finish(auction)

    def _trade_unrelated(self, auction: Auction, order: Order, price: int) -> None:
        agency = auction.order
        if order.terms.stp and order.member == agency.member:
            prevent_self_trade(self.listing, order, agency)
        else:
            self.allot(agency, claims_of([order]), price, Standing(), self.exception(auction))

    def _midpoint(self, auction: Auction, order: Order, anchor: int) -> int:
        """Of the best offer that remains and `anchor`, rounded towards that, within both orders' prices."""
        buy, stop = auction.order.buy, auction.price
        offers = self.offers(auction, stop)
        best = offers[0][0].price if offers else stop
        if or_none(anchor) is None:
            anchor = best
        halves = best + anchor
        price = (halves // (2 * CENT) if anchor < best else -(-halves // (2 * CENT))) * CENT
        if order.price != NO_PRICE:
            if not within(buy, order.price, stop):
                return NO_PRICE
            price = best_of(not buy, price, order.price)
        return best_of(buy, price, stop)

    def _meet_quote(self, auction: Auction, responses: list[Order], resting: list[Order]) -> None:
        """The fifth ending: responses match the bid, where customers may be waiting."""
        listing, agency, price = self.listing, auction.order, responses[0].price
        self.close(auction, "response", max(responses + resting, key=queue_place).member)
        exception = self.exception(auction)
        customers = [order for order in resting if order.terms.customer]
        wanted = agency.leaves + sum([order.held for order in customers])
        if customers:
            enough = sum([response.leaves for response in responses]) >= wanted
            worse = best_of(agency.buy, better(agency.buy, price, -CENT), auction.price)
            self.allot(agency, claims_of(responses), price if enough else worse, Standing(), exception)
        for customer in customers:
            for share in self.scheme.divide(claims_of(responses), customer.held, Standing()):
                listing.trade(share.order, customer, share.qty, price, exception, True)
        self.finish(auction)

    def _is_marketable(self, order: Order) -> bool:
        return reaches(order, national_best(self.listing, not order.buy))


def _outbids_a_response(order: Order, auction: Auction) -> bool:
    """Whether its bid would be displayed above a response, which would then trade through it."""
    if order.terms.immediate or order.terms.minimum:
        return False
    return any(
        each.price != order.price and reaches(order, each.price) for each in auction.responses.values()
    )
