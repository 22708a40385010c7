"""Reads a recording, starts it, and resumes it after a restart.

Reading checks the files to their ends and leaves the rows in a spool, in time order. It touches no market, so
a server can read in a thread. A player then applies each row when the clock reaches it. The market's records
hold each replay's source, its files' digests and the count of rows played, and are stored in the same batch
as what those rows did. So after a restart the same files give the same rows, and none plays twice.
"""

from intermarket.errors import InputError
from intermarket.replay.files import digest
from intermarket.replay.lobster.book import forget_orders
from intermarket.replay.lobster.player import LobsterPlayer, clear_book
from intermarket.replay.lobster.reader import read_lobster
from intermarket.replay.player import PLAYED, REPLAYS, RecordingPlayer, forget
from intermarket.replay.progress import show_progress
from intermarket.replay.recording import Recording, Source
from intermarket.replay.taq.player import TaqPlayer
from intermarket.replay.taq.recording import read_taq
from intermarket.scenario.stage import Stage


def read(source: Source) -> Recording:
    return read_lobster(source) if source.symbol else read_taq(source)


def start(stage: Stage, recording: Recording) -> None:
    source, records = recording.source, stage.market.ledger.records
    stage.note("info", recording.summary)
    for flaw in recording.flaws:
        stage.note("warning", str(flaw))
    if source.symbol:
        clear_book(stage, source.symbol)
    key = str(max(map(int, records.section(REPLAYS)), default=0) + 1)
    records.put(REPLAYS, key, [source.dump(), recording.digests])
    _play(stage, recording, key)


def resume(stage: Stage) -> None:
    """Go on with each replay that had not ended. One whose files are not as they were ends with a warning."""
    records = stage.market.ledger.records
    for key in sorted(records.section(REPLAYS), key=int):
        kept, digests = records.section(REPLAYS)[key][:2]
        source = Source.load(kept)
        try:
            for path, earlier in zip(source.paths, digests, strict=True):
                if digest(path) != earlier:
                    raise InputError(path, 0, "the file has changed")
            recording = read(source)
        except InputError as error:
            stage.note("warning", f"a replay cannot resume, and ends where it was: {error}")
            forget(stage, key)
            forget_orders(records, source.symbol)
        else:
            played = records.section(PLAYED).get(key, 0)
            stage.note("info", f"resuming the replay of {source.paths[0]} after {played:,} rows")
            _play(stage, recording, key)


def suspend(stage: Stage) -> None:
    """Take the replays off the stage, as the end of the process would."""
    for player in list(stage.players):
        if isinstance(player, RecordingPlayer):
            stage.players.remove(player)
            player.close()


def _play(stage: Stage, recording: Recording, key: str) -> None:
    (LobsterPlayer if recording.source.symbol else TaqPlayer)(stage, recording, key).join()
    if stage.pace is not None:  # on a live market a recording goes on after the script's last line
        show_progress(stage, recording.spool.last_time)
