"""Responses to auctions: a Quote that repeats the QuoteReqID of the auction's notice."""

from exchange.hybrid import commands as hybrid
from exchange.order import Order
from exchange.terms import Terms
from exchange.venue import Venue
from gateway.message import Message
from gateway.session import Session
from gateway.trading import tags
from gateway.trading.accounts import Account
from gateway.trading.cboe.answers import admit_answer, read_answer
from gateway.trading.cboe.auctions import auction_in
from gateway.trading.cboe.quote_fields import quote_id, read_id
from gateway.trading.options import is_customer
from gateway.trading.refusals import Refused, raise_if
from gateway.trading.screening import Screen
from gateway.trading.values import tag_values


class Responses:
    def __init__(self, home: Venue, screen: Screen) -> None:
        self._home = home
        self._screen = screen

    def respond(self, session: Session, account: Account, message: Message) -> None:
        """Two sides stand or fall together."""
        id = auction_in(message)
        responses = self._read(session, account, message, id)
        for response in responses:
            earlier = self._home.orders.get(response.id)
            if earlier is not None and earlier.rejected:
                del self._home.orders[response.id]
            refusal = hybrid.respond(self._home, id, response)
            if refusal is not None and responses[0].leaves:
                self._home.cancel(responses[0], refusal.reason)
            raise_if(refusal)

    def named_in(self, account: Account, message: Message) -> list[Order]:
        """The responses that a QuoteCancel names."""
        id = auction_in(message)
        if hybrid.find_auction(self._home, id) is None:
            raise Refused("too-late", f"{message.get(131)} is not an auction that is under way")
        found = [side for side in account.quotes.values() if side.terms.options.get("response") == id]
        if message.get(298) != "4":
            found = [side for side in found if quote_id(side) == message.get(117)]
        if not found:
            raise Refused("unknown-quote", "QuoteID (117) must be that of an open response, or 298=4 for all")
        return found

    def _read(self, session: Session, account: Account, message: Message, id: str) -> list[Order]:
        sides = read_answer(message)
        auction = hybrid.find_auction(self._home, id)
        if auction is None:
            raise Refused("too-late", f"the auction {id} is not under way")
        listing = self._home.listings[auction.order.symbol]
        if not sides or (len(sides) > 1 and not listing.rules.net_prices):
            raise Refused("not-eligible", "a response is a bid or an offer, and only in a COA may it be both")
        if len(sides) > 1 and sides[True][0] >= sides[False][0]:
            raise Refused("crosses-quote", "the bid must be below the offer")
        raise_if(self._screen.room_refusal(account))
        responses = []
        for buy, (price, size) in sides.items():
            name = f"{session.member}.{id}.{read_id(message, 117)}.{'bid' if buy else 'ask'}"
            responses.append(Order(name, session.member, listing.symbol, buy, size, price, _terms(message)))
            admit_answer(session, account, message, responses[-1])
        return responses


def _terms(message: Message) -> Terms:
    flags = {"customer": is_customer(tag_values(message)), "fee-exempt": message.get(tags.FEE_EXEMPT) == "Y"}
    return Terms({word: True for word, given in flags.items() if given})
