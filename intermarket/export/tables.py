"""The columns of each table."""

TABLES = {
    "orders": (
        "run", "time", "venue", "order", "member", "symbol", "side", "qty", "price", "options", "status",
        "filled", "leaves", "avg", "reason",
    ),
    "fills": ("run", "time", "venue", "order", "member", "symbol", "side", "qty", "price", "last_market"),
    "trades": (
        "run", "time", "venue", "id", "symbol", "buy", "sell", "qty", "price", "aggressor", "exception",
        "status",
    ),
    "quotes": ("run", "time", "venue", "symbol", "bid", "bid_qty", "ask", "ask_qty"),
}  # fmt: skip
PRICES = frozenset({"price", "avg", "bid", "ask"})
COUNTS = frozenset({"run", "qty", "filled", "leaves", "bid_qty", "ask_qty"})
