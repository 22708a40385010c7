"""An away venue's declaration: it is simulated, unless it has an address and the market is live."""

from dataclasses import replace

from intermarket.scenario.scope import Scope
from intermarket.scenario.stage import Stage
from intermarket.scenario.statement import Action
from intermarket.settings.keys import BadKey, Keys, refuse_unknown
from intermarket.settings.link import LINK_KEYS, LinkSpec, link_spec, only_link_keys, without_link_keys
from intermarket.settings.market import VENUE_KEYS, venue_spec


def away_venue(name: str, keys: Keys, scope: Scope) -> Action:
    refuse_unknown(keys, VENUE_KEYS, LINK_KEYS)
    spec = venue_spec(name, without_link_keys(keys))
    served = scope.live and (scope.stage is None or scope.stage.desk is not None)
    link = link_spec(name, keys, scope.home, scope.folder, served)
    if link is not None and served:
        earlier = only_link_keys(scope.declared.get(f"venue {name}", {}))
        if earlier and earlier != only_link_keys(keys):
            raise ValueError(f"{name} is linked already, with other keys")
        _refuse_shared_session(link, scope)

    def declare(stage: Stage) -> None:
        if link is not None and stage.desk is not None:
            from intermarket.fixlink.link import connect

            connect(stage, spec if "broker" in keys else replace(spec, broker=link.sender), link)
            return
        if link is not None:
            stage.note("info", f"{name} is simulated: only `serve` connects to {link.address}")
        stage.market.connect(spec)

    return declare


def _refuse_shared_session(link: LinkSpec, scope: Scope) -> None:
    for label, keys in scope.declared.items():
        kind, name = label.split(" ", 1)
        other = link_spec(name, keys, scope.home, None, False) if kind == "venue" else None
        if other is None or name == link.venue:
            continue
        if (other.version, other.sender, other.target) == (link.version, link.sender, link.target):
            raise BadKey(
                "target-comp-id",
                f"{name} has the session from {link.sender} to {link.target}: give another sender-comp-id",
            )
