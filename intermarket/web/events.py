"""Events as the API gives them: numbered, by the page or as a stream."""

import asyncio
from collections.abc import AsyncIterator
from time import monotonic

import msgspec

from intermarket.scenario.records import as_json, record
from intermarket.server.live import Live
from intermarket.web.api import Api
from intermarket.web.views import Event, Refused

_BATCH = 500
_PAUSE = 0.05  # seconds
_KEEP_ALIVE = 15  # seconds


def event_page(live: Live, after: int, limit: int) -> list[Event]:
    """Oldest first. Those that are no longer kept are passed over."""
    first, rows = live.recent.page(after, limit)
    home = live.stage.market.home.name
    return [{"number": number, **as_json(record(row, home))} for number, row in enumerate(rows, first)]


async def event_stream(api: Api, live: Live, after: int) -> AsyncIterator[bytes]:
    """A reader that falls behind loses events, and is told so: the market never waits."""
    yield b": connected\n\n"
    spoke = monotonic()
    while not live.stopping.is_set():
        if after == live.recent.count:
            if monotonic() - spoke > _KEEP_ALIVE:
                yield b":\n\n"
                spoke = monotonic()
            await asyncio.sleep(_PAUSE)
            continue
        try:
            async with api.reading():
                events = event_page(live, after, _BATCH)
                text = _server_sent(events, after)
        except Refused:  # the server is stopping
            return
        after = events[-1]["number"]
        yield text
        await asyncio.sleep(0 if len(events) == _BATCH else _PAUSE)


def _server_sent(events: list[Event], after: int) -> bytes:
    lost = events[0]["number"] - after - 1
    parts = [b"event: lost\ndata: %d\n\n" % lost] if lost else []
    parts += [b"id: %d\ndata: %b\n\n" % (event["number"], msgspec.json.encode(event)) for event in events]
    return b"".join(parts)
