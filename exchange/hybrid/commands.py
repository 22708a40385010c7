"""What members can do in options beyond orders, quotes and crosses, which are in `exchange.cboe.commands`.

Each command settles the market. One that can be refused gives its event, and returns the refusal too. An
order that a command takes is new, and may have a `ticket`.
"""

from exchange.cboe.commands import accept, announce_refusal
from exchange.cboe.makers import logout_refusal
from exchange.checks import BAD_QUANTITY, MAX_PRICE, MAX_QTY
from exchange.hybrid.auction import MAX_RESPONSES, RUNNING, Auction, Auctioneer
from exchange.hybrid.directed import PIM_DURATION, Directed, Pim
from exchange.order import Order
from exchange.refusal import Refusal, duplicate_id
from exchange.terms import Terms
from exchange.units import NO_PRICE
from exchange.venue import Venue


def find_auction(venue: Venue, id: str) -> Auction | None:
    """One that is under way, by the ID of its `auction` event."""
    symbol = venue.ledger.records.section(RUNNING).get(id)
    for mechanism in [] if symbol is None else venue.listings[symbol].rules.mechanisms:
        if isinstance(mechanism, Auctioneer) and id in mechanism.auctions:
            return mechanism.auctions[id]
    return None


def respond(venue: Venue, id: str, response: Order) -> Refusal | None:
    """Answer the auction `id`. The response has a side and a price in the terms of the auctioned symbol."""
    auction = find_auction(venue, id)
    response.terms = Terms({**response.terms.options, "response": id})
    refusal = _entry_refusal(venue, response) or _response_refusal(id, auction, response)
    if refusal is not None:
        venue.reject(response, refusal)
        return refusal
    assert auction is not None and isinstance(auction.order.holder, Auctioneer)
    accept(venue, response)
    auction.order.holder.admit(response)
    venue.ledger.settle()
    return None


def voice(venue: Venue, interest: Order) -> None:
    """A bid or an offer in the crowd, good for the next cross. Its options may be `together` and `g`."""
    interest.terms = Terms({"crowd": True, "no-route": True, **interest.terms.options})
    venue.submit(interest)


def release(venue: Venue, order: Order, member: str) -> Refusal | None:
    """`member` is who says so, or "" for the maker. A refusal gives `decision-rejected`."""
    directed, refusal = order.holder, _decision_refusal(order, member)
    if refusal is not None:
        announce_refusal(venue, "decision-rejected", order.id, refusal)
        return refusal
    assert isinstance(directed, Directed)
    directed.pass_on(order, "requested")
    venue.ledger.settle()
    return None


def guarantee_for(order: Order, price: int) -> Order:
    """What `improve` needs: the other side of all of a directed order, from its maker, as ID.contra."""
    maker: str = order.terms.options.get("directed", "")
    terms = Terms({"guarantee": True})
    return Order(order.id + ".contra", maker, order.symbol, not order.buy, order.leaves, price, terms)


def improve(venue: Venue, order: Order, guarantee: Order, member: str) -> Refusal | None:
    """`member` is as for `release`. A refusal rejects the guarantee, and the maker may try again."""
    earlier = venue.orders.get(guarantee.id)
    if earlier is not None and earlier.rejected and "guarantee" in earlier.terms.options:
        del venue.orders[guarantee.id]
    directed = order.holder
    refusal = _decision_refusal(order, member) or _entry_refusal(venue, guarantee)
    pim = directed.listing.find("pim") if isinstance(directed, Directed) else None
    if refusal is None and isinstance(pim, Pim):
        refusal = pim.guarantee_refusal(order, guarantee.limit)
    if refusal is not None:
        venue.reject(guarantee, refusal)
        return refusal
    assert isinstance(directed, Directed) and isinstance(pim, Pim)
    directed.take_in_hand(order)
    auction = pim.begin(order, guarantee.limit, PIM_DURATION)
    guarantee.terms = Terms({**guarantee.terms.options, "response": auction.id})
    accept(venue, guarantee)
    pim.admit(guarantee)
    venue.ledger.settle()
    return None


def _decision_refusal(order: Order, member: str) -> Refusal | None:
    maker = order.terms.options.get("directed")
    if maker is None:
        return Refusal("not-eligible", "the order is not directed to a maker")
    if member and member != maker:
        return Refusal("not-maker", f"the order is not directed to {member}")
    if not isinstance(order.holder, Directed):
        return Refusal("too-late", "the order is not with its maker now")
    return None


def _entry_refusal(venue: Venue, order: Order) -> Refusal | None:
    """The checks of any new order, but for its price, which may be between ticks."""
    if order.id in venue.orders:
        return duplicate_id(order)
    if not 0 < order.qty <= MAX_QTY:
        return BAD_QUANTITY
    if order.limit == NO_PRICE or abs(order.limit) > MAX_PRICE:
        return Refusal("price", "it needs a limit price of at most ten million dollars")
    return logout_refusal(venue.ledger, order.member)


def _response_refusal(id: str, auction: Auction | None, response: Order) -> Refusal | None:
    if not id:
        return Refusal("not-eligible", "that order has not been auctioned")
    if auction is None:
        return Refusal("too-late", f"the auction {id[:40]} is not under way")
    if response.symbol != auction.order.symbol:
        return Refusal("not-eligible", f"the auction {id} is in {auction.order.symbol}")
    for word in response.terms.options:
        if word not in ("response", "customer", "reversed", "fee-exempt"):
            return Refusal("not-eligible", f"a response cannot be {word}")
    if len(auction.responses) >= MAX_RESPONSES:
        return Refusal("not-eligible", f"an auction takes {MAX_RESPONSES:,} responses at most")
    auctioneer = auction.order.holder
    assert isinstance(auctioneer, Auctioneer)
    return auctioneer.response_refusal(auction, response)
