"""What a server does at midnight Eastern, once the market has rolled its own day."""

from exchange import eastern
from intermarket.scenario.stage import Player
from intermarket.server.live import Live
from intermarket.server.process import collect_everything


class DayRoll(Player):
    def __init__(self, live: Live, reset_sessions: bool) -> None:
        self._live = live
        self._reset_sessions = reset_sessions
        self._wait_for_midnight()

    def play(self) -> None:
        live = self._live
        self._wait_for_midnight()
        if self._reset_sessions:
            live.hub.reset_sessions()
        live.stage.orders.clear()
        collect_everything()

    def _wait_for_midnight(self) -> None:
        self.due = eastern.next_midnight(self._live.stage.now)
