"""`intermarket ctl`."""

import json as jsonlib
import os
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any

import typer

from intermarket.control import Control, ScriptError, describe_failure
from intermarket.errors import InputError
from intermarket.terminal import printable, unreachable
from intermarket.textfile import read_text

_ONE_WORD = ("pause", "play")
_ROUTE_SECONDS = 0.5
_HELP = """Type statements of the scenario language, one a line. Ctrl-D or `quit` leaves.
  symbol ABC                          away EAST ABC 100@9.99 200@10.01
  buy B1 ALPHA 300 ABC 10.01          expect order B1 filled=200
  halt ABC    resume ABC    bust T1   fault EAST silent    pause    wait 10s    play"""


def ctl(
    statements: Annotated[
        list[str] | None,
        typer.Argument(metavar="STATEMENT", help="They run as one script. With none, this is a prompt."),
    ] = None,
    script: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Run the statements in this file.")
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="H", help="The server. Its token is $INTERMARKET_TOKEN.")
    ] = "127.0.0.1",
    http_port: Annotated[int, typer.Option(metavar="N", min=1, max=65535, help="Its HTTP port.")] = 8080,
    json: Annotated[bool, typer.Option("--json", help="Print the events as JSON lines.")] = False,
) -> None:
    """Run statements on a live market. Exit 1 if an `expect` fails, and 2 on an error."""
    if statements and script:
        raise InputError("--script", 0, "give statements or a file, not both")
    control = Control(host, http_port, os.environ.get("INTERMARKET_TOKEN", "").strip())
    try:
        if script:
            status = _run(control, read_text(script), script, json)
        elif statements:
            status = _run(control, _joined(statements), None, json)
        else:
            control.get("/market")  # to fail before the prompt, if the server cannot be reached
            status = max((_run(control, line, None, json) for line in _prompt()), default=0)
            status = 0 if sys.stdin.isatty() else status
    except BrokenPipeError:
        raise
    except (OSError, LookupError) as error:
        if isinstance(error, PermissionError) and "token" in str(error):
            error = PermissionError(f"{str(error).partition(':')[0]}: put it in INTERMARKET_TOKEN")
        raise unreachable("HTTP", host, http_port, error) from None
    raise typer.Exit(status)


def _joined(arguments: list[str]) -> str:
    """`ctl halt XYZ` needs no quotes."""
    words = all(len(each.split()) == 1 for each in arguments) and arguments[0].lower() not in _ONE_WORD
    return (" " if words else "\n").join(arguments)


def _prompt() -> Iterator[str]:
    terminal = sys.stdin.isatty()
    if terminal:
        with suppress(ImportError):
            import_module("readline")
        print(_HELP)
    while True:
        try:
            line = input("intermarket> " if terminal else "").strip("\ufeff \t\r")
        except EOFError:
            return
        except UnicodeError:
            raise InputError(
                "standard input", 0, "this is not UTF-8 text: give a file with --script"
            ) from None
        if line.lower() in ("quit", "exit"):
            return
        if line.lower() in ("help", "?"):
            print(_HELP)
        elif line:
            yield line


def _run(control: Control, text: str, file: Path | None, json: bool) -> int:
    """Returns the exit status."""
    try:
        result = control.run(text)
    except ScriptError as error:
        if error.partial is not None:
            _show(error.partial, [], file, json)
        if file:
            message = str(InputError(file, error.line, error.cause))
        else:
            message = str(error) if "\n" in text else error.cause
        print(printable(f"error: {message}"), file=sys.stderr)
        return 2
    _show(result, _answers(control, result), file, json)
    return 0 if result["ok"] else 1


def _show(result: dict[str, Any], later: list[dict[str, Any]], file: Path | None, json: bool) -> None:
    for event in result["events"] + later:
        if json:
            print(jsonlib.dumps(event))
        elif _is_news(event["event"]):
            print(printable(_in_words(event)))
    sys.stdout.flush()
    for note in result["notes"]:
        print(printable(f"note: {note}"), file=sys.stderr)
    for failure in result["failures"]:
        print(printable(f"failed: {describe_failure(failure, file)}"), file=sys.stderr)


def _answers(control: Control, result: dict[str, Any]) -> list[dict[str, Any]]:
    """What becomes of shares that are still away when the script ends, if they come back soon."""
    orders = {event["order"] for event in result["events"] if event["event"] == "routed"}
    events: list[dict[str, Any]] = []
    last, deadline = result["last-event"], time.monotonic() + _ROUTE_SECONDS
    while _routes_out(result["events"] + events) and time.monotonic() < deadline:
        time.sleep(0.01)
        for event in control.get(f"/events?after={last}"):
            last = event["number"]
            if not orders.isdisjoint(map(event.get, ("order", "buy", "sell"))):
                events.append(event)
    return events


def _routes_out(events: list[dict[str, Any]]) -> bool:
    sent = {event["route"] for event in events if event["event"] == "routed"}
    return bool(sent - {event["route"] for event in events if event["event"] in ("answered", "returned")})


def _is_news(name: str) -> bool:
    """Of the away venues, a person needs only what the feed shows."""
    return name in ("away-quote", "away-trade") or not name.startswith(("away-", "declared", "answered"))


def _in_words(event: dict[str, Any]) -> str:
    values = {key: value for key, value in event.items() if key not in ("number", "event", "time")}
    words = [f"{key}={_value(key, value)}" for key, value in values.items() if value != ""]
    return " ".join([f"{event['time'][11:26]}  {event['event']}", *words])


def _value(key: str, value: object) -> str:
    if value is None:
        return "market" if key == "price" else "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
    return repr(text) if " " in text or "\n" in text else text
