"""What a maker may quote while an auctioned order is stopped against it."""

from exchange.cboe.makers import Makers
from exchange.cboe.quotes import Quote, Quotes
from exchange.hybrid.sal import Sal, stopped_refusal
from exchange.listing import Listing
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.units import within


class StoppableQuotes(Quotes):
    """A stopped side may be sent again as it stands. A better one ends the auction first."""

    def __init__(self, listing: Listing, makers: Makers, sal: Sal) -> None:
        super().__init__(listing, makers)
        self._sal = sal

    def quote_refusal(self, quote: Quote) -> Refusal | None:
        refusal, old = super().quote_refusal(quote), self._stopped(quote.member)
        if refusal is not None or old is None:
            return refusal
        new = quote.bid if old.buy else quote.ask
        if new is None or not within(old.buy, old.price, new.price):
            return stopped_refusal(old)
        shows_less = new.price == old.price and (new.terms.display or new.qty) < old.shown
        return stopped_refusal(old) if shows_less else None

    def post(self, quote: Quote) -> None:
        old = self._stopped(quote.member)
        if old is not None:
            new = quote.bid if old.buy else quote.ask
            assert new is not None
            if (new.price, new.qty, new.terms.display or new.qty) != (old.price, old.leaves, old.shown):
                self._sal.before_withdraw(old)
        super().post(quote)

    def _stopped(self, member: str) -> Order | None:
        if not self._sal.auctions:
            return None
        return next((side for side in self.sides(member) if self._sal.stops(side)), None)
