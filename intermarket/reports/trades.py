"""The reports of trades (ISE Rule 2117). Only the dollar totals name a contra party."""

from collections import defaultdict
from collections.abc import Iterable

from intermarket.audit.market.orders import is_background
from intermarket.audit.sources import Recorded
from intermarket.audit.units import day_of
from intermarket.reports.executions import executions_by_day
from intermarket.reports.table import Rows, money, report, when


@report("date time member order side symbol qty price value venue trade status")
def clearing(events: Iterable[Recorded]) -> Rows:
    for executions in executions_by_day(events):
        for each in executions:
            terms = [*each.terms, each.venue, each.id, "adjusted" if each.adjusted else "stands"]
            for side, party in ("buy", each.buyer), ("sell", each.seller):
                if party and not is_background(party.member):
                    yield [*when(each.time), party.member, party.order, side, *terms]


@report("date time member buy sell symbol qty price value trade")
def self_trades(events: Iterable[Recorded]) -> Rows:
    for executions in executions_by_day(events):
        for each in executions:
            if each.buyer and each.seller and each.buyer.member == each.seller.member:
                orders = [each.buyer.order, each.seller.order]
                yield [*when(each.time), each.buyer.member, *orders, *each.terms, each.id]


@report("date member contra bought sold total")
def contra_totals(events: Iterable[Recorded]) -> Rows:
    for executions in executions_by_day(events):
        totals: dict[tuple[str, str], list[int]] = defaultdict(lambda: [0, 0])
        for each in executions:
            if each.buyer and each.seller:
                totals[each.buyer.member, each.seller.member][0] += each.value
                totals[each.seller.member, each.buyer.member][1] += each.value
        for (member, contra), (bought, sold) in sorted(totals.items()):
            if not is_background(member):
                yield [day_of(executions[0].time), member, contra, *map(money, (bought, sold, bought + sold))]
