"""Which symbols are listed, and what they are."""

from typing import Final

from exchange.cboe.spec import StrategySpec
from exchange.hybrid.osi import find_series
from exchange.refusal import Refusal
from exchange.spec import SymbolSpec
from exchange.venue import Venue
from gateway.message import Message
from gateway.session import Session
from gateway.trading.accounts import Account
from gateway.trading.cboe.resolving import strategy_of
from gateway.trading.instruments import (
    NO_SYMBOL,
    instrument_fields,
    instrument_of,
    read_instrument,
    security_type,
    underlying_of,
)
from gateway.trading.legs import legs_group, listed_legs, read_legs
from gateway.trading.refusals import Refused, explanation, log_refusal
from gateway.trading.values import echo
from gateway.versions import FIX42, FIX44

_PER_MESSAGE: Final = 100

_NO_MATCH: Final = Refusal("unknown-symbol", "no listed symbol matches")
_BAD_LIST: Final = Refusal("unsupported", "use 559=0 with 55, 559=1 with 167, or 559=4 for all, and no 263")
_BAD_DEFINITION: Final = Refusal(
    "unsupported", "use 321=0 for one symbol, 321=1 for a strategy by its legs, or 321=3 for all"
)


def security_list(home: Venue, session: Session, message: Message) -> None:
    head = _head(home, message)
    kind = message.get(559)
    supported = kind in ("0", "4") or (kind == "1" and bool(message.get(167)))
    if not supported or message.get(263) not in ("", "0"):
        session.send_live("y", f"{head}560=1\x01")  # it has no Text
        log_refusal(session, "security request rejected", message.get(320), _BAD_LIST)
        return
    symbols = sorted(home.listings) if kind == "4" else _matching(home, message)
    if not symbols:
        session.send_live("y", f"{head}560=2\x01393=0\x01")
    for start in range(0, len(symbols), _PER_MESSAGE):
        part = symbols[start : start + _PER_MESSAGE]
        last = "Y" if start + _PER_MESSAGE >= len(symbols) else "N"
        entries = "".join([_describe(session.version, home, symbol, "") for symbol in part])
        session.send_live(
            "y", f"{head}560=0\x01393={len(symbols)}\x01893={last}\x01146={len(part)}\x01{entries}"
        )


def security_definition(home: Venue, session: Session, message: Message) -> None:
    """One definition for each symbol: FIX 4.2 has no other way to list them."""
    kind = message.get(321)
    if kind in ("0", "1") and message.group(146 if session.version == FIX42 else 555):
        _define_strategy(home, session, message)
        return
    if kind not in ("0", "1", "3"):
        _refuse_definition(home, session, message, _BAD_DEFINITION, "5")
        return
    everything = kind == "3" and not (message.get(55) or message.get(167))
    symbols = sorted(home.listings) if everything else _matching(home, message)
    if not symbols:
        _refuse_definition(home, session, message, _NO_MATCH, "6")
    total = _total(session, len(symbols))
    answer = "4" if kind == "3" and session.version != FIX44 else "1"
    for symbol in symbols:
        body = _describe(session.version, home, symbol, "15=USD\x01")
        session.send_live("d", f"{_head(home, message)}323={answer}\x01{total}{body}")


def _define_strategy(home: Venue, session: Session, message: Message) -> None:
    """The answer has the legs as they are listed, and 323=2 if those are the reverse of what was asked."""
    account = session.context
    trades = isinstance(account, Account) and account.venue is home and not account.member.read_only
    try:
        symbol, reverse = strategy_of(home, read_legs(home, session.version, message), may_list=trades)
    except Refused as refused:
        _refuse_definition(home, session, message, refused.refusal, "5")
        return
    text = "58=it is listed as the reverse: take the other side, at the opposite price\x01" if reverse else ""
    body = _describe(session.version, home, symbol, f"15=USD\x01{text}")
    session.send_live("d", f"{_head(home, message)}323={2 if reverse else 1}\x01{_total(session, 1)}{body}")


def _refuse_definition(home: Venue, session: Session, message: Message, refusal: Refusal, code: str) -> None:
    session.send_live("d", f"{_head(home, message)}323={code}\x01{_total(session, 0)}{explanation(refusal)}")
    log_refusal(session, "security request rejected", message.get(320), refusal)


def _total(session: Session, count: int) -> str:
    """Only 4.2's definitions have TotalNumSecurities."""
    return f"393={count}\x01" if session.version == FIX42 else ""


def _head(home: Venue, message: Message) -> str:
    return f"{echo(message, 320)}322={home.ledger.next_number()}\x01"


def _describe(version: int, home: Venue, symbol: str, more: str) -> str:
    spec = home.listings[symbol].spec
    text = instrument_of(spec).fields(version)
    if isinstance(spec, StrategySpec) and version > FIX42:
        text += "167=MLEG\x01"
    if underlying_of(spec):
        text += f"{146 if version == FIX42 else 711}=1\x01311={underlying_of(spec)}\x01"
    text += more + legs_group(version, listed_legs(home, symbol, False))
    # 4.4 is the one version that has RoundLot outside a nest of groups.
    return f"{text}561={spec.lot}\x01" if version == FIX44 else text


def _matching(home: Venue, message: Message) -> list[str]:
    """One symbol, or all of a type, or the series of an underlying that have the terms given."""
    fields = instrument_fields(message)
    fields.setdefault(55, NO_SYMBOL)
    try:
        named = read_instrument(fields)
        if named.option and find_series(home, named.symbol) is None:
            return [
                spec.name
                for spec in _specs(home)
                if named.fits(spec) and named.symbol in (NO_SYMBOL, underlying_of(spec))
            ]
        if named.symbol == NO_SYMBOL:
            return [spec.name for spec in _specs(home) if security_type(spec) == message.get(167)]
        symbol = named.find(home)[0]
    except Refused:
        return []
    return [symbol] if symbol in home.listings else []


def _specs(home: Venue) -> list[SymbolSpec]:
    return [home.listings[symbol].spec for symbol in sorted(home.listings)]
