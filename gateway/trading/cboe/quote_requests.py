"""The QuoteRequests that we send: for a member's request for quotes, an auction, or one maker's decision.

The QuoteReqID says which, as in RFQ-12, SAL-A3, COA-A4, PIM-A5, DIRECTED-41 and REFERRED-42.
"""

from dataclasses import dataclass

from exchange.listing import Listing
from exchange.units import NO_PRICE
from gateway.session import Session
from gateway.trading.instruments import instrument_of
from gateway.trading.legs import legs_group, listed_legs
from gateway.trading.values import price_text, side_text, stamp
from gateway.versions import FIX42


@dataclass(frozen=True)
class QuoteRequest:
    """It never names the member behind it."""

    id: str
    listing: Listing
    qty: int
    ends: int
    buy: bool | None = None
    price: int = NO_PRICE

    def send(self, session: Session, subscription: str = "") -> None:
        version, listing = session.version, self.listing
        price = "" if self.price == NO_PRICE else price_text(self.price)
        body = f"131={self.id}\x01" + (f"644={subscription}\x01" if subscription else "")
        body += f"146=1\x01{instrument_of(listing.spec).fields(version)}"
        # 4.2's request has no other field for a price.
        body += f"140={price}\x01" if price and version == FIX42 else ""
        body += "" if self.buy is None else f"54={side_text(self.buy)}\x01"
        body += f"38={self.qty}\x01" if self.qty else ""
        if version > FIX42:
            body += legs_group(version, listed_legs(listing.venue, listing.symbol, False))
        body += f"126={stamp(self.ends)}\x01" if self.ends else ""
        body += f"60={stamp(listing.ledger.clock.now)}\x01"
        body += f"44={price}\x01" if price and version > FIX42 else ""
        session.send_live("R", body)
