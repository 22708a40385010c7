"""An auction, with the market as it stood at the start."""

from collections import Counter

from intermarket.audit.market.events import Event
from intermarket.audit.market.orders import Order


class Auction:
    def __init__(self, event: Event, rank: int) -> None:
        order, listing = event.order, event.listing
        self.id: str = event.values["id"]
        self.kind: str = event.values["kind"]
        self.order = order
        self.price: int | None = event.values.get("price")  # the stop or the guarantee
        self.began = event.time
        self.rank = rank  # an order with an earlier place was there at the start
        self.reason = ""  # why it ended
        self.responses: list[Order] = []
        self.joined: list[Order] = []
        self.found = listing.arrival(event.time)
        self.quotations = [
            each for bid in (True, False) for each in listing.quotations(bid) if each.left(event.time)
        ]
        self.bypassed = set(listing.bypassed)
        level = listing.book[not order.buy].by_price.get(self.price or 0)
        self.sizes: Counter[str] = Counter()  # what each member showed at the stop price
        for each in level.displayed if level else ():
            self.sizes[each.member] += each.shown
