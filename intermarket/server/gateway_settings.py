"""The gateway's settings, from a configuration's [fix] and [limits]."""

from exchange.units import SECOND
from gateway.settings import FixSettings
from gateway.trading.settings import DeskSettings
from intermarket.config import Config

_SESSION_LIMITS = (
    "message_size",
    "connections",
    "sessions",
    "messages_per_second",
    "queued_messages",
    "queued_output",
)
_DESK_LIMITS = ("open_orders", "subscriptions")


def fix_settings(config: Config) -> FixSettings:
    fix, limits = config.section("fix"), config.section("limits")
    given = {f"max_{name}": limits[name] for name in _SESSION_LIMITS if name in limits}
    if "logon_time" in limits:
        given["logon_timeout"] = limits["logon_time"] / SECOND
    if "max_clock_skew" in fix:
        given["max_clock_skew"] = fix["max_clock_skew"] / SECOND
    if "message_log" in fix:
        given["log_folder"] = config.file(fix["message_log"])
    return FixSettings(
        reset_on_logon=fix.get("reset_on_logon", False),
        ignore_unknown_tags=fix.get("unknown_tags") == "ignore",
        **given,
    )


def desk_settings(config: Config, passwords_only: bool) -> DeskSettings:
    fix, limits = config.section("fix"), config.section("limits")
    given = {f"max_{name}": limits[name] for name in _DESK_LIMITS if name in limits}
    if "feed_comp_id" in fix:
        given["feed"] = fix["feed_comp_id"]
    return DeskSettings(listed_only=fix.get("members") == "listed", passwords_only=passwords_only, **given)
