"""The bodies of the application messages that we send to a remote venue."""

from time import time_ns

from exchange.order import Order
from exchange.units import format_price
from gateway.codec import clean
from gateway.trading.values import stamp
from gateway.versions import FIX42
from router.link import Route

# SubscriptionRequestType (263)
SUBSCRIBE = "1"
UNSUBSCRIBE = "2"

_BUY, _SELL, _SHORT, _SHORT_EXEMPT = "1", "2", "5", "6"


def new_order(route: Route, cl_ord_id: str, version: int) -> str:
    handling = "21=1\x01" if version == FIX42 else ""
    sweep = "18=f\x01" if route.iso else ""
    # FIX asks for LocateReqd on a short sale. The locate is the member's duty, and not the venue's.
    locate = "114=N\x01" if _side(route.order) in (_SHORT, _SHORT_EXEMPT) else ""
    return (
        f"11={cl_ord_id}\x01{handling}{sweep}{_symbol_and_side(route)}{locate}60={stamp(time_ns())}\x01"
        f"38={route.qty}\x0140=2\x0144={format_price(route.price)}\x0159=3\x01"
    )


def order_status(route: Route, cl_ord_id: str) -> str:
    return f"11={cl_ord_id}\x01{_symbol_and_side(route)}"


def cancel(route: Route, orig_cl_ord_id: str, cl_ord_id: str) -> str:
    return (
        f"41={orig_cl_ord_id}\x0111={cl_ord_id}\x01{_symbol_and_side(route)}60={stamp(time_ns())}\x01"
        f"38={route.qty}\x01"
    )


def market_data(id: str, kind: str, symbol: str, *, top_only: bool, incremental: bool, trades: bool) -> str:
    entry_types = "267=3\x01269=0\x01269=1\x01269=2" if trades else "267=2\x01269=0\x01269=1"
    return (
        f"262={id}\x01263={kind}\x01264={int(top_only)}\x01265={int(incremental)}\x01"
        f"{entry_types}\x01146=1\x0155={clean(symbol)}\x01"
    )


def _symbol_and_side(route: Route) -> str:
    return f"55={clean(route.order.symbol)}\x0154={_side(route.order)}\x01"


def _side(order: Order) -> str:
    if order.buy:
        return _BUY
    if order.terms.short:
        return _SHORT
    return _SHORT_EXEMPT if "short-exempt" in order.terms.options else _SELL
