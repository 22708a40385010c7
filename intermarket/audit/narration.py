"""What an event means for an order, in words, and the rule that decided it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from intermarket.audit import citations
from intermarket.audit.market.listing import Listing
from intermarket.audit.market.orders import Order
from intermarket.audit.market.state import Market
from intermarket.audit.units import dollars, iso_time

Told = tuple[str, str]  # what happened, and the rule


class Scene(NamedTuple):
    id: str
    order: Order | None  # as it stood before the event
    venue: str
    values: dict[str, Any]
    market: Market

    @property
    def lot(self) -> str:
        return f"{self.values['qty']}@{dollars(self.values['price'])}"


def narrate(id: str, name: str, venue: str, values: dict[str, Any], market: Market) -> Told | None:
    """None for an event that only repeats another."""
    order = market.orders[venue].get(id)
    if name == "fill" and order and order.listing.legs and values["symbol"] == order.listing.symbol:
        return f"filled {values['qty']} units at a net {dollars(values['price'])}", ""
    if name == "answered" or (name == "fill" and values["venue"] == venue):
        return None
    if name in _TELLERS:
        return _TELLERS[name](Scene(id, order, venue, values, market))
    words = [_word(key, value) for key, value in values.items() if key not in ("order", "symbol") and value]
    return " ".join([name, *words]), citations.EVENTS.get(name, "")


def _word(key: str, value: Any) -> str:
    if value is True:
        return key
    if key in ("from", "until"):
        return f"{key}={iso_time(value)}"
    if key == "scale":
        return f"{key}={value[0]}@{dollars(value[1])}"
    return f"{key}={dollars(value) if key in ('price', 'stop', 'offset') else value}"


def _terms(values: dict[str, Any]) -> str:
    price = "market" if values["price"] is None else dollars(values["price"])
    return " ".join([price, *(_word(key, value) for key, value in (values.get("options") or {}).items())])


def _accepted(scene: Scene) -> Told:
    values = scene.values
    text = "accepted from {member}: {side} {qty} {symbol} ".format_map(values) + _terms(values)
    rules = [citations.OPTIONS[word] for word in values.get("options") or {} if word in citations.OPTIONS]
    state = scene.market.listing(scene.venue, values["symbol"]).state
    if state != "trading":
        rules.insert(0, f"The state is {state}, so the order waits for the opening.")
    return text, " ".join(rules) or citations.PLAIN


def _refused(what: str) -> Callable[[Scene], Told]:
    return lambda scene: (f"{what} ({scene.values['reason']})", scene.values.get("text") or "")


def _trade(scene: Scene) -> Told:
    values, order, orders = scene.values, scene.order, scene.market.orders[scene.venue]
    bought = values["buy"] == scene.id
    contra = values["sell" if bought else "buy"]
    deal = f"bought {scene.lot} from" if bought else f"sold {scene.lot} to"
    text = f"{deal} {contra} ({values['id']})"
    listing = scene.market.listing(scene.venue, values["symbol"])
    rule = _trade_rule(listing, values, [each for each in (order, orders.get(contra)) if each])
    if better := listing.better_quotations(values["price"]):
        exception = citations.EXCEPTIONS.get(values["exception"], citations.EXCEPTIONS["none"])
        rule += f" It goes through {' and '.join(map(str, better))}. {exception}"
    return text, rule


def _trade_rule(listing: Listing, values: dict[str, Any], sides: list[Order]) -> str:
    if listing.opening and values["aggressor"] == "none":
        return citations.OPENINGS.get(listing.rulebook, "")
    if sides and sides[0].listing is not listing:
        return citations.LEG.format(symbol=listing.symbol)
    for side in sides:
        if side.at_midpoint:
            return citations.MIDPOINT
        if side.waits_for in citations.WAITS:
            return citations.WAITS[side.waits_for]
        if side.auction:
            return citations.AWARDS.get(side.auction.kind, "")
        if side.is_crossing:
            return citations.CROSSES.get(listing.rulebook, "")
    if listing.dpm in (values["buy"], values["sell"]):
        return citations.STEP_UP
    return citations.BOOK.get(listing.rulebook, "")


def _routed(scene: Scene) -> Told:
    values, order = scene.values, scene.order
    quotation = order and order.listing.feed[not order.buy].get(values["venue"])
    text = f"routed {scene.lot} to {values['venue']} as an {values['type'].upper()}"
    return text + (f", for {quotation}" if quotation else ""), citations.ROUTES.get(values["type"], "")


def _rested(scene: Scene) -> Told:
    values, order = scene.values, scene.order
    text = f"rests {scene.lot}" + (
        f", showing {values['display']}" if values["display"] != values["qty"] else ""
    )
    if order is None:
        return text, ""
    listing = order.listing
    away = listing.away(not order.buy)
    case = "refresh" if order.resting and not order.shown else "joins" if order.resting else "plain"
    rule = citations.RESTS[case]
    locks = away is not None and (away <= values["price"] if order.buy else away >= values["price"])
    if locks and values["display"] and listing.trading and listing.protects:
        crossed = order.found_crossed or listing.may_be_crossed(scene.market.now)
        rule += " " + citations.RESTS["crossed" if crossed else "swept"]
    return text, rule


def _replaced(scene: Scene) -> Told:
    values, order = scene.values, scene.order
    keeps_place = order is not None and order.is_reduction(values)
    return f"replaced: now {values['qty']} at {_terms(values)}", citations.REPLACES[keeps_place]


def _with_reason(text: str, rules: dict[str, str]) -> Callable[[Scene], Told]:
    return lambda scene: (text.format_map(scene.values), rules.get(scene.values["reason"], rules[""]))


def _auction(scene: Scene) -> Told:
    values = scene.values
    price = "" if values.get("price") is None else f" at {dollars(values['price'])} or better"
    text = f"{values['kind'].upper()} auction {values['id']} for {values['qty']}{price}"
    return text, citations.AUCTIONS.get(values["kind"], "")


def _triggered(scene: Scene) -> Told:
    if scene.order and scene.order.waits_for in ("time", "close"):
        return "its time has come", ""
    stop = scene.order.options.get("stop") if scene.order else None
    return f"triggered at its stop of {dollars(stop)}", citations.EVENTS["triggered"]


_TELLERS: dict[str, Callable[[Scene], Told]] = {
    "accepted": _accepted,
    "rejected": _refused("rejected"),
    "cancel-rejected": _refused("a cancel or replace was refused"),
    "trade": _trade,
    "auction": _auction,
    "routed": _routed,
    "rested": _rested,
    "replaced": _replaced,
    "triggered": _triggered,
    "fill": lambda scene: (f"filled {scene.lot} at {scene.values['venue']}", citations.EVENTS["fill"]),
    "state": lambda scene: (
        f"the state is now {scene.values['state']}",
        citations.STATES.get(scene.values["state"], ""),
    ),
    "returned": _with_reason("{venue} returned {qty} ({reason})", citations.RETURNS),
    "cancelled": _with_reason("{qty} cancelled ({reason})", citations.CANCELS),
    "lifted": _with_reason("left the book ({reason})", citations.LIFTS),
}
