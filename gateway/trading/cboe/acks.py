"""The answers to quotes, their cancels and requests for quotes, in each version's dialect."""

from typing import Final

from exchange.refusal import Refusal
from gateway.codec import clean
from gateway.message import Fields, Message
from gateway.session import Session
from gateway.trading.instruments import NO_SYMBOL, Instrument, named_in
from gateway.trading.refusals import Refused, explanation, log_refusal
from gateway.trading.values import echo, price_text
from gateway.versions import FIX42, FIX50

# QuoteStatus (297). A cancel's is its QuoteCancelType.
ACCEPTED: Final = "0"
REJECTED: Final = "5"
QUERY: Final = "8"
NOT_FOUND: Final = "9"
CANCELLED: Final = "17"

# QuoteRejectReason (300 and 368), and QuoteRequestRejectReason (658). 4.2 has no "other".
_QUOTE_CODES: Final = {
    "unknown-symbol": 1, "not-open": 2, "over-limit": 3, "too-many": 3, "max-order-qty": 3,
    "max-order-value": 3, "too-late": 4, "stopped": 4, "unknown-quote": 5, "duplicate-id": 6,
    "crosses-quote": 7, "price": 8, "tick": 8, "price-collar": 8, "not-maker": 9, "logged-out": 9,
    "kill-switch": 9,
}  # fmt: skip
_REQUEST_CODES: Final = {
    "unknown-symbol": 1, "not-open": 2, "over-limit": 3, "too-many": 3, "logged-out": 6, "kill-switch": 6,
    "not-eligible": 8,
}  # fmt: skip
# QuoteResponseLevel (301).
_NEVER: Final = "0"
_ONLY_REFUSALS: Final = "1"
_MAX_EXPLAINED: Final = 10

Shown = tuple[bool, int, int]  # whether a side is the bid, its price and its size
Failure = tuple[Fields, Fields, Refusal]  # a quote set, one of its entries, and why that was refused


def accept(session: Session, message: Message, status: str, text: str = "") -> None:
    if message.get(301) not in (_NEVER, _ONLY_REFUSALS):
        _send(session, message, status, "", f"58={text}\x01" if text else "")


def refuse(session: Session, message: Message, refusal: Refusal) -> None:
    log_refusal(session, "quote rejected", message.get(117), refusal)
    if message.get(301) != _NEVER:
        _send(session, message, REJECTED, _code(session, 300, refusal), explanation(refusal))


def not_found(session: Session, message: Message) -> None:
    refusal = Refusal("unknown-quote", f"{session.member} has no such quote open")
    status = REJECTED if session.version == FIX42 else NOT_FOUND
    _send(session, message, status, _code(session, 300, refusal), explanation(refusal))


def answer_mass_quote(session: Session, message: Message, count: int, failures: list[Failure]) -> None:
    """It lists only the entries that were refused."""
    if not failures:
        accept(session, message, ACCEPTED)
        return
    texts = [f"{why.reason}: entry {entry.get(299)[:64]}: {why.text}" for _, entry, why in failures]
    more = f"; and {len(texts) - _MAX_EXPLAINED} more" if len(texts) > _MAX_EXPLAINED else ""
    text = clean("; ".join(texts[:_MAX_EXPLAINED]) + more)
    session.notice("quote rejected", f"{message.get(117)[:64]}: {text}")
    if message.get(301) == _NEVER:
        return
    sets: dict[str, list[str]] = {}
    for quote_set, entry, why in failures:
        line = f"299={entry.get(299)}\x01{_named(session, entry)}{_code(session, 368, why)}"
        sets.setdefault(quote_set.get(302), []).append(line)
    groups = "".join(f"302={id}\x01295={len(lines)}\x01{''.join(lines)}" for id, lines in sets.items())
    rest = f"58={text}\x01296={len(sets)}\x01{groups}"
    if len(failures) == count:
        _send(session, message, REJECTED, _code(session, 300, failures[0][2]), rest)
    else:
        _send(session, message, ACCEPTED, "", rest)


def refuse_request(session: Session, message: Message, entry: Fields, refusal: Refusal) -> None:
    log_refusal(session, "quote request rejected", message.get(131), refusal)
    if session.version == FIX42:
        _send(session, message, REJECTED, _code(session, 300, refusal), explanation(refusal))
        return
    code = _REQUEST_CODES.get(refusal.reason, 99)
    named = _named(session, entry) or f"55={NO_SYMBOL}\x01"
    head = f"{message.reverse_route()}{echo(message, 131)}658={code}\x01{explanation(refusal)}"
    session.send("AG", f"{head}146=1\x01{named}")


def send_status(session: Session, head: str, named: Instrument, sides: list[Shown], status: str) -> None:
    """A maker's quote as it stands. `head` has at least the QuoteID."""
    body = head + named.fields(session.version)
    for buy, price, size in sides:
        price_tag, size_tag = (132, 134) if buy else (133, 135)
        body += f"{price_tag}={price_text(price)}\x01{size_tag}={size}\x01"
    if session.version == FIX42:
        session.send("S", body)
    else:
        session.send("AI", f"{body}297={status}\x01")


def _send(session: Session, message: Message, status: str, code: str, rest: str) -> None:
    head = message.reverse_route() + echo(message, 131)
    if session.version == FIX42 or message.type in ("i", "R", "AG"):
        session.send("b", f"{head}{echo(message, 117)}297={status}\x01{code}{rest}")
        return
    named = _named(session, message) or f"55={NO_SYMBOL}\x01"
    quoted = "".join(echo(message, tag) for tag in (132, 133, 134, 135, 649, 1166))
    code = code if session.version == FIX50 else ""
    session.send(
        "AI", f"{head}117={message.get(117) or 'NONE'}\x01{named}{quoted}297={status}\x01{code}{rest}"
    )


def _named(session: Session, fields: Fields) -> str:
    try:
        return named_in(fields).fields(session.version)
    except Refused:
        return echo(fields, 55)


def _code(session: Session, tag: int, refusal: Refusal) -> str:
    code = _QUOTE_CODES.get(refusal.reason, 0 if session.version == FIX42 else 99)
    return f"{tag}={code}\x01" if code else ""
