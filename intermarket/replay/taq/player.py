"""Plays a TAQ recording on the away venues."""

from intermarket.replay.player import RecordingPlayer
from intermarket.replay.recording import Recording
from intermarket.replay.spool import Row
from intermarket.replay.taq.codes import PARTICIPANTS
from intermarket.scenario.stage import Stage

_TRADE_WIDTH = 5


class TaqPlayer(RecordingPlayer):
    def __init__(self, stage: Stage, recording: Recording, key: str) -> None:
        super().__init__(stage, recording, key)
        self._market = stage.market
        for venue in sorted(filter(self._is_replaced, set(PARTICIPANTS.values()))):
            what = "the home venue" if venue == stage.market.home.name else "reached over FIX"
            stage.note("warning", f"{venue} is {what}, so its recorded rows are skipped")

    def apply(self, row: Row) -> None:
        venue = row[1]
        if venue not in self._market.links and self._is_replaced(venue):
            return
        away = self._market.link(venue).away
        if len(row) == _TRADE_WIDTH:
            away.print_trade(*row[2:])
        else:
            away.quote(*row[2:])

    def _is_replaced(self, venue: str) -> bool:
        """The home venue, or one that is reached over FIX, stands in for the real one whose MIC it has."""
        market = self._market
        return venue == market.home.name or (venue in market.facility.links and venue not in market.links)
