"""Directed orders (ISE Rule 811): a maker releases the order, or guarantees it a better price."""

from typing import Final

from exchange.arrival import arrive
from exchange.cboe.makers import Makers
from exchange.cboe.prices import better, reaches
from exchange.cboe.scheme import Scheme, Standing
from exchange.hybrid.auction import Auction, claims_of
from exchange.hybrid.penny import PennyAuctioneer, may_stop_short
from exchange.hybrid.sal import end_sal
from exchange.listing import Listing
from exchange.mechanism import Queue
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.units import CENT, SECOND, format_price, within

TIME_TO_DECIDE: Final = SECOND
PIM_DURATION: Final = SECOND


class Directed(Queue):
    """An order is directed once, when it first arrives, and only if the series is trading then."""

    def __init__(self, listing: Listing, makers: Makers) -> None:
        super().__init__("directed", listing)
        self.awake = False
        self._makers = makers

    def refusal(self, order: Order) -> Refusal | None:
        maker = order.terms.options.get("directed")
        if maker is None or order.number or maker in self._makers.members:
            return None
        return Refusal("not-maker", f"{maker} has no appointment in {order.symbol}, so it takes no orders")

    def claim(self, order: Order, qty: int) -> bool:
        listing, options = self.listing, order.terms.options
        maker = options.get("directed")
        if maker is None or order.recall("released", 0) or "moc" in options or "opening" in options:
            return False
        if not order.recall("directed", 0):
            if not listing.trading or order.away or order.holder is not None:
                order.remember("released", 1)
                return False
            order.remember("directed", 1)
            listing.announce("directed", (order.id, listing.symbol, maker))
            self.wake(listing.ledger.clock.now + TIME_TO_DECIDE, order)
        self.hold(order, qty)
        return True

    def on_timer(self, order: Order | None) -> None:
        if order is not None and order.holder is self:
            self.pass_on(order, "time")

    def pass_on(self, order: Order, reason: str) -> None:
        self.take_in_hand(order)
        self.listing.announce("released", (order.id, reason))
        arrive(self.listing, order)

    def take_in_hand(self, order: Order) -> None:
        self.release(order)
        order.remember("released", 1)


class Pim(PennyAuctioneer):
    """The price improvement auction. The guarantee is its first response, and any member may add others."""

    def __init__(self, listing: Listing, scheme: Scheme, exposure: bool) -> None:
        super().__init__("pim", listing, scheme, exposure)

    def guarantee_refusal(self, order: Order, price: int) -> Refusal | None:
        listing, buy = self.listing, order.buy
        bid, ask = listing.national_bid(), listing.national_ask()
        if not listing.trading:
            return Refusal("not-open", f"{listing.symbol} is {listing.state}: no auction until it trades")
        if order.terms.post_only:
            return Refusal("not-eligible", "a post-only order takes no price, so it can only be released")
        if order.terms.stp and order.member == order.terms.options["directed"]:
            return Refusal(
                "not-eligible", "the order prevents self-trades, so its own member cannot guarantee it"
            )
        if may_stop_short(order):
            return Refusal(
                "not-eligible", "self-trade prevention could break its minimum, so it can only be released"
            )
        if price <= 0 or price % CENT:
            text = "be priced in whole cents"
        elif not within(buy, price, better(buy, ask if buy else bid, CENT)):
            text = f"better the NBBO of {format_price(ask if buy else bid)} by at least a cent"
        elif not reaches(order, price):
            text = f"be within the order's limit of {format_price(order.price)}"
        elif not bid <= price <= ask:
            text = f"not trade through the {'bid' if buy else 'offer'} of {format_price(bid if buy else ask)}"
        else:
            return None
        return Refusal("not-eligible", f"the guarantee must {text}")

    def veto(self, order: Order, replacing: bool) -> Refusal | None:
        if "guarantee" in order.terms.options:
            return Refusal("stopped", "the guarantee stands until the auction ends")
        return super().veto(order, replacing)

    def before_withdraw(self, order: Order) -> None:
        auction = self.auctions.get(order.terms.options.get("response", ""))
        if auction is not None and "guarantee" in order.terms.options:
            self.end(auction, "stopped-quote", order.member)

    def response_refusal(self, auction: Auction, response: Order) -> Refusal | None:
        return self.price_refusal(auction, response, auction.price)

    def allocate(self, auction: Auction) -> None:
        order = auction.order
        if order.leaves:
            end_sal(self.listing, order.buy, auction.price, order.member)
        for offers in self.offers(auction, auction.price):
            guarantees = [offer for offer in offers if "guarantee" in offer.terms.options]
            others = [offer for offer in offers if "guarantee" not in offer.terms.options]
            self.allot(order, claims_of(others), offers[0].price, Standing(), "stopped")
            for guarantee in guarantees:
                if order.leaves:
                    self.listing.trade(order, guarantee, order.leaves, auction.price, "stopped", True)
