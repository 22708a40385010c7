"""Each maker's statement of marketing fees."""

from collections import Counter
from collections.abc import Iterable

from intermarket.audit.sources import Recorded
from intermarket.audit.units import day_of
from intermarket.reports.table import Rows, money, report, when


@report("date time member kind trade symbol qty amount month_to_date")
def fees(events: Iterable[Recorded]) -> Rows:
    """A bust, or an adjustment to fewer contracts, is a line with a negative amount."""
    totals: Counter[tuple[str, str]] = Counter()
    for name, time, _, values in events:
        if name == "start":
            totals.clear()
        elif name == "fee":
            account = (values["member"], day_of(time)[:7])
            totals[account] += values["amount"]
            charge = [values[key] for key in ("member", "kind", "trade", "symbol", "qty")]
            yield [*when(time), *charge, money(values["amount"]), money(totals[account])]
