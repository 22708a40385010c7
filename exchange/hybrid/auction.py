"""The one lifecycle of every auction: announce, collect responses, end on time or early, allocate.

An auction is nothing but orders that its `Auctioneer` holds, so it survives a restart as they do: first the
auctioned order, whose memo has the terms, then responses and any orders that join it. At the end all of them
are taken into hand, a subclass allocates, the responses expire, and balances go on to the book.
"""

from typing import Final

from exchange.allocation import Share
from exchange.arrival import arrive, refresh_reserves
from exchange.cboe.scheme import Scheme, Standing
from exchange.events import Row
from exchange.hybrid.exposure import is_unexposed
from exchange.listing import Listing
from exchange.matching import prevent_self_trade
from exchange.mechanism import Mechanism
from exchange.order import Order
from exchange.refusal import Refusal

RUNNING: Final = "auctions"  # the section of the records: the symbol of each auction that is under way
MAX_RESPONSES: Final = 1_000  # and as many orders may join


class Auction:
    def __init__(self, order: Order) -> None:
        self.order = order
        self.id = auction_id(order)
        self.price = order.recall("auction-price", 0)  # the stop, the guarantee or the starting price
        self.ends = order.recall("auction-ends", 0)
        self.rank = order.placed  # an order with an earlier place was there at the start
        self.responses: dict[int, Order] = {}
        self.joined: dict[int, Order] = {}

    def was_there(self, order: Order) -> bool:
        return order.level is not None and order.placed < self.rank


def auction_id(order: Order) -> str:
    """Of the last auction that the order was in, or empty."""
    number = order.recall("auction", 0)
    return f"A{number}" if number else ""


class Auctioneer(Mechanism):
    """Its name is the kind of auction."""

    def __init__(self, name: str, listing: Listing, scheme: Scheme, exposure: bool) -> None:
        super().__init__(name, listing)
        self.scheme = scheme
        self.exposure = exposure
        self.auctions: dict[str, Auction] = {}
        self.passing: Order | None = None  # arrives without starting an auction

    def notice(self, auction: Auction) -> Row:
        """The legs, side and price that the announcement tells."""
        return ([], auction.order.side(), auction.price)

    def response_refusal(self, auction: Auction, response: Order) -> Refusal | None:
        """Asked once the quantity and the sender are good. It may set the price at which a response works."""
        raise NotImplementedError

    def allocate(self, auction: Auction) -> None:
        """Trade the order. It and the responses are in hand."""
        raise NotImplementedError

    def current(self) -> Auction | None:
        """For the kinds that run one at a time."""
        return next(iter(self.auctions.values()), None)

    def begin(self, order: Order, price: int, duration: int) -> Auction:
        listing = self.listing
        records = listing.ledger.records
        number: int = records.section("counters").get("auction", 0) + 1
        records.put("counters", "auction", number)
        order.remember("auction", number)
        order.remember("auction-price", price)
        order.remember("auction-ends", listing.ledger.clock.now + duration)
        self.admit(order)
        auction = self.auctions[auction_id(order)]
        records.put(RUNNING, auction.id, listing.symbol)
        values = (auction.id, self.name, listing.symbol, order.id, order.leaves)
        listing.announce("auction", (*values, *self.notice(auction)))
        self.wake(auction.ends, order)
        return auction

    def admit(self, order: Order) -> None:
        self.hold(order, order.leaves)
        self.listing.ledger.touch(order)
        self.listing.ledger.stir(self.listing)

    def restore(self, order: Order) -> None:
        response: str = order.terms.options.get("response", "")
        auction = self.auctions.get(response or auction_id(order))
        if auction is None:
            self.auctions[auction_id(order)] = Auction(order)
        else:
            (auction.responses if response else auction.joined)[order.number] = order

    def forget(self, order: Order) -> None:
        """An auction whose own order has gone is ended by `step`."""
        auction = self.auctions.get(order.terms.options.get("response") or auction_id(order))
        if auction is not None:
            auction.responses.pop(order.number, None)
            auction.joined.pop(order.number, None)

    def veto(self, order: Order, replacing: bool) -> Refusal | None:
        if not replacing:
            return None
        if "response" in order.terms.options:
            return Refusal("not-eligible", "a response cannot be replaced: cancel it and send another")
        return Refusal("pending", "the order is being auctioned: replace it once the auction has ended")

    def step(self) -> bool:
        for auction in self.auctions.values():
            if auction.order.holder is not self:
                self.end(auction, "cancelled", auction.order.member)
                return True
        return False

    def on_timer(self, order: Order | None) -> None:
        auction = None if order is None else self.auctions.get(auction_id(order))
        if auction is not None and auction.ends <= self.listing.ledger.clock.now:
            self.end(auction, "time", None)

    def before_stop(self, state: str) -> None:
        while self.auctions:
            self.end(next(iter(self.auctions.values())), state, None)

    def end(self, auction: Auction, reason: str, member: str | None) -> None:
        """`member` is who ended it early."""
        self.close(auction, reason, member)
        self.finish(auction)

    def close(self, auction: Auction, reason: str, member: str | None) -> None:
        """The first half of `end`. An ending with trades of its own makes them between the halves."""
        listing = self.listing
        del self.auctions[auction.id]
        listing.ledger.records.put(RUNNING, auction.id, None)
        listing.ledger.stir(listing)
        listing.announce("auction-ended", (auction.id, listing.symbol, auction.order.id, reason, member))
        for order in (auction.order, *auction.joined.values(), *auction.responses.values()):
            if order.holder is self:
                self.release(order)
                listing.ledger.touch(order)

    def finish(self, auction: Auction) -> None:
        listing = self.listing
        self.allocate(auction)
        for response in auction.responses.values():
            if response.leaves:
                listing.withdraw(response, "expired")
        refresh_reserves(listing)
        for order in (auction.order, *auction.joined.values()):
            if order.leaves:
                self.pass_on(auction, order)

    def pass_on(self, auction: Auction, order: Order) -> None:
        self.arrive_unauctioned(order)

    def arrive_unauctioned(self, order: Order) -> None:
        self.passing = order
        arrive(self.listing, order)
        self.passing = None

    def allot(
        self, order: Order, claims: list[Share], price: int, standing: Standing, exception: str
    ) -> None:
        """Divide the order's leaves among claims that are in time order, and trade at `price`."""
        listing = self.listing
        if self.exposure:
            now = listing.ledger.clock.now
            claims = [claim for claim in claims if not is_unexposed(order, claim.order, now)]
        shares = self.scheme.divide(claims, order.leaves, standing)
        while order.terms.stp == "oldest":
            own = [share.order for share in shares if _is_own(order, share.order)]
            if not own:
                break
            for contra in own:
                prevent_self_trade(listing, order, contra)
            claims = [claim for claim in claims if claim.order.leaves and not claim.order.ending]
            shares = self.scheme.divide(claims, order.leaves, standing)
        for share in shares:
            if _is_own(order, share.order):
                prevent_self_trade(listing, order, share.order)
                return
            listing.trade(order, share.order, share.qty, price, exception, True)


def claims_of(orders: list[Order]) -> list[Share]:
    """What each has resting, or else in hand. Shares on their way back to a resting order are neither."""
    return [Share(order, order.held or order.at_home()) for order in orders if order.at_home()]


def _is_own(order: Order, contra: Order) -> bool:
    return bool(order.terms.stp) and contra.member == order.member
