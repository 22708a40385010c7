"""The legs of a strategy as one member sees them: in its own order and orientation, by its own names."""

import json
from typing import Final

from exchange.cboe.spec import StrategySpec
from exchange.strategy.catalogue import MAX_LEGS, Legs
from exchange.venue import Venue
from gateway.message import Fields
from gateway.trading.instruments import MAX_SYMBOL, Instrument, instrument_of, read_instrument
from gateway.trading.refusals import Refused
from gateway.trading.values import price_text, read_qty, side_text
from gateway.versions import FIX42, FIX50

# The fields of a leg, each with the Instrument field that says the same. 4.2 has legs in a definition only.
_LEG_TAGS: Final = {600: 55, 601: 65, 608: 461, 609: 167, 610: 200, 611: 541, 612: 202, 1358: 201}
_LEG_TAGS_42: Final = {311: 55, 312: 65, 310: 167, 313: 200, 314: 205, 315: 201, 316: 202}
_UNSUPPORTED: Final = {566: "LegPrice", 587: "LegSettlType", 588: "LegSettlDate", 1384: "LegExecInst"}


class Leg:
    """A buyer of the strategy sells a leg whose ratio is negative."""

    def __init__(self, ratio: int, symbol: str, named: Instrument, ref: str) -> None:
        self.ratio = ratio
        self.symbol = symbol  # as it is listed
        self.named = named
        self.ref = ref

    def fields(self, version: int) -> str:
        named, digits = self.named, self.named.expiry.replace("-", "")
        side = side_text(self.ratio > 0)
        call = int(named.type == "call") if named.type else ""
        kind, strike = "OPT" if named.option else "", price_text(named.strike) if named.strike else ""
        fields: list[tuple[int, object]]
        if version == FIX42:
            fields = [(311, named.symbol), (310, kind), (313, digits[:6]), (314, digits[6:].lstrip("0"))]
            fields += [(315, call), (316, strike), (319, abs(self.ratio)), (54, side)]
        else:
            fields = [(600, named.symbol), (608, named.cfi_code() if named.type else ""), (609, kind)]
            fields += [(610, digits[:6]), (611, digits if digits[6:] else ""), (612, strike)]
            fields += [(623, abs(self.ratio)), (624, side), (1358, call if version == FIX50 else "")]
            fields.append((654, self.ref))
        return "".join([f"{tag}={value}\x01" for tag, value in fields if value != ""])


def legs_group(version: int, legs: list[Leg]) -> str:
    count = f"{146 if version == FIX42 else 555}={len(legs)}\x01" if legs else ""
    return count + "".join([leg.fields(version) for leg in legs])


def ratios(legs: list[Leg]) -> Legs:
    return tuple([(leg.ratio, leg.symbol) for leg in legs])


def listed_legs(home: Venue, symbol: str, reverse: bool) -> list[Leg]:
    """There are none unless the symbol is a strategy's."""
    listing = home.listings.get(symbol)
    spec = None if listing is None else listing.spec
    if not isinstance(spec, StrategySpec):
        return []
    return [
        Leg(-ratio if reverse else ratio, leg, instrument_of(home.listings[leg].spec), "")
        for ratio, leg in spec.legs
    ]


def read_legs(home: Venue, version: int, message: Fields) -> list[Leg]:
    entries = message.group(146 if version == FIX42 else 555)
    if len(entries) > MAX_LEGS:
        raise Refused(
            "not-eligible", f"a strategy has from 2 to {MAX_LEGS} legs, and this has {len(entries)}"
        )
    legs: list[Leg] = []
    for entry in entries:
        try:
            legs.append(_read_leg(home, version, entry))
        except Refused as refused:
            raise Refused(refused.refusal.reason, f"leg {len(legs) + 1}: {refused.refusal.text}") from None
    return legs


def _read_leg(home: Venue, version: int, entry: Fields) -> Leg:
    tags, ratio_tag, side_tag = (_LEG_TAGS_42, 319, 54) if version == FIX42 else (_LEG_TAGS, 623, 624)
    for tag, name in _UNSUPPORTED.items():
        if entry.get(tag):
            raise Refused("unsupported", f"{name} ({tag}) is not supported: leave it out")
    side = entry.get(side_tag)
    if side not in ("1", "2"):
        raise Refused("not-eligible", f"its side ({side_tag}) must be 1 (buy) or 2 (sell)")
    ratio = read_qty(entry.get(ratio_tag) or "1", f"its ratio ({ratio_tag})")
    if ratio < 0:
        raise Refused("quantity", f"its ratio ({ratio_tag}) must be above zero: {side_tag}=2 sells a leg")
    if len(entry.get(654)) > MAX_SYMBOL:
        raise Refused("over-limit", f"LegRefID (654) may have {MAX_SYMBOL} characters at most")
    named = read_instrument({plain: entry.get(tag) for tag, plain in tags.items() if entry.get(tag)})
    return Leg(ratio if side == "1" else -ratio, named.find(home)[0], named, entry.get(654))


def dump_legs(legs: list[Leg]) -> str:
    rows = []
    for leg in legs:
        named = leg.named
        rows.append(
            (
                leg.ratio,
                leg.symbol,
                leg.ref,
                named.symbol,
                named.option,
                named.expiry,
                named.type,
                named.strike,
            )
        )
    return json.dumps(rows, separators=(",", ":"))


def load_legs(text: str) -> list[Leg]:
    return [
        Leg(row[0], row[1], Instrument(row[3], row[4], row[5], row[6], row[7]), row[2])
        for row in json.loads(text)
    ]
