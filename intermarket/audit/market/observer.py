"""What the follower shows events to."""

from intermarket.audit.market.events import Event
from intermarket.audit.market.state import Market


class Observer:
    """A method `on_NAME` is given each event of that name, with `_` for `-`."""

    cboe_only = False  # it is shown nothing until a symbol of another rulebook than `ise` is listed

    def __init__(self, market: Market) -> None:
        self.market = market

    def stray(self, event: Event) -> None:
        """The event names an order that is not open, so no `on_` method is given it."""

    def settle(self) -> None:
        """An action has had all its consequences."""

    def finish(self) -> None:
        """There are no more events."""
