"""The trades that end an auction, and the interest among which they are shared."""

from collections import defaultdict
from typing import NamedTuple

from intermarket.audit.allocation import Shares
from intermarket.audit.market.auction import Auction
from intermarket.audit.market.events import Trade
from intermarket.audit.market.orders import Order


class Award(NamedTuple):
    auction: Auction
    order: Order  # the auctioned one, or one that joined it
    contra: Order


def award_in(trade: Trade) -> Award | None:
    """None also where contras may have been barred or unseen, which changes everyone's share."""
    order, contra = trade.incoming, trade.resting
    if not (order and contra and order.auction and order.auction.reason) or "response" in order.options:
        return None
    if "stp" in order.options or order.listing.enforces_exposure or not order.listing.book_is_known:
        return None
    return Award(order.auction, order, contra)


def offers_to(auction: Auction, buy: bool) -> dict[int, Shares]:
    """The responses and resting orders that a buyer, or a seller, could take: by price, then by time."""
    book = [each for level in auction.order.listing.book[not buy].levels() for each in level.orders()]
    responses = [each for each in auction.responses if each.leaves and each.buy != buy]
    offers: dict[int, Shares] = defaultdict(dict)
    for each in sorted((each for each in book + responses if not each.minimum), key=lambda each: each.placed):
        offers[each.price if each.resting else each.limit or 0][each] = each.resting or each.leaves
    return offers
