"""What is left of a link once its venue has no address any more."""

from exchange.records import LINKS
from intermarket.fixlink.blotter import Blotter
from intermarket.fixlink.book import NO_QUOTE
from intermarket.scenario.stage import Stage


def forget_links(stage: Stage) -> None:
    """After a restart. The venue is a simulated one now, which starts empty."""
    market = stage.market
    ledger = market.ledger
    for venue in [venue for venue in ledger.records.section(LINKS) if venue in market.links]:
        for symbol, ticker in market.feed.tickers.items():
            if any(quote.venue == venue for quote in ticker.montage.quotes):
                market.feed.report_quote(0, venue, symbol, *NO_QUOTE)
        blotter = Blotter(venue, market)
        for route in blotter.routes():
            record = blotter[route]
            if record["sent"]:
                stage.note("warning", f"{record['id']} may have traded at {venue}, which has no address now")
            blotter.close(route, "operator")
        ledger.records.put(LINKS, venue, None)
        ledger.settle()
