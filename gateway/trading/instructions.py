"""All that an order says but its ID, size and price: read once, and shared by orders that say the same.

The fields that matter are joined into one text, which is the key to a cache of `Instructions`. So an order
like an earlier one costs a join and a look-up: its options, its refusal and the fields that its reports
repeat are all made already. The journal stores the text, and a drop copy reads it again in its own version.
"""

import sys
from typing import Final

from exchange.refusal import Refusal
from exchange.terms import PLAIN, Terms
from exchange.units import NO_PRICE
from gateway.message import Message, Shape
from gateway.trading.echoes import AS_DEFINED, CROSS_ID, ECHOED, WAY_BACK, order_echo, route_back
from gateway.trading.instruments import INSTRUMENT_TAGS, MAX_SYMBOL, NO_SYMBOL, Instrument, read_instrument
from gateway.trading.legs import Leg, legs_group, load_legs
from gateway.trading.options import OPTION_TAGS, read_options
from gateway.trading.refusals import Refused
from gateway.trading.values import TagValues, is_buy, read_price
from gateway.versions import FIX42, FIX44, FIX50

MAX_TEXT: Final = 1_000
_KEPT: Final = 50_000

# What we add to the text, after the member's own fields. No message can have these tags.
LISTED: Final = -1  # the symbol of the listing
REVERSED: Final = -2  # the member's strategy is the reverse of the listing
LEGS: Final = -3
QUOTED: Final = -4  # a side of a quote, or a response
LEG_OF: Final = -5  # for the reports of one leg

_MULTILEG: Final = 442
_TAGS: Final = frozenset((*OPTION_TAGS, *INSTRUMENT_TAGS, *ECHOED, *WAY_BACK, 100, 109, 526))
# What a report of a leg or of a quote repeats.
_CARRIED: Final = (1, 47, 109, 526, 528, *WAY_BACK)
# OrdType, with a limit price and without: a script may give an order a price that it did not have.
_TYPES: Final = {"3": ("4", "3"), "4": ("4", "3"), "P": ("P", "P")}


class Instructions:
    """`text` is the fields as they came, each after an SOH, and all that need be stored.

    `symbol`, `buy`, `terms` and `limit` are in the listing's terms, and what is echoed is in the member's.
    """

    def __init__(self, version: int, text: str) -> None:
        fields = _fields_of(text)
        self.text = text
        self.symbol = fields.get(55, NO_SYMBOL)[:MAX_SYMBOL]
        self.instrument = Instrument(self.symbol)
        self.multileg = _MULTILEG in fields
        self.cross = fields.get(54) == "8" and not self.multileg
        self.reversed = REVERSED in fields
        self.legs: list[Leg] = load_legs(fields[LEGS]) if LEGS in fields else []
        self.reports_legs = bool(self.legs) and fields.get(563) != "0"
        self.quoted = QUOTED in fields
        self.special = self.quoted or bool(self.legs)  # its reports are more than a plain order's
        side = fields.get(54, "")
        if self.multileg:
            side = AS_DEFINED.get(side, side)
        self.buy = is_buy(side) != self.reversed
        self.type = fields.get(40, "")
        self.needs_price = self.type in ("2", "4")
        self.takes_price = self.needs_price or self.type == "P"
        self.destination = fields.get(100, "")
        self.route = route_back(fields)
        self.terms = PLAIN
        self.refusal: Refusal | None = None
        try:
            if _too_long(text):
                raise Refused("over-limit", f"an order's instructions may take {MAX_TEXT:,} bytes at most")
            if 55 in fields or not self.multileg:
                self.instrument = read_instrument(fields)
            self.symbol = sys.intern(fields.get(LISTED, self.instrument.symbol))
            options = read_options(fields | {54: side})
            if self.reversed:
                options["reversed"] = True
            self.terms = Terms(options) if options else PLAIN
        except Refused as refused:
            self.refusal = refused.refusal
            fields = {tag: fields[tag][:MAX_SYMBOL] for tag in (1, 54, 55, CROSS_ID) if tag in fields}
        self.indirect = self.instrument.option or self.multileg or self.cross  # its Symbol is not enough
        echo = order_echo(version, fields, self.multileg) + self._instrument_echo(version, fields)
        priced, unpriced = _TYPES.get(self.type, ("2", "1"))
        self.priced_echo = f"{echo}40={priced}\x0144="
        self.unpriced_echo = echo if self.refusal or LEG_OF in fields else f"{echo}40={unpriced}\x01"

    def _instrument_echo(self, version: int, fields: TagValues) -> str:
        echo = self.instrument.terms(version)
        later = version > FIX42
        if LEG_OF in fields:
            return f"{echo}442=2\x01{legs_group(version, self.legs) if later else ''}"
        if not self.legs:
            return f"{echo}442=3\x01" if self.multileg else echo
        legs = f"167=MLEG\x01{legs_group(version, self.legs)}" if later else ""
        return f"48={self.symbol}\x0122=8\x01{legs}442=3\x01"

    def limit(self, price: str) -> int:
        """The limit that Price (44) gives an order of this type."""
        if not price:
            if self.needs_price:
                raise Refused("price", f"a limit order (40={self.type}) needs Price (44)")
            if self.terms.peg:
                raise Refused("not-eligible", "a pegged order (40=P) needs its limit in Price (44)")
            return NO_PRICE
        limit = read_price(price, "Price (44)")
        if self.takes_price:
            return -limit if self.reversed else limit
        if limit:
            raise Refused(
                "not-eligible", f"40={self.type} takes no Price (44): leave it out, or use 40=2 or 4"
            )
        return NO_PRICE


def _fields_of(text: str) -> TagValues:
    fields: TagValues = {}
    for field in text.split("\x01")[1:]:
        tag, _, value = field.partition("=")
        fields[int(tag)] = value
    return fields


def _too_long(text: str) -> bool:
    """What we have added, with tags below zero, does not count."""
    return len(text.partition("\x01-")[0]) > MAX_TEXT


def text_of(fields: TagValues) -> str:
    return "".join([f"\x01{tag}={value}" for tag, value in fields.items() if tag in _TAGS or tag == CROSS_ID])


def kept_text(text: str) -> str:
    """The part of an order's text that the reports of its legs repeat."""
    return text_of({tag: value for tag, value in _fields_of(text).items() if tag in _CARRIED})


def echoed_text(message: Message) -> str:
    """The part of a quote that the reports of its sides repeat."""
    return text_of({tag: message.get(tag)[:MAX_SYMBOL] for tag in (1, *WAY_BACK) if message.get(tag)})


_known: Final[dict[int, dict[str, Instructions]]] = {FIX42: {}, FIX44: {}, FIX50: {}}


def instructions_of(version: int, text: str) -> Instructions:
    known = _known[version]
    found = known.get(text)
    if found is None:
        if len(known) >= _KEPT:
            known.clear()
        found = Instructions(version, text)
        if not _too_long(text):
            known[text] = found
        else:
            found.text = f"\x0155={found.symbol}"  # the journal need not keep the rest
    return found


class _Layout:
    """Where the instructions lie in messages that have the same tags."""

    def __init__(self, shape: Shape) -> None:
        tags = [tag for tag in shape.places if tag in _TAGS]
        self.places = [shape.places[tag] for tag in tags]
        self.parts: list[str] = []  # a gap for a value after each tag
        for tag in tags:
            self.parts += [f"\x01{tag}=", ""]
        if shape.type in ("AB", "AC"):
            self.parts.append(f"\x01{_MULTILEG}=3")


def read_instructions(version: int, message: Message) -> Instructions:
    layout = message.shape.memo
    if not isinstance(layout, _Layout):
        layout = message.shape.memo = _Layout(message.shape)
    parts, values = layout.parts, message.values
    gap = 1
    for place in layout.places:
        parts[gap] = values[place]
        gap += 2
    return instructions_of(version, "".join(parts))
