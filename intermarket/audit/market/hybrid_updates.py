"""Applies the events of the options rulebook: auctions, the crowd, directed orders and quote locks."""

from intermarket.audit.market.auction import Auction
from intermarket.audit.market.events import Event
from intermarket.audit.market.observer import Observer


class HybridUpdates(Observer):
    def on_auction(self, event: Event) -> None:
        auction = Auction(event, next(self.market.ranks))
        self.market.auctions[auction.id] = event.order.auction = auction
        event.order.waits_for, event.order.is_directed, event.order.cross_is_over = "auction", False, True

    def on_joined(self, event: Event) -> None:
        auction = self.market.auctions.get(event.values["id"])
        if auction is not None:
            auction.joined.append(event.order)
            event.order.auction, event.order.waits_for = auction, "auction"

    def on_auction_ended(self, event: Event) -> None:
        auction = self.market.auctions.pop(event.values["id"], None)
        if auction is not None:
            auction.reason = event.values["reason"]
            self.market.changed_listings[auction.order.listing] = None
            for order in [auction.order, *auction.joined, *auction.responses]:
                if order.auction is auction:
                    order.waits_for, order.found = "", []
                    self.market.changed_orders[order] = None

    def on_accepted(self, event: Event) -> None:
        order = event.order
        auction = self.market.auctions.get(order.options.get("response", ""))
        if auction is not None:
            auction.responses.append(order)
            order.auction, order.waits_for = auction, "response"
        elif "crowd" in order.options:
            order.waits_for = "crowd"

    def on_replaced(self, event: Event) -> None:
        order = event.order
        if "crowd" in order.options:
            order.waits_for = "crowd"
        order.waits_for = "maker" if order.is_directed else order.waits_for

    def on_cancelled(self, event: Event) -> None:
        original = self.market.orders[event.venue].get(event.order.options.get("cross", ""))
        if original is not None:
            original.cross_is_over = True

    def on_directed(self, event: Event) -> None:
        event.order.waits_for, event.order.is_directed = "maker", True

    def on_released(self, event: Event) -> None:
        event.order.waits_for, event.order.is_directed = "", False

    def on_rested(self, event: Event) -> None:
        order = event.order
        order.auction, order.is_directed, order.cross_is_over = None, False, True

    def on_routed(self, event: Event) -> None:
        self.on_rested(event)

    def on_quote_lock(self, event: Event) -> None:
        event.listing.quote_lock = (event.values["price"], event.time)
