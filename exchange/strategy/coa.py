"""The complex order auction (CBOE Rule 6.53C(d)). A strategy has one at a time, and its side is a secret."""

from typing import Final

from exchange import checks
from exchange.arrival import arrive, work
from exchange.cboe.makers import Makers
from exchange.cboe.prices import best_of, better, reaches, top
from exchange.cboe.scheme import Scheme, Standing
from exchange.events import Row
from exchange.hybrid.auction import MAX_RESPONSES, Auction, Auctioneer, claims_of
from exchange.hybrid.spec import SeriesSpec
from exchange.listing import Listing
from exchange.order import Order, queue_place
from exchange.refusal import Refusal
from exchange.strategy.leg_trades import LegTrades
from exchange.strategy.legging import Legging
from exchange.strategy.spec import ComplexSpec
from exchange.units import CENT, NO_PRICE, within

_TICK: Final = 5 * CENT


class Coa(Auctioneer):
    def __init__(
        self, listing: Listing, spec: ComplexSpec, method: str, legging: Legging, trades: LegTrades
    ) -> None:
        # Within a tier customers go by time, whatever the legs' overlays.
        super().__init__("coa", listing, Scheme(method, ("customer",), 0), spec.exposure)
        self._spec = spec
        self._legging = legging
        self._trades = trades
        self._books = trades.books
        self._reopening = False  # the orders that waited for the opening are arriving
        self._ender: Order | None = None  # the order on the other side that is ending the auction

    def notice(self, auction: Auction) -> Row:
        return ([f"{ratio:+} {symbol}" for ratio, symbol in self._spec.legs],)

    def on_open(self) -> None:
        self._reopening = True

    def step(self) -> bool:
        self._reopening = False
        return super().step()

    def claim(self, order: Order, qty: int) -> bool:
        if order is self.passing or self._reopening or not self._is_eligible(order):
            return False
        auction = self.current()
        if auction is None:
            self.begin(order, self._starting_price(order), self._spec.coa)
            return True
        if not reaches(order, auction.price):
            return False
        # Footnote 13 of the filing.
        if order.buy != auction.order.buy:
            self._ender = order
            self.end(auction, "opposite-side", order.member)
            if order.leaves:
                work(self.listing, order, order.leaves)
            return True
        if len(auction.joined) >= MAX_RESPONSES:
            return False
        order.remember("auction", auction.order.recall("auction", 0))
        self.admit(order)
        self.listing.announce("joined", (auction.id, order.id))
        if _outbids(order, auction.order):
            self.end(auction, "better-price", order.member)
        return True

    def response_refusal(self, auction: Auction, response: Order) -> Refusal | None:
        """One on the wrong side is taken and expires, because a refusal would tell the side."""
        member = response.member
        if member in [order.member for order in (auction.order, *auction.joined.values())]:
            return Refusal("not-eligible", "a member may not respond to the auction of its own order")
        if not (self._is_maker(member) or self._represents_customer(member)):
            return Refusal(
                "not-eligible",
                f"{member} is no maker in the class, and has no customer order at the top of the book",
            )
        return checks.price_refusal(self.listing, response.limit, "price")

    def allocate(self, auction: Auction) -> None:
        ender, self._ender = self._ender, None
        for order in (auction.order, *auction.joined.values()):
            if order.leaves:
                self._fill(auction, order, ender)

    def pass_on(self, auction: Auction, order: Order) -> None:
        if _outbids(order, auction.order):
            arrive(self.listing, order)
        else:
            self.arrive_unauctioned(order)

    def _fill(self, auction: Auction, order: Order, ender: Order | None) -> None:
        offers = self._offers(auction, order, ender)
        for price in sorted(offers, reverse=not order.buy):
            self._leg_in(order, price)
            if order.leaves and self._trades.find_prices(price):
                contras = offers[price]
                dealers = [each for each in contras if not each.terms.customer]
                tiers = (
                    [each for each in contras if each.terms.customer],
                    [each for each in dealers if auction.was_there(each)],
                    [each for each in dealers if not auction.was_there(each)],
                )
                for tier in tiers:
                    self.allot(order, claims_of(tier), price, Standing(), "")
        self._leg_in(order, order.price)

    def _leg_in(self, order: Order, worst: int) -> None:
        while order.leaves:
            price = self._legging.price_for(order)
            if price == NO_PRICE or not (worst == NO_PRICE or within(order.buy, price, worst)):
                return
            self._legging.execute(order, price, order.leaves)

    def _offers(self, auction: Auction, order: Order, ender: Order | None) -> dict[int, list[Order]]:
        """The complex orders and responses within the order's limit, by price, in time order."""
        contras = [response for response in auction.responses.values() if response.buy != order.buy]
        for level in reversed(self.listing.book.side(not order.buy).levels):
            if not reaches(order, level.price):
                break
            contras += level.orders()
        contras.sort(key=queue_place)
        offers: dict[int, list[Order]] = {}
        for contra in contras if ender is None else [*contras, ender]:
            price = auction.price if contra.price == NO_PRICE else contra.price
            if reaches(order, price):
                offers.setdefault(price, []).append(contra)
        return offers

    def _is_eligible(self, order: Order) -> bool:
        spec, terms = self._spec, order.terms
        if not spec.coa or order.leaves < spec.coa_min or terms.immediate or terms.post_only:
            return False
        quoted = self._books.quoted(order.buy)
        return quoted != NO_PRICE and reaches(order, better(order.buy, quoted, spec.coa_ticks * _TICK))

    def _starting_price(self, order: Order) -> int:
        price, level = self._books.quoted(order.buy), self.listing.book.side(not order.buy).best()
        if level is not None:
            price = best_of(order.buy, price, level.price)
        return price if order.price == NO_PRICE else best_of(order.buy, price, order.price)

    def _is_maker(self, member: str) -> bool:
        for leg in self._books.legs:
            makers = leg.listing.find("makers")
            if (
                isinstance(leg.listing.spec, SeriesSpec)
                and isinstance(makers, Makers)
                and member in makers.members
            ):
                return True
        return False

    def _represents_customer(self, member: str) -> bool:
        levels = [top(self.listing, True), top(self.listing, False)]
        orders = [order for level in levels if level is not None for order in level.orders()]
        return any(order.member == member and order.terms.customer for order in orders)


def _outbids(order: Order, original: Order) -> bool:
    if original.price == NO_PRICE or order.price == original.price:
        return False
    return reaches(order, original.price)
