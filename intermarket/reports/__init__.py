"""End-of-day reports, made from a market's recorded events."""

from intermarket.reports.early_endings import early_endings
from intermarket.reports.fees import fees
from intermarket.reports.obligations import obligations
from intermarket.reports.routing import routed_orders, self_help_notices
from intermarket.reports.table import Report
from intermarket.reports.trades import clearing, contra_totals, self_trades

REPORTS: dict[str, Report] = {
    "clearing": clearing,
    "self-trades": self_trades,
    "contra-totals": contra_totals,
    "routing": routed_orders,
    "self-help": self_help_notices,
    "obligations": obligations,
    "fees": fees,
    "early-endings": early_endings,
}
