"""A member's request for quotes, which is passed on to the symbol's makers."""

from exchange.cboe.makers import Makers
from exchange.events import Notice
from exchange.stoc import commands as stoc
from exchange.stoc.spec import StocSpec
from exchange.venue import Venue
from gateway.message import Fields, Message
from gateway.session import Session
from gateway.trading.accounts import Account
from gateway.trading.cboe import acks
from gateway.trading.cboe.presence import Presence
from gateway.trading.cboe.quote_fields import read_id
from gateway.trading.cboe.quote_requests import QuoteRequest
from gateway.trading.instruments import named_in
from gateway.trading.refusals import Refused, raise_if
from gateway.trading.risk import KILLED
from gateway.trading.values import read_qty


class Rfqs:
    def __init__(self, home: Venue, presence: Presence) -> None:
        self._home = home
        self._presence = presence

    def request(self, session: Session, account: Account, message: Message) -> None:
        """Each of its symbols has an answer."""
        if not message.group(146):
            raise Refused("unknown-symbol", "NoRelatedSym (146) must name at least one symbol")
        for entry in message.group(146):
            try:
                symbol = self._submit(account, message, entry)
            except Refused as refused:
                acks.refuse_request(session, message, entry, refused.refusal)
            else:
                acks.accept(session, message, acks.ACCEPTED, f"the makers in {symbol} have been asked")

    def on_rfq(self, notice: Notice) -> None:
        _, member, symbol, qty = notice.values[:4]
        listing = self._home.listings[symbol]
        makers = listing.find("makers")
        assert isinstance(makers, Makers) and isinstance(listing.spec, StocSpec)
        others = sorted(makers.members - {member})
        sessions = [session for maker in others for session in self._presence.sessions(maker)]
        if sessions:
            id, ends = f"RFQ-{listing.ledger.next_number()}", notice.time + listing.spec.rfq_time
            for session in sessions:
                QuoteRequest(id, listing, qty or 0, ends).send(session)

    def _submit(self, account: Account, message: Message, entry: Fields) -> str:
        """Returns the symbol."""
        if account.member.settings.kill_switch:
            raise_if(KILLED)
        id = account.prefix + read_id(message, 131)
        symbol = named_in(entry).listing(self._home).symbol
        qty = read_qty(entry.get(38) or "0", "OrderQty (38)")
        raise_if(stoc.request_quotes(self._home, id, account.member.name, symbol, qty))
        return symbol
