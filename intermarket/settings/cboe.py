"""The keys of the CBOE rulebooks, and the configurations that the filings forbid."""

from exchange.cboe.scheme import OVERLAYS
from exchange.cboe.spec import CboeSpec
from exchange.spec import UNSET
from exchange.stoc.spec import StocSpec
from exchange.units import MINUTE, SECOND
from intermarket.settings import values
from intermarket.settings.keys import BadKey, KeyTable
from router.calendar import hours_of


def _overlays(text: str) -> tuple[str, ...]:
    return () if text.lower() == "none" else values.list_of(values.one_of(*OVERLAYS))(text)


CBOE_KEYS: KeyTable = {
    "allocation": values.one_of("price-time", "pro-rata"),
    "overlays": _overlays,
    "entitlement": values.percent,
    "dpm": values.optional_name,
    "makers": values.list_of(values.optional_name),
    "lmms": values.list_of(values.optional_name),
    "lmm-turn": values.duration,
    "opening-period": values.duration,
}
STOC_KEYS: KeyTable = {
    **CBOE_KEYS,
    "flash": values.duration,
    "dpm-action": values.one_of("route", "step-up", "manual"),
    "rfq-time": values.duration,
    "rfq-size": values.count,
    "rfq-percent": values.percent,
    "end-of-day": values.time_of_day,
}


def check_cboe(spec: CboeSpec) -> None:
    overlays = spec.overlays
    if len(set(overlays)) < len(overlays):
        raise BadKey("overlays", "overlays: each may be named once")
    if "entitlement" in overlays:
        implied = spec.allocation != "price-time" and "customer" not in overlays
        if not implied and "customer" not in overlays[: overlays.index("entitlement")]:
            raise BadKey(
                "overlays",
                "overlays: customer must come before entitlement, because public customers rank ahead of "
                "the DPM's participation right (CBOE Rule 52.1(b)(3)(C))",
            )
    if spec.dpm and spec.lmms:
        raise BadKey("lmms", "lmms: LMMs are appointed only where there is no DPM (CBOE Rule 53.51)")
    if len(set(spec.lmms)) < len(spec.lmms):
        raise BadKey("lmms", "lmms: each may be named once")
    if 0 < spec.lmm_turn < MINUTE:
        raise BadKey("lmm-turn", "lmm-turn: a turn lasts at least 1m")


def check_stoc(spec: StocSpec) -> None:
    check_cboe(spec)
    if spec.entitlement > 40:
        raise BadKey("entitlement", "entitlement: the DPM's right is at most 40% (CBOE Rule 52.1(b)(3))")
    if spec.flash > 3 * SECOND:
        raise BadKey("flash", "flash: an order is shown for at most 3s (CBOE Rules 52.6 and 52.7)")
    if spec.dpm_action != "route" and not (spec.dpm or spec.lmms):
        raise BadKey(
            "dpm-action", f"dpm-action={spec.dpm_action} needs a dpm or lmms (CBOE Rule 53.56(b)(6))"
        )
    if spec.rfq_percent < 75:
        raise BadKey("rfq-percent", "rfq-percent: makers must answer at least 75% (CBOE Rule 53.23(b))")
    if spec.end_of_day != UNSET and spec.end_of_day < hours_of(spec)[1]:
        raise BadKey("end-of-day", "end-of-day: the day cannot end before the close (CBOE Rule 51.6)")
