"""`intermarket send`."""

import asyncio
import os
import re
import ssl
from pathlib import Path
from typing import Annotated

import typer

from intermarket.client.client import Client
from intermarket.client.orders import order_fields
from intermarket.errors import InputError
from intermarket.terminal import printable, unreachable

_DONE = ("2", "4", "8", "C")  # OrdStatus: filled, cancelled, rejected, expired
_FIRST_ANSWER = 30  # seconds
_UNITS = {"us": 1e-6, "ms": 1e-3, "s": 1, "m": 60, "h": 3600}


def send(
    side: Annotated[str, typer.Argument(metavar="buy|sell", show_default=False)],
    qty: Annotated[int, typer.Argument(metavar="QTY")],
    symbol: Annotated[str, typer.Argument(metavar="SYMBOL")],
    price: Annotated[str, typer.Argument(metavar="PRICE", help="A number, or `market`.")],
    options: Annotated[
        list[str] | None,
        typer.Argument(metavar="OPTION", help="As in a script, such as ioc or display=100; or TAG=VALUE."),
    ] = None,
    member: Annotated[
        str, typer.Option(metavar="NAME", help="The SenderCompID. Its password is $INTERMARKET_PASSWORD.")
    ] = "DEMO",
    venue: Annotated[str, typer.Option(metavar="NAME", help="The TargetCompID.")] = "IMKT",
    id: Annotated[
        str, typer.Option(metavar="CLORDID", help="By default a new one.", show_default=False)
    ] = "",
    host: Annotated[str, typer.Option(metavar="H", help="The server.")] = "127.0.0.1",
    fix_port: Annotated[int, typer.Option(metavar="N", min=1, max=65535, help="Its FIX port.")] = 9878,
    fix_version: Annotated[str, typer.Option(metavar="4.2|4.4|5.0")] = "4.4",
    tls_ca: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Use TLS, and trust the certificates in this file.")
    ] = None,
    wait: Annotated[
        str, typer.Option(metavar="DURATION", help="How long to wait for an open order's next report.")
    ] = "1.5s",
    raw: Annotated[bool, typer.Option("--raw", help="Print the reports as FIX.")] = False,
) -> None:
    """Log on over FIX, send one order and print its reports. Exit 1 if it is rejected."""
    side, words, seconds = side.lower(), " ".join(options or []), _seconds(wait)
    try:
        if side not in ("buy", "sell"):
            raise ValueError(f"{side!r} is neither buy nor sell: write `send buy 100 XYZ 10.01`")
        order_fields(fix_version, side, qty, symbol, price, words)
        client = Client(
            member,
            host=host,
            port=fix_port,
            venue=venue,
            version=fix_version,
            password=os.environ.get("INTERMARKET_PASSWORD", ""),
            ssl=_trusting(tls_ca) if tls_ca else None,
        )

        async def trade() -> bool:
            async with client:
                enter = client.buy if side == "buy" else client.sell
                entered = await enter(qty, symbol, price, words, id=id)
                return await _follow(client, member, entered, seconds, raw)

        accepted = asyncio.run(trade())
    except BrokenPipeError:  # of standard output
        raise
    except OSError as error:
        raise unreachable("FIX", host, fix_port, error) from None
    except ValueError as error:
        raise InputError("send", 0, str(error)) from None
    if not accepted:
        raise typer.Exit(1)


def _seconds(text: str) -> float:
    """A bare number is seconds. The script's own reader would import the exchange."""
    found = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]{1,9})?)(us|ms|s|m|h|)", text.lower())
    if found is None:
        raise InputError("--wait", 0, f"{text[:40]!r} is not a duration, as in 500ms or 2s")
    return float(found[1]) * _UNITS[found[2] or "s"]


def _trusting(path: Path) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=path)
    except OSError as error:
        cause = "it holds no PEM certificate" if isinstance(error, ssl.SSLError) else str(error.strerror)
        raise InputError(path, 0, cause) from None


async def _follow(client: Client, member: str, id: str, wait: float, raw: bool) -> bool:
    """Whether the order was accepted."""
    leaves = ""
    while True:
        try:
            message = await client.receive(wait if leaves else _FIRST_ANSWER)
        except TimeoutError:
            if not leaves:
                raise ConnectionError(f"the order had no answer in {_FIRST_ANSWER} seconds") from None
            if not raw:
                print(printable(f"{'open':<9} {id}  {leaves} left; its ID in scripts is {member}/{id}"))
            return True
        print(printable(repr(message) if raw else str(message)), flush=True)
        if message.type in ("3", "j"):
            return False
        if message.type == "8" and message.get(11) == id:
            if message[39] in _DONE:
                return message[39] != "8"
            leaves = message[151]
