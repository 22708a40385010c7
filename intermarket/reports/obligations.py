"""How far each STOC market maker has met its obligations (CBOE Rules 53.23 and 53.56)."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from intermarket.audit.market.listing import Listing
from intermarket.audit.sources import Recorded
from intermarket.audit.units import SECOND, day_of
from intermarket.reports.executions import DaysExecutions
from intermarket.reports.home_events import HomeEvent, at_home
from intermarket.reports.table import Cell, Rows, money, report

RESPONSES = 75  # percent, unless the symbol asks for more
VALUE_IN_APPOINTMENTS = 75


@dataclass
class Duty:
    """One maker's day in one symbol."""

    requests: int = 0
    credited: int = 0
    openings: int = 0
    opened: int = 0
    time: int = 0
    quoted: int = 0
    since: int = 0  # from when the next two have held
    obliged: bool = False
    two_sided: bool = False

    def count_to(self, now: int) -> None:
        self.time += (now - self.since) * self.obliged
        self.quoted += (now - self.since) * (self.obliged and self.two_sided)
        self.since = now


class Day:
    def __init__(self) -> None:
        self.duties: dict[Listing, dict[str, Duty]] = {}
        self.trades = DaysExecutions()
        self._changed: set[Listing] = set()
        self._now = 0

    def see(self, event: HomeEvent) -> None:
        if event.time != self._now or event.name in ("day", "end"):
            self._review()
            self._now = event.time
        self.trades.see(event)
        values, listing = event.values, event.listing
        if listing is None or listing.rulebook != "stoc":
            return
        self._changed.add(listing)
        duties = self.duties.setdefault(listing, defaultdict(Duty))
        if event.name == "rfq-response":
            duties[values["member"]].requests += 1
            duties[values["member"]].credited += values["status"] == "credited"
        elif event.name == "state" and values["state"] == "trading" and listing.dpm:
            duties[listing.dpm].openings += 1
            duties[listing.dpm].opened += _is_two_sided(listing, listing.dpm)

    def end(self, date: str) -> Rows:
        dealt: dict[str, Counter[str]] = defaultdict(Counter)
        stocks = {listing.symbol for listing in self.duties}
        for trade in self.trades.end_day():
            for party in (trade.buyer, trade.seller):
                if party and trade.id and trade.symbol in stocks and not party.customer:
                    dealt[party.member][trade.symbol] += trade.value
        for maker in sorted({maker for listing in self.duties for maker in listing.makers}):
            listings = sorted(
                (each for each in self.duties if maker in each.makers), key=lambda each: each.symbol
            )
            for listing in listings:
                yield from ([date, maker, listing.symbol, *row] for row in self._rows(listing, maker))
            inside, total = sum(dealt[maker][each.symbol] for each in listings), dealt[maker].total()
            verdict = _verdict(inside, total, VALUE_IN_APPOINTMENTS)
            yield [date, maker, "", "value", money(inside), money(total), *verdict]
        for listing, duties in self.duties.items():
            duties.clear()
            self._changed.add(listing)

    def _rows(self, listing: Listing, maker: str) -> Rows:
        duty = self.duties[listing][maker]
        duty.count_to(self._now)
        leads = maker == listing.dpm or maker in listing.declared.names("lmms")
        least = listing.declared.number("rfq-percent", RESPONSES)
        yield ["responses", duty.credited, duty.requests, *_verdict(duty.credited, duty.requests, least)]
        verdict = _verdict(duty.quoted, duty.time, 100 if leads else 0)
        yield ["quoting", _seconds(duty.quoted), _seconds(duty.time), *verdict]
        if leads:
            yield ["openings", duty.opened, duty.openings, *_verdict(duty.opened, duty.openings, 100)]

    def _review(self) -> None:
        """The last instant is over, so its quotes stand until the next."""
        while self._changed:
            listing = self._changed.pop()
            duties = self.duties[listing]
            for maker in {*duties, *listing.makers}:
                duty = duties[maker]
                duty.count_to(self._now)
                in_turn = maker == listing.dpm or maker not in listing.declared.names("lmms")
                duty.obliged = listing.trading and maker in listing.makers and in_turn
                duty.two_sided = _is_two_sided(listing, maker)


def _is_two_sided(listing: Listing, maker: str) -> bool:
    return all((side := listing.quotes.get((maker, buy))) and side.leaves for buy in (True, False))


def _seconds(time: int) -> Cell:
    return Decimal(time // 1_000_000).scaleb(-3) if time % SECOND else time // SECOND


def _verdict(done: int, due: int, least: int) -> list[Cell]:
    percent = done * 100 // due if due else 100
    return [percent, least, "met" if percent >= least else "missed"]


@report("date member symbol kind done due percent required status")
def obligations(events: Iterable[Recorded]) -> Rows:
    day = Day()
    for event in at_home(events):
        day.see(event)
        if event.name in ("day", "end"):
            yield from day.end(day_of(event.time - (event.name == "day")))
        if event.name == "end":
            day = Day()
