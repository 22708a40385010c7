"""What a remote venue's ExecutionReport adds to the fills that we know."""

from typing import NamedTuple

from gateway.message import Message
from intermarket.fixlink.numbers import read_price, read_qty
from router.link import Route


class Fill(NamedTuple):
    qty: int
    price: int
    inferred: bool  # its own report has not come, so its price is worked out from the average


def is_status(report: Message) -> bool:
    """ExecType (150) says so from 4.4, and ExecTransType (20) in 4.2."""
    return report.get(150) == "I" or report.get(20) == "3"


def is_correction(report: Message) -> bool:
    return report.get(150) in ("G", "H") or report.get(20) in ("1", "2")


def last_qty(report: Message) -> int:
    return 0 if is_status(report) else read_qty(report.get(32))


def new_fills(report: Message, route: Route, value: int, repeated: bool) -> list[Fill]:
    """CumQty decides how much is new, so a lost, repeated or overtaken report does no harm.

    `value` is that of the route's fills so far, and `repeated` says that the ExecID has been seen.
    """
    filled, total, last = route.qty - route.leaves, read_qty(report.get(14)), last_qty(report)
    if not total and last:  # a venue that sends no CumQty
        total = filled if repeated else filled + last
    elif not total and report.get(39) == "2":
        total = route.qty
    if total <= filled:
        return []
    last = min(last, total - filled)
    average = read_price(report.get(6))
    price = read_price(report.get(31)) or average or route.price
    fills = [Fill(last, price, False)] if last else []
    if missed := total - filled - last:
        rest = average * total - value - last * price
        fills.insert(0, Fill(missed, (rest + missed // 2) // missed if average else route.price, True))
    return fills
