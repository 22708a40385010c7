"""Rule 611: no trade at home goes through a protected quotation without an exception that holds."""

from collections.abc import Callable

from intermarket.audit.checks.base import Check
from intermarket.audit.market.events import Trade
from intermarket.audit.market.quotations import Quotation


class TradeThroughs(Check):
    def on_trade(self, trade: Trade) -> None:
        listing = trade.listing
        if not listing.home:
            return
        better = listing.better_quotations(trade.price)
        claimed = trade.values["exception"]
        if not better:
            if claimed != "none" and self.market.is_complete:
                text = f"claims the exception `{claimed}`, but the feed shows no better quotation"
                self.report_trade("exception", trade, text)
            return
        if claimed != "none":
            flaw = _FLAWS[claimed](trade, better) if claimed in _FLAWS else "there is no such exception"
            # An order that came before the record began is unknown, and so is its exception.
            flaw = flaw if self.market.is_complete or trade.incoming else ""
            why = flaw and f"it claims the exception `{claimed}`, but {flaw}"
        else:
            why = "it names no exception" if listing.protects else "order protection is off"
        if why:
            text = f"went through {' and '.join(map(str, better))}: {why}"
            self.report_trade("trade-through", trade, text)


# Each of these says why its exception does not hold, or nothing if it does.


def _opening(trade: Trade, better: list[Quotation]) -> str:
    is_recorded = not (trade.listing.book_is_known or trade.sides)
    return "" if trade.is_opening or is_recorded else "it is no opening trade"


def _iso(trade: Trade, better: list[Quotation]) -> str:
    incoming = trade.incoming
    is_iso = "iso" in incoming.options if incoming else trade.aggressor and not trade.listing.book_is_known
    return "" if is_iso else "the incoming order is no ISO"


def _crossed(trade: Trade, better: list[Quotation]) -> str:
    listing, incoming = trade.listing, trade.incoming
    if incoming and incoming.auction and incoming.auction.found.crossed:
        return ""
    if incoming and listing.rulebook == "hybrid" and not incoming.is_leg:
        away = listing.binding(not incoming.buy, trade.time)
        if away is not None and away.betters(trade.price):
            return "an option trades in a crossed market only where home is the NBBO on its side"
    crossed = incoming.found_crossed if incoming else listing.may_be_crossed(trade.time)
    return "" if crossed or not listing.book_is_known else "the market was not crossed when the order arrived"


def _self_help(trade: Trade, better: list[Quotation]) -> str:
    others = [each for each in better if each.venue not in trade.listing.bypassed]
    if len(others) == len(better):
        return "no self-help is declared against a venue with a better price"
    # It comes first in the list, so it is named even where a later exception covers the others.
    return _odd_lot(trade, others) and _stopped(trade, others) and _sweep(trade, others)


def _sweep(trade: Trade, better: list[Quotation]) -> str:
    for quotation in better:
        if left := quotation.left(trade.time):
            return f"no ISO went for {left} shares at {quotation.venue}"
    return ""


def _odd_lot(trade: Trade, better: list[Quotation]) -> str:
    listing = trade.listing
    is_odd = listing.rulebook == "stoc" and [order.qty < listing.lot for order in trade.sides] == [True]
    return "" if is_odd else "it is no odd lot's trade with a market maker"


def _stopped(trade: Trade, better: list[Quotation]) -> str:
    auction = trade.incoming and trade.incoming.auction
    if not auction or auction.price is None:
        return "no order in it was stopped"
    stood = all(each in auction.quotations and each.venue not in auction.bypassed for each in better)
    return "that stood when the order was stopped" if stood and not auction.found.crossed else ""


_FLAWS: dict[str, Callable[[Trade, list[Quotation]], str]] = {
    "opening": _opening,
    "iso": _iso,
    "crossed": _crossed,
    "self-help": _self_help,
    "sweep": _sweep,
    "odd-lot": _odd_lot,
    "stopped": _stopped,
}
