"""An instrument as a message names it: by its symbol, or an option series by its terms."""

import re
from typing import Final

from exchange.cboe.spec import StrategySpec
from exchange.hybrid.osi import find_by_terms, find_series
from exchange.hybrid.spec import SeriesSpec
from exchange.listing import Listing
from exchange.spec import SymbolSpec
from exchange.venue import Alias, Venue
from gateway.message import Fields
from gateway.trading.refusals import Refused
from gateway.trading.values import TagValues, price_text, read_price
from gateway.versions import FIX42, FIX44

NO_SYMBOL: Final = "[N/A]"
MAX_SYMBOL: Final = 64

# The Instrument fields that `read_instrument` looks at.
INSTRUMENT_TAGS: Final = (55, 65, 167, 200, 201, 202, 205, 461, 541)

_NOT_LISTED: Final = ("FUT", "FOR", "OOF", "FXSPOT")
_MATURITY: Final = re.compile(r"([0-9]{4})(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])?")
_PUT_OR_CALL: Final = {"0": "put", "1": "call"}
_CFI_CODES: Final = {"OP": "put", "OC": "call"}
_TERMS: Final = "its expiry (200 with any 205, or 541), put or call (201 or 461) and strike (202)"


class Instrument:
    """An option's terms may be partly given. Its `expiry` is a day, as 2006-10-21, or a month."""

    def __init__(
        self, symbol: str, option: bool = False, expiry: str = "", type: str = "", strike: int = 0
    ) -> None:
        self.symbol = symbol
        self.option = option
        self.expiry = expiry
        self.type = type
        self.strike = strike

    def find(self, home: Venue) -> Alias:
        """The listing that it names. A bare symbol that names none comes back as it is."""
        symbol = self.symbol
        if not self.option and symbol in home.listings:
            return (symbol, False)
        series = find_series(home, symbol)
        if not self.option:
            if series is not None:
                return (series.symbol, False)
            return (symbol, False) if " " in symbol else home.aliases.get(symbol, (symbol, False))
        if series is not None:
            if not self.fits(series.spec):
                raise Refused("unknown-symbol", f"{symbol} has other terms: send its symbol alone")
            return (series.symbol, False)
        if not (self.expiry and self.type and self.strike):
            raise Refused(
                "unknown-symbol", f"name a series by its OSI symbol, or by its underlying, {_TERMS}"
            )
        series = find_by_terms(home, symbol, self.expiry, self.type, self.strike)
        if series is None:
            name = f"{symbol} {self.expiry} {price_text(self.strike)} {self.type}"
            raise Refused("unknown-symbol", f"the {name} is not listed")
        return (series.symbol, False)

    def listing(self, home: Venue) -> Listing:
        """For what cannot be restated, as an order can, in the terms of a reversed strategy."""
        symbol, reverse = self.find(home)
        if reverse:
            raise Refused("unknown-symbol", f"{self.symbol} is the reverse of {symbol}: name that one")
        if symbol not in home.listings:
            raise Refused("unknown-symbol", f"{symbol} is not listed")
        return home.listings[symbol]

    def fits(self, spec: SymbolSpec) -> bool:
        """Whether this is a series with all the terms that are given."""
        return (
            isinstance(spec, SeriesSpec)
            and spec.expiry.startswith(self.expiry)
            and self.type in ("", spec.type)
            and self.strike in (0, spec.strike)
        )

    def fields(self, version: int) -> str:
        return f"55={self.symbol}\x01{self.terms(version)}"

    def text(self) -> str:
        """As part of the text of `Instructions`, which any version can read."""
        return "\x01" + self.fields(FIX44)[:-1]

    def terms(self, version: int) -> str:
        """The fields that follow Symbol, in the order that a repeating group needs."""
        if not self.option:
            return ""
        digits = self.expiry.replace("-", "")
        expiry = f"200={digits[:6]}\x01" if digits else ""
        if len(digits) > 6:
            expiry += f"205={int(digits[6:])}\x01" if version == FIX42 else f"541={digits}\x01"
        type = f"201={int(self.type == 'call')}\x01" if self.type else ""
        strike = f"202={price_text(self.strike)}\x01" if self.strike else ""
        code = f"461={self.cfi_code()}\x01" if self.type and version > FIX42 else ""
        return f"{code}167=OPT\x01{expiry}{type + strike if version <= FIX44 else strike + type}"

    def cfi_code(self) -> str:
        return f"O{self.type[:1].upper() or 'X'}XXXX"


def instrument_of(spec: SymbolSpec) -> Instrument:
    """A listing as we name it: by its symbol, and a series with its terms as well."""
    if isinstance(spec, SeriesSpec):
        return Instrument(spec.name, True, spec.expiry, spec.type, spec.strike)
    return Instrument(spec.name)


def underlying_of(spec: SymbolSpec) -> str:
    """Nothing, unless it is a series."""
    return spec.underlying if isinstance(spec, SeriesSpec) else ""


def security_type(spec: SymbolSpec) -> str:
    return "OPT" if isinstance(spec, SeriesSpec) else "MLEG" if isinstance(spec, StrategySpec) else "CS"


def instrument_fields(message: Fields) -> TagValues:
    return {tag: message.get(tag) for tag in INSTRUMENT_TAGS if message.get(tag)}


def named_in(message: Fields) -> Instrument:
    return read_instrument(instrument_fields(message))


def symbol_of(home: Venue, message: Fields) -> str:
    return named_in(message).find(home)[0]


def read_instrument(fields: TagValues) -> Instrument:
    """A suffix joins the symbol after a dot, so 55=BRK with 65=B is BRK.B."""
    symbol, kind, code = fields.get(55, ""), fields.get(167, ""), fields.get(461, "")[:2]
    if not symbol or len(symbol) > MAX_SYMBOL:
        raise Refused("unknown-symbol", f"Symbol (55) is required, and has at most {MAX_SYMBOL} characters")
    if kind in _NOT_LISTED:
        raise Refused("unknown-symbol", f"nothing of SecurityType {kind} is listed: only stocks and options")
    if 65 in fields:
        symbol = f"{symbol}.{fields[65][:MAX_SYMBOL]}"
    if not (kind == "OPT" or code in _CFI_CODES or 201 in fields or 202 in fields):
        return Instrument(symbol)
    types = {_PUT_OR_CALL.get(fields.get(201, ""), ""), _CFI_CODES.get(code, "")} - {""}
    if len(types) > 1:
        raise Refused("unknown-symbol", "PutOrCall (201) and CFICode (461) differ: send one of them")
    strike = read_price(fields.get(202, "0"), "StrikePrice (202)")
    return Instrument(symbol, True, _expiry(fields), types.pop() if types else "", strike)


def _expiry(fields: TagValues) -> str:
    month, day = fields.get(200, ""), fields.get(541, "")
    if 205 in fields and len(month) == 6:
        month += fields[205].lstrip("0").rjust(2, "0")
    if not (month or day):
        return ""
    match = _MATURITY.fullmatch(day or month)
    if match is None or not (day or month).startswith(month):
        raise Refused("unknown-symbol", "give one expiry: a month, as 200=203001, or a day, as 541=20300118")
    return f"{match[1]}-{match[2]}-{match[3]}" if match[3] else f"{match[1]}-{match[2]}"
