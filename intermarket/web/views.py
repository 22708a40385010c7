"""What the API answers with. Prices are decimal strings, and null stands for none."""

from typing import Any

from msgspec import Struct


class View(Struct, rename="kebab"):
    pass


class Health(View):
    status: str
    version: str


class VenueView(View):
    venue: str
    link: str | None  # "up" or "down" for a venue in another process
    faults: list[str]
    self_help: bool


class MarketView(View):
    home: str
    time: str
    paused: bool
    speed: float
    symbols: int
    venues: list[VenueView]


class SymbolView(View):
    symbol: str
    rulebook: str
    state: str
    lot: int
    bid: str | None
    ask: str | None
    last: str | None
    close: str | None


class QuoteView(View):
    venue: str
    bid: str | None
    bid_qty: int
    ask: str | None
    ask_qty: int


class Nbbo(View):
    symbol: str
    bid: str | None
    bid_qty: int
    ask: str | None
    ask_qty: int
    quotes: list[QuoteView]


class LevelView(View):
    price: str
    qty: int


class BookView(View):
    symbol: str
    venue: str
    state: str
    bids: list[LevelView]
    asks: list[LevelView]


class SaleView(View):
    time: str
    venue: str
    qty: int
    price: str
    id: str | None = None
    exception: str | None = None
    status: str = "stands"


class TradeView(View):
    id: str
    time: str
    venue: str
    symbol: str
    buy: str
    sell: str
    qty: int
    price: str
    exception: str
    aggressor: str
    status: str


class OrderView(View):
    order: str
    venue: str
    member: str
    symbol: str
    side: str
    qty: int
    price: str | None
    options: list[str]
    status: str
    filled: int
    leaves: int
    away: int
    avg: str | None


class Step(View):
    time: str
    event: str
    text: str
    rule: str


class OrderStory(OrderView):
    story: list[Step]
    complete: bool


class Notice(View):
    time: str
    session: str | None
    summary: str
    text: str


class ConnectionView(View):
    session: str
    fix_version: str  # as the key of that name has it: 4.2, 4.4 or 5.0
    member: str
    venue: str
    logged_on: bool
    peer: str | None
    next_in: int
    next_out: int


class FieldView(View):
    tag: str
    name: str
    value: str
    meaning: str


class MessageView(View):
    time: str
    direction: str
    type: str
    name: str
    reject: str | None
    fields: list[FieldView]


class Conversation(ConnectionView):
    messages: list[MessageView]


Event = dict[str, Any]


class FailedExpect(View):
    line: int
    statement: str
    instead: str


class ScriptResult(View, omit_defaults=True):
    """With an `error`, the script stopped at `line`, and the rest tells what the lines before it did."""

    ok: bool
    failures: list[FailedExpect]
    notes: list[str]
    events: list[Event]
    last_event: int  # its number
    error: str = ""
    line: int = 0


class Problem(View, omit_defaults=True):
    error: str
    line: int = 0


class Refused(Exception):
    def __init__(self, status: int, error: str, line: int = 0) -> None:
        self.status = status
        self.problem = Problem(error, line)
