"""How a server sets up its process: the event loop, signals, open files and the garbage collector."""

import asyncio
import gc
import signal
from collections.abc import Callable
from contextlib import suppress

_OPEN_FILES = 65536


def new_loop() -> asyncio.AbstractEventLoop:
    try:
        import uvloop
    except ImportError:
        return asyncio.new_event_loop()
    return uvloop.new_event_loop()


def on_stop_signal(stop: Callable[[], object]) -> None:
    loop = asyncio.get_running_loop()
    for number in (signal.SIGINT, signal.SIGTERM):
        try:
            loop.add_signal_handler(number, stop)
        except NotImplementedError:  # Windows
            signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop))


def allow_many_connections() -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, _OPEN_FILES)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))


def collect_only_young_objects() -> None:
    """A full collection visits every order of the day, so it waits for midnight."""
    gc.freeze()
    gc.set_threshold(10_000, 2**30, 2**30)
    gc.enable()


def collect_everything() -> None:
    gc.unfreeze()
    gc.collect()
