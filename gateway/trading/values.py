"""Prices, quantities, sides and times as FIX writes them. The same few recur, so their text is kept."""

import re
from datetime import UTC, date, datetime, timedelta
from typing import Final

from exchange.units import MILLISECOND, SECOND, format_price, parse_price
from gateway.message import Fields
from gateway.trading.refusals import Refused

TagValues = dict[int, str]

_KEPT: Final = 50_000
_EPOCH: Final = datetime(1970, 1, 1, tzinfo=UTC)
_QTY: Final = re.compile(r"(-?)0*([0-9]{1,15})(?:\.0*)?")
_STAMP: Final = re.compile(r"(\d{4})(\d\d)(\d\d)-(\d\d):(\d\d):(\d\d)(?:\.(\d{1,12}))?", re.ASCII)

_price_texts: Final[dict[int, str]] = {}
_prices: Final[dict[str, int]] = {}
_quantities: Final[dict[str, int]] = {}


def tag_values(fields: Fields) -> TagValues:
    return {tag: fields.get(tag) for tag in fields.tags()}


def echo(message: Fields, tag: int) -> str:
    """The field as it came, or nothing."""
    value = message.get(tag)
    return f"{tag}={value}\x01" if value else ""


def is_buy(side: str) -> bool:
    """Of a Side (54): buy, buy minus, or a strategy as it is defined."""
    return side in ("1", "3", "B")


def side_text(buy: bool) -> str:
    return "1" if buy else "2"


def price_text(price: int) -> str:
    text = _price_texts.get(price)
    if text is None:
        if len(_price_texts) >= _KEPT:
            _price_texts.clear()
        text = _price_texts[price] = format_price(price)
    return text


def read_price(text: str, field: str) -> int:
    try:
        return _prices[text]
    except KeyError:
        pass
    try:
        price = parse_price(text)
    except ValueError as error:
        raise Refused("price", f"{field}: {error}") from None
    if len(_prices) >= _KEPT:
        _prices.clear()
    _prices[text] = price
    return price


def read_qty(text: str, field: str) -> int:
    try:
        return _quantities[text]
    except KeyError:
        pass
    match = _QTY.fullmatch(text) if len(text) <= 40 else None
    if match is None:
        found = f"is {text[:40]}" if text else "is missing"
        raise Refused("quantity", f"{field} {found}: give a whole number of shares, such as 100")
    if len(_quantities) >= _KEPT:
        _quantities.clear()
    qty = _quantities[text] = int(match[1] + match[2])
    return qty


def read_instant(text: str, field: str) -> int:
    match = _STAMP.fullmatch(text)
    try:
        if match is not None and 1970 < int(match[1]) < 2200:
            minute = datetime(
                int(match[1]), int(match[2]), int(match[3]), int(match[4]), int(match[5]), tzinfo=UTC
            )
            seconds = (minute - _EPOCH) // timedelta(seconds=1) + int(match[6])
            return seconds * SECOND + int((match[7] or "")[:9].ljust(9, "0"))
    except ValueError:
        pass
    raise Refused("not-eligible", f"{field} must be a UTC time before 2200, such as 20300131-21:00:00")


def read_date(text: str, field: str) -> date:
    try:
        if len(text) == 8 and 1970 < int(text[:4]) < 2200:
            return date(int(text[:4]), int(text[4:6]), int(text[6:]))
    except ValueError:
        pass
    raise Refused("not-eligible", f"{field} must be a date before 2200, such as 20300131")


class _Stamper:
    def __init__(self) -> None:
        self.since = 0
        self.text = "19700101-00:00:00.000"
        self.second = 0
        self.whole = "19700101-00:00:00."

    def move_to(self, time: int) -> None:
        second = time // SECOND
        if second != self.second:
            self.second = second
            self.whole = (_EPOCH + timedelta(seconds=second)).strftime("%Y%m%d-%H:%M:%S.")
        self.since = time - time % MILLISECOND
        self.text = self.whole + str(1000 + time % SECOND // MILLISECOND)[1:]


_stamper: Final = _Stamper()


def stamp(time: int) -> str:
    """A UTCTimestamp to the millisecond, which every version takes."""
    if not 0 <= time - _stamper.since < MILLISECOND:
        _stamper.move_to(time)
    return _stamper.text
