"""The text of market data: a subscription's snapshots (W) and incremental refreshes (X)."""

from typing import Final

from gateway.session import Session
from gateway.trading.values import price_text, stamp

# MDEntryType (269).
BID: Final = "0"
OFFER: Final = "1"
TRADE: Final = "2"
# MDUpdateAction (279).
NEW: Final = "0"
CHANGE: Final = "1"
DELETE: Final = "2"

_PER_MESSAGE: Final = 200


class Entry:
    """One line of a snapshot or of an incremental refresh."""

    def __init__(
        self, action: str, kind: str, price: int, qty: int, market: str, time: int = 0, id: str = ""
    ) -> None:
        self.action = action
        self.kind = kind
        self.price = price
        self.qty = qty
        self.market = market
        self.time = time
        self.id = id

    def fields(self) -> str:
        text = f"270={price_text(self.price)}\x01"
        if self.action != DELETE or self.kind == TRADE:
            text += f"271={self.qty}\x01"
        if self.time:
            text += f"273={stamp(self.time)[9:]}\x01"
        return f"{text}275={self.market}\x01"


class Subscription:
    def __init__(
        self, session: Session, id: str, names: dict[str, str], depth: int, kinds: set[str], incremental: bool
    ) -> None:
        self.session = session
        self.id = id
        self.names = names  # for each symbol, the fields by which the request named it
        self.depth = depth
        self.kinds = kinds
        self.incremental = incremental

    def wanted(self, entries: list[Entry]) -> list[Entry]:
        return [entry for entry in entries if entry.kind in self.kinds]

    def send_snapshot(self, symbol: str, entries: list[Entry]) -> None:
        lines = [f"269={entry.kind}\x01{entry.fields()}" for entry in self.wanted(entries)]
        body = f"262={self.id}\x01{self.names[symbol]}268={len(lines)}\x01{''.join(lines)}"
        self.session.send_live("W", body)

    def send_increments(self, symbol: str, entries: list[Entry]) -> None:
        named = self.names[symbol]
        lines: list[str] = []
        for entry in self.wanted(entries):
            id = f"278={entry.id}\x01" if entry.id else ""
            lines.append(f"279={entry.action}\x01269={entry.kind}\x01{id}{named}{entry.fields()}")
        for start in range(0, len(lines), _PER_MESSAGE):
            part = lines[start : start + _PER_MESSAGE]
            self.session.send_live("X", f"262={self.id}\x01268={len(part)}\x01{''.join(part)}")
