"""How far each maker has met its obligations today."""

from typing import Final

from exchange.stoc.obligations import Obligations
from exchange.venue import Venue

VALUE_IN_APPOINTMENTS: Final = 75  # percent


def report_obligations(venue: Venue, member: str) -> None:
    """Give `obligation` events for today so far: for one maker, or with "" for all."""
    by_symbol: dict[str, Obligations] = {}
    for symbol in sorted(venue.listings):
        found = venue.listings[symbol].find("obligations")
        if isinstance(found, Obligations):
            by_symbol[symbol] = found
    dealt = _dealings(venue, by_symbol)
    makers = {maker for obligations in by_symbol.values() for maker in obligations.makers.members}
    for maker in sorted(makers & {member} if member else makers):
        appointed = [symbol for symbol in by_symbol if maker in by_symbol[symbol].makers.members]
        for symbol in appointed:
            spec, duty = by_symbol[symbol].spec, by_symbol[symbol].duty(maker)
            leads = maker == spec.dpm or maker in spec.lmms
            asked = duty.credited + duty.missed
            _report(venue, maker, symbol, "responses", duty.credited, asked, spec.rfq_percent)
            _report(venue, maker, symbol, "quoting", duty.quoted, duty.time, 100 if leads else 0)
            if leads:
                _report(venue, maker, symbol, "openings", duty.opened, duty.openings, 100)
        values = dealt.get(maker, {})
        inside = sum([values.get(symbol, 0) for symbol in appointed])
        _report(venue, maker, None, "value", inside, sum(values.values()), VALUE_IN_APPOINTMENTS)


def _dealings(venue: Venue, symbols: dict[str, Obligations]) -> dict[str, dict[str, int]]:
    """Each member's value traded for its own account, by symbol, after busts and adjustments."""
    dealt: dict[str, dict[str, int]] = {}
    for trade in venue.trades:
        if trade.symbol in symbols:
            qty, price = venue.review.standing(trade)
            for order in (trade.buyer, trade.seller):
                if not order.terms.customer:
                    values = dealt.setdefault(order.member, {})
                    values[trade.symbol] = values.get(trade.symbol, 0) + qty * price
    return dealt


def _report(venue: Venue, maker: str, symbol: str | None, kind: str, done: int, due: int, least: int) -> None:
    percent = done * 100 // due if due else 100
    status = "met" if percent >= least else "missed"
    venue.ledger.notice(venue.name, "obligation", (maker, symbol, kind, percent, least, status))
