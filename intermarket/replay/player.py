"""Plays a recording's rows as they fall due, and keeps its place in the market's records."""

from itertools import islice

from intermarket.replay.recording import Recording
from intermarket.replay.spool import Row
from intermarket.scenario.stage import Player, Stage
from router.agenda import NEVER

# Sections of the records. A replay that has not ended has the same key in both.
REPLAYS = "replays"  # its source, and the digests of its files
PLAYED = "rows played"


class RecordingPlayer(Player):
    def __init__(self, stage: Stage, recording: Recording, key: str) -> None:
        """It goes on after the rows that the records have as played under `key`."""
        self.source = recording.source
        self._stage = stage
        self._spool = recording.spool
        self._key = key
        self._records = stage.market.ledger.records
        self._played: int = self._records.section(PLAYED).get(key, 0)
        self._rows = islice(recording.rows, self._played, None)

    def join(self) -> None:
        self._stage.players.append(self)
        self._read_on()

    def apply(self, row: Row) -> None:
        raise NotImplementedError

    def play(self) -> None:
        self.apply(self._row)
        self._played += 1
        if self._stage.journal is not None:
            self._records.put(PLAYED, self._key, self._played)
        self._read_on()

    def end(self) -> None:
        """For good: unlike `close`, this leaves nothing to resume."""
        self._stage.players.remove(self)
        forget(self._stage, self._key)
        self.close()

    def close(self) -> None:
        self.due = NEVER
        self._spool.close()

    def _read_on(self) -> None:
        self._row = row = next(self._rows, ())
        if row:
            self.due = row[0]
        else:
            self.end()


def forget(stage: Stage, key: str) -> None:
    for section in (REPLAYS, PLAYED):
        stage.market.ledger.records.put(section, key, None)
