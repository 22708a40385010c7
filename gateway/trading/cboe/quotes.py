"""A maker's standing quotes: Quote, MassQuote, QuoteCancel and QuoteStatusRequest.

A maker has one quote in a symbol, which the exchange knows as MEMBER.SYMBOL whatever its QuoteID. So makers
may use their IDs again as they please.
"""

from exchange.cboe import commands
from exchange.cboe.quotes import Quote, Quotes
from exchange.listing import Listing
from exchange.order import Order
from exchange.refusal import Refusal
from exchange.venue import Venue
from gateway.message import Fields, Message
from gateway.session import Session
from gateway.trading.accounts import Account
from gateway.trading.cboe import acks
from gateway.trading.cboe.quote_fields import (
    check_supported,
    quote_id,
    read_id,
    read_quote_options,
    read_sides,
    screen_and_ticket,
)
from gateway.trading.cboe.quote_reports import QuoteReports
from gateway.trading.instructions import echoed_text
from gateway.trading.instruments import (
    NO_SYMBOL,
    Instrument,
    instrument_fields,
    instrument_of,
    named_in,
    read_instrument,
    security_type,
    underlying_of,
)
from gateway.trading.refusals import Refused, raise_if
from gateway.trading.screening import Screen
from gateway.trading.values import echo


class _Quoting:
    """One Quote or MassQuote, with what it says of all its entries."""

    def __init__(self, session: Session, account: Account, message: Message) -> None:
        check_supported(message)
        self.session = session
        self.account = account
        self.message = message
        self.options = read_quote_options(message)
        self.echoed = echoed_text(message)


class QuoteEntry:
    def __init__(self, home: Venue, reports: QuoteReports, screen: Screen) -> None:
        self._home = home
        self._reports = reports
        self._screen = screen

    def quote(self, session: Session, account: Account, message: Message) -> None:
        self._post(_Quoting(session, account, message), message, read_id(message, 117), named_in(message))

    def mass_quote(self, session: Session, account: Account, message: Message) -> None:
        """Each entry stands or falls by itself."""
        quoting = _Quoting(session, account, message)
        entries = [(quote_set, entry) for quote_set in message.group(296) for entry in quote_set.group(295)]
        if not entries:
            raise Refused("not-eligible", "a MassQuote needs a quote set (296) with an entry (295)")
        failures: list[acks.Failure] = []
        for quote_set, entry in entries:
            try:
                check_supported(quote_set)
                check_supported(entry)
                named = read_instrument({55: quote_set.get(311)} | instrument_fields(entry))
                self._post(quoting, entry, read_id(entry, 299), named)
            except Refused as refused:
                failures.append((quote_set, entry, refused.refusal))
        acks.answer_mass_quote(session, message, len(entries), failures)

    def named_in(self, account: Account, message: Message) -> list[Order]:
        """The sides of quotes, and the responses, that a QuoteCancel names."""
        if message.get(298) == "5" or (message.get(298) == "1" and not message.group(295)):
            sides = [side for side in account.quotes.values() if quote_id(side) == message.get(117)]
            if not sides:
                raise Refused("unknown-quote", "name an open quote by its QuoteID (117), or symbols in 295")
            return sides
        listings = {listing.symbol: listing for listing in self._scope(message)}
        sides = [side for each in listings.values() for side in _standing_sides(each, account.member.name)]
        responses = [side for side in account.quotes.values() if not side.terms.quote]
        return sides + [response for response in responses if response.symbol in listings]

    def withdraw(self, session: Session, message: Message, sides: list[Order]) -> None:
        """Cancel all that can be of these responses and sides of quotes."""
        count, refusals = 0, []
        for side in sides:
            if not side.leaves:
                continue
            refusal = self._cancel(side)
            if refusal is None:
                count += 1
            else:
                refusals.append(Refusal(refusal.reason, f"{side.symbol}: {refusal.text}"))
        if refusals:
            raise Refused(refusals[0].reason, f"{refusals[0].text} ({count} others are cancelled)")
        status = acks.CANCELLED if message.get(298) == "5" else message.get(298)
        acks.accept(session, message, status, f"{count} cancelled")

    def status(self, session: Session, account: Account, message: Message) -> None:
        """Of the quote in one symbol, or with none named of each that the maker has."""
        if message.get(55) in ("", NO_SYMBOL):
            asked = [(each, instrument_of(each.spec)) for each in self._home.listings.values()]
        else:
            asked = [(named_in(message).listing(self._home), named_in(message))]
        quotes = [(named, sides) for each, named in asked if (sides := _standing_sides(each, session.member))]
        head = message.reverse_route() + echo(message, 649)
        for named, sides in quotes:
            shown = [(side.buy, side.limit, side.leaves) for side in sides]
            acks.send_status(session, f"{head}117={quote_id(sides[0])}\x01", named, shown, acks.QUERY)
        if not quotes:
            acks.not_found(session, message)

    def _post(self, quoting: _Quoting, entry: Fields, id: str, named: Instrument) -> None:
        session, account = quoting.session, quoting.account
        listing, member = named.listing(self._home), session.member
        bid, ask = read_sides(entry, quoting.message)
        quote = Quote(f"{member}.{listing.symbol}", member, listing.symbol, *bid, *ask, dict(quoting.options))
        no_room = self._screen.room_refusal(account)
        if no_room is not None and len(quote.sides()) > len(_standing_sides(listing, member)):
            raise_if(no_room)
        for side in quote.sides():
            screen_and_ticket(session, account, side, named, id, quoting.echoed)
        raise_if(commands.quote(self._home, quote))

    def _cancel(self, side: Order) -> Refusal | None:
        """A side of a quote goes with its other side."""
        if not side.terms.quote:
            refusal = self._home.veto(side, False, True)
            self._home.cancel(side)
            return refusal
        both = [each for each in commands.sides_of(self._home, side.terms.quote) if each.leaves]
        refusal = commands.cancel_quote(self._home, side.terms.quote)
        if refusal is None:
            self._reports.asked_for(both)
        return refusal

    def _scope(self, message: Message) -> list[Listing]:
        scope, entries, listings = message.get(298), message.group(295), self._home.listings.values()
        if scope == "1":
            return [named_in(entry).listing(self._home) for entry in entries]
        if scope == "4":
            return list(listings)
        if scope not in ("2", "3"):
            text = "1 (symbols), 2 (a type), 3 (underlyings), 4 (all) or 5 (one QuoteID)"
            raise Refused("unsupported", f"QuoteCancelType (298) must be {text}")
        if not entries:
            raise Refused("unknown-symbol", f"298={scope} needs an entry (295) that says which: 298=4 is all")
        if scope == "2":
            types = {entry.get(167) for entry in entries}
            if not types <= {"CS", "OPT"}:
                raise Refused("unsupported", "with 298=2, SecurityType (167) must be CS or OPT")
            return [each for each in listings if security_type(each.spec) in types]
        names = {name for entry in entries for name in _underlyings(entry)}
        unknown = names - {underlying_of(listing.spec) for listing in listings}
        if unknown:
            raise Refused("unknown-symbol", f"no option on {min(unknown)[:64]} is listed")
        return [listing for listing in listings if underlying_of(listing.spec) in names]


def _standing_sides(listing: Listing, member: str) -> list[Order]:
    quotes = listing.find("quotes")
    return quotes.sides(member) if isinstance(quotes, Quotes) else []


def _underlyings(entry: Fields) -> list[str]:
    return [each.get(311) for each in entry.group(711)] or [entry.get(311) or entry.get(55) or NO_SYMBOL]
