"""What is measured in each run, by the name of its column."""

from typing import NamedTuple


class Measure(NamedTuple):
    label: str
    unit: str
    meaning: str
    plotted: bool = True


MEASURES = {
    "quoted_spread": Measure(
        "Quoted spread",
        "cents",
        "Best offer less best bid, weighted by time, while neither locked nor crossed.",
    ),
    "effective_spread": Measure(
        "Effective spread",
        "cents",
        "Twice the distance from the midpoint at arrival, for each share that a marketable order executed.",
    ),
    "price_improvement": Measure(
        "Price improvement",
        "cents a share",
        "How much better than the best quote at arrival those shares did. Below zero, they did worse.",
    ),
    "fill_rate": Measure("Fill rate", "%", "Shares executed, of those ordered."),
    "passive_fill_rate": Measure(
        "Passive fill rate", "%", "The same, for orders that were not marketable when they arrived."
    ),
    "passive_wait": Measure(
        "Passive wait", "s", "From arrival to execution, for each share of those orders."
    ),
    "share_routed": Measure("Share routed", "%", "Shares that executed at another venue, of all executed."),
    "trade_through_rate": Measure(
        "Trade-throughs",
        "% of trades",
        "Trades on any venue whose taker had a better quote at another, which no routed order was sweeping.",
    ),
    "trade_through_cost": Measure(
        "Trade-through cost",
        "cents per 100 shares",
        "What those takers paid over the better quotes, up to their sizes, per 100 shares of all volume.",
    ),
    "locked_or_crossed": Measure(
        "Locked or crossed", "% of time", "Time with the best bid at or above the best offer."
    ),
    "feed_locked_or_crossed": Measure(
        "Locked or crossed on the feed", "% of time", "The same, as the consolidated feed showed it."
    ),
    "depth": Measure("Depth", "shares", "Shares at the best bid or offer, a side, weighted by time."),
    "audit_trade_throughs": Measure(
        "Auditor: trade-throughs",
        "count",
        "Trades through a quotation on the consolidated feed with no Rule 611 exception.",
    ),
    "audit_other": Measure(
        "Auditor: all else", "count", "The auditor's findings of every other kind.", False
    ),
    "trades": Measure("Trades", "count", "Trades on all venues.", False),
    "final_value": Measure(
        "Final value",
        "dollars",
        "Where the fundamental value ended: the same for every setting of a seed.",
        False,
    ),
}
