"""Applies the events about symbols and the market as a whole: declarations, states and the feed."""

from intermarket.audit.market.declared import Declared
from intermarket.audit.market.events import Event
from intermarket.audit.market.listing import Listing, midpoint
from intermarket.audit.market.observer import Observer
from intermarket.audit.market.quotations import Quotation
from intermarket.audit.units import as_good


class ListingUpdates(Observer):
    def on_listed(self, event: Event) -> None:
        listing = event.listing
        # Listed again, with other keys after a restart, it keeps the close that it had reached.
        listing.previous_close = listing.last_sale = None if listing.keys else event.values.get("close")
        listing.configure(event.values)
        # No other event says that a rule which has left the keys binds no more.
        if not listing.keys.get("luld"):
            listing.lower = listing.upper = None
        if not listing.keys.get("short-sale-rule"):
            listing.short_sales_restricted = False
        legs = listing.declared.legs
        listing.legs = {self.market.listing(event.venue, symbol): ratio for symbol, ratio in legs.items()}

    def on_declared(self, event: Event) -> None:
        values = event.values
        if values["kind"] in ("symbol", "strategy"):
            self.market.listing(self.market.home, values["name"]).declared = Declared(values["keys"])
        elif values["kind"] == "member":
            self.market.members[values["name"]] = Declared(values["keys"])

    def on_appointment(self, event: Event) -> None:
        makers, member = event.listing.makers, event.values["member"]
        makers[member] = event.values["role"]
        if makers[member] == "none":
            del makers[member]

    def on_firm(self, event: Event) -> None:
        event.listing.firm = event.values["status"] == "on"

    def on_pruned(self, event: Event) -> None:
        self.market.begin_midway()

    def on_recorded(self, event: Event) -> None:
        event.listing.shows_every_order = False
        event.listing.recorded = {True: event.values.get("bid"), False: event.values.get("ask")}

    def on_state(self, event: Event) -> None:
        listing = event.listing
        listing.state = event.values["state"]
        listing.opening = listing.trading = listing.state == "trading"
        if listing.state == "closed":
            listing.closing_sale = listing.last_sale
        if listing.trading:
            listing.opened = event.time
            _requeue_midpoint_orders(listing)

    def on_day(self, event: Event) -> None:
        for listing in self.market.home_listings():
            listing.previous_close = listing.closing_sale if listing.state == "closed" else listing.last_sale

    def on_trade(self, event: Event) -> None:
        event.listing.last_sale = event.values["price"]

    on_away_trade = on_trade

    def on_busted(self, event: Event) -> None:
        """It may have corrected a last sale, and does not name its symbol."""
        for listing in self.market.home_listings():
            listing.last_sale = None

    on_adjusted = on_busted

    def on_bands(self, event: Event) -> None:
        event.listing.lower, event.listing.upper = event.values["lower"], event.values["upper"]

    def on_short_sale(self, event: Event) -> None:
        event.listing.short_sales_restricted = event.values["status"] == "on"

    def on_self_help(self, event: Event) -> None:
        change = self.market.bypassed.add if event.values["status"] == "on" else self.market.bypassed.discard
        change(event.values["venue"])

    def on_away_quote(self, event: Event) -> None:
        values = event.values
        venue = values["venue"]
        for bid, price, qty in (
            (True, values["bid"], values["bid-qty"]),
            (False, values["ask"], values["ask-qty"]),
        ):
            if price is None or qty <= 0:
                event.listing.feed[bid].pop(venue, None)
            else:
                event.listing.feed[bid][venue] = Quotation(venue, bid, price, qty)


def _requeue_midpoint_orders(listing: Listing) -> None:
    """After an opening, those that could have traded at its midpoint come last."""
    bid = listing.away(True)
    price = midpoint(bid, listing.away(False))
    for buy, waiting in listing.midpoint_orders.items():
        for order in list(waiting):
            order.openings += 1
            barred = listing.is_restricted(order) and price == bid
            if price is not None and as_good(buy, price, order.limit) and not barred:
                waiting[order] = waiting.pop(order)
