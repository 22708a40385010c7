"""What the auditor finds."""

from typing import Any, NamedTuple

from intermarket.audit.units import clock_time, day_of, iso_time

KINDS = (
    "trade-through", "exception", "self-help", "lock", "priority", "price", "limit", "shares", "iso-sweep",
    "terms", "not-open", "midpoint", "peg", "stop", "luld", "short-sale", "breaker", "opening",
    "flash", "odd-lot", "cross", "legs", "auction", "fee", "early-endings",
)  # fmt: skip


class Violation(NamedTuple):
    kind: str
    time: int
    party: str  # the venue or member at fault
    symbol: str
    orders: tuple[str, ...]
    text: str
    run: int  # which of several runs in a row, from 1

    def __str__(self) -> str:
        subject = f"{self.party} in {self.symbol}" if self.symbol else self.party
        return f"{day_of(self.time)} {clock_time(self.time)}  {self.kind}  {subject}: {self.text}"

    def as_json(self) -> dict[str, Any]:
        return self._asdict() | {"time": iso_time(self.time), "orders": list(self.orders)}
