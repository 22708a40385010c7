"""Which declarations a restarted market has, when its configuration has changed since they were stored."""

from typing import Any

from exchange.records import DECLARED
from intermarket.journal.loader import holder_named
from intermarket.journal.stored import SERVER, Stored
from intermarket.scenario.classes import series_of
from intermarket.scenario.stage import Stage
from intermarket.settings.keys import Keys
from intermarket.settings.link import without_link_keys
from intermarket.settings.market import symbol_spec
from router.market import Market

CONFIGURED = "configured"  # the section of the records for what the configuration declared at the last start
# A declaration of any other kind ends when it leaves the configuration. These may have orders.
LASTING = ("symbol", "class", "strategy", "venue")


def reconciled(stage: Stage, stored: Stored, configured: dict[str, Keys]) -> dict[str, Keys]:
    """The stored declarations, with the changes that the configuration has had since.

    Where a change cannot be made, `configured` is given the earlier keys, so that the next start tries again.
    """
    before: dict[str, Any] = stored.records.get(CONFIGURED, {})
    wanted: dict[str, Keys] = {}
    for label, keys in stored.records.get(DECLARED, {}).items():
        old, new = before.get(label, {}), configured.get(label)
        if new is None or new == old:
            if new is not None or label not in before:
                wanted[label] = keys
            elif label.startswith(LASTING):
                wanted[label] = without_link_keys(keys) if "address" in old else keys
            continue
        wanted[label] = {key: value for key, value in keys.items() if key not in old} | new
        if not _may_change(label, keys, wanted[label], stored):
            stage.note(
                "warning", f"{label} keeps its earlier keys: the new ones have no place for its open orders"
            )
            wanted[label] = configured[label] = keys
    if left := [label for label in before if label in wanted and label not in configured]:
        more = f" and {len(left) - 1:,} more" if left[1:] else ""
        stage.note("warning", f"no longer configured, but kept in the data until --fresh: {left[0]}{more}")
    wanted |= {label: keys for label, keys in configured.items() if label not in wanted}
    for name in _simulated_venues(stored) if stage.desk is not None else ():
        if "address" in wanted.get(label := f"venue {name}", {}):
            stage.note(
                "warning", f"{name} is still simulated: only --fresh puts a FIX link in place of its book"
            )
            wanted[label] = configured[label] = without_link_keys(wanted[label])
    return wanted


def _may_change(label: str, old: Keys, new: Keys, stored: Stored) -> bool:
    kind, name = label.split(" ", 1)
    try:
        if kind == "class":
            return set(series_of(name, old)) <= set(series_of(name, new))
        if kind == "strategy":
            return old.get("legs") == new.get("legs")
        return kind != "symbol" or _has_room(name, new, stored)
    except ValueError:  # the new keys contradict some that a script gave
        return False


def _simulated_venues(stored: Stored) -> list[str]:
    market = Market(stored.records[SERVER]["home"], stored.now)
    stored.connect_venues(market)
    return list(market.links)


def _has_room(symbol: str, keys: Keys, stored: Stored) -> bool:
    home = stored.records[SERVER]["home"]
    listing = Market(home, stored.now).list_symbol(symbol_spec(symbol, keys))
    return all(
        holder_named(listing, name) is not None
        for venue, of, name in stored.holders()
        if (venue, of) == (home, symbol)
    )
