"""A server's life: check what it was given, open the market, listen, and stop cleanly."""

import asyncio
import errno
import gc
import os
import sqlite3
import sys
from collections.abc import Awaitable
from contextlib import AsyncExitStack
from typing import Any, TypeVar

from intermarket import shipped
from intermarket.config import Config, load_config
from intermarket.errors import InputError
from intermarket.journal.database import FILE_NAME, JournalError, explain, explained
from intermarket.journal.journal import Journal
from intermarket.scenario.script import Script
from intermarket.server import access, process
from intermarket.server.banner import banner
from intermarket.server.live import Live
from intermarket.server.log import log, start_log
from intermarket.server.opening import ScriptFile, new_scope, open_market, parse_for_new_market
from intermarket.server.options import Options as Options
from intermarket.server.scripts import LoggedFailures, play_live
from intermarket.textfile import read_text
from intermarket.web.server import Web
from intermarket.web.settings import web_settings

T = TypeVar("T")


def serve(options: Options) -> int:
    """Returns the exit status."""
    path = shipped.config_folder() / "default.toml" if options.default_market else options.config
    config = Config() if path is None else load_config(path)
    script = ScriptFile(options.script, read_text(options.script)) if options.script else None
    _check(options, config, script)
    gc.disable()  # until the market is loaded
    start_log()
    process.allow_many_connections()
    with asyncio.Runner(loop_factory=process.new_loop) as runner:
        return runner.run(_serve(options, config, script))


def _check(options: Options, config: Config, script: ScriptFile | None) -> None:
    """Find bad input before the data directory is touched."""
    scope = new_scope(config)
    config.declarations(scope)
    with explained(options.data):
        is_new = options.data is None or options.fresh or not (options.data / FILE_NAME).exists()
    if script and is_new:
        parse_for_new_market(script, scope)
    if options.guarded:
        access.check_members_have_passwords(config, options.host)


async def _serve(options: Options, config: Config, file: ScriptFile | None) -> int:
    tls = access.tls_context(config)
    http = web_settings(config, options.host, options.guarded)
    async with AsyncExitStack() as stack:
        journal = None
        if options.data is not None:
            journal = Journal(options.data, fresh=options.fresh, **config.section("journal"))
            stack.callback(journal.close)
            if journal.directory is not None and journal.directory.moved_to is not None:
                log.info("earlier data moved aside", to=str(journal.directory.moved_to))
        live, script = open_market(config, file, journal, options)
        stack.callback(live.stage.close)
        stack.callback(live.hub.abort)
        process.on_stop_signal(live.stopping.set)
        _stop_on_storage_faults(live, options)
        fix_port = await _bound(live.hub.listen(options.host, options.fix_port, tls), "FIX", options)
        web = Web(live, http)
        stack.push_async_callback(web.close)
        http_port = await _bound(web.listen(options.http_port), "HTTP", options)
        process.collect_only_young_objects()
        live.start()
        invited = asyncio.Event()
        playing = asyncio.create_task(_play(live, script, invited))
        await asyncio.sleep(0)  # so that a script's first lines have played before anyone is invited
        if live.failure is None:
            print(banner(live, options, fix_port, http_port, tls is not None), flush=True)
            invited.set()
        await live.stopping.wait()
        playing.cancel()
        await asyncio.wait([playing])
        if live.failure is None:
            log.info("stopping")
            live.stop()
            await live.hub.close()
            live.commit()
            return 0
    if not isinstance(live.failure, InputError):
        raise live.failure
    print(f"error: trading has stopped: {live.failure}", file=sys.stderr)
    return 1 if isinstance(live.failure, JournalError) else 2


async def _play(live: Live, script: Script | None, invited: asyncio.Event) -> None:
    """Once clients are invited, an error in the script ends only the script."""
    if script is None:
        return
    try:
        failures = await play_live(live, script, LoggedFailures())
    except Exception as error:
        if invited.is_set() and isinstance(error, InputError) and live.failure is None:
            log.error("script stopped", error=str(error))
        else:
            live.fail(error)
    else:
        log.info("script finished", script=script.source, failed=len(failures))


async def _bound(listening: Awaitable[T], protocol: str, options: Options) -> T:
    try:
        return await listening
    except (OSError, UnicodeError) as error:
        port = options.fix_port if protocol == "FIX" else options.http_port
        number = getattr(error, "errno", None) or 0
        if number == errno.EADDRINUSE:
            cause = f"the port is already in use: give another with --{protocol.lower()}-port"
        else:
            cause = f"cannot listen there: {os.strerror(number) if number > 0 else error}"
        raise InputError(f"{protocol} on {options.host}:{port}", 0, cause) from None


def _stop_on_storage_faults(live: Live, options: Options) -> None:
    def on_exception(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
        error = context.get("exception")
        if isinstance(error, JournalError | sqlite3.Error):
            live.fail(error if isinstance(error, JournalError) else explain(options.data, error))
        elif live.failure is None:
            log.error(context["message"], exc_info=error)

    asyncio.get_running_loop().set_exception_handler(on_exception)
