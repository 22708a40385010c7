"""The client that programs use."""

import asyncio
import secrets
from collections.abc import Iterable, Mapping
from itertools import count
from ssl import SSLContext
from typing import NamedTuple, Self

from intermarket.client.message import Message
from intermarket.client.orders import Fields, Price, decimal_text, order_fields
from intermarket.client.session import BEGIN_STRINGS, Session, stamp

_CANCELLED, _REPLACED = "4", "5"  # ExecType


class _Change(NamedTuple):
    """A replace or a cancel that awaits its answer."""

    id: str  # the order's first ClOrdID
    msg_type: str
    fields: Fields
    seq: int


class Client:
    """One FIX session, logged on inside `async with`. Each logon starts the sequence numbers from 1."""

    def __init__(
        self,
        member: str = "DEMO",
        *,
        host: str = "127.0.0.1",
        port: int = 9878,
        venue: str = "IMKT",
        version: str = "4.4",
        password: str = "",
        ssl: SSLContext | None = None,
    ) -> None:
        if version not in BEGIN_STRINGS:
            raise ValueError(f"the FIX version is one of {', '.join(BEGIN_STRINGS)}, not {version!r}")
        self._session = Session(member, venue, version, password)
        self._host, self._port, self._ssl = host, port, ssl
        self._version = version
        # Open orders outlast a logon, so each client has ClOrdIDs of its own.
        prefix = secrets.token_hex(3)
        self._ids = (f"{prefix}-{number}" for number in count(1))
        # By first ClOrdID, each order as it stands. Its 11 is its latest.
        self._orders: dict[str, Fields] = {}
        self._changes: dict[str, _Change] = {}  # by their own ClOrdIDs, oldest first

    async def __aenter__(self) -> Self:
        await self._session.open(self._host, self._port, self._ssl)
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._session.close()

    async def buy(
        self, qty: int, symbol: str, price: Price = None, options: str = "", *, id: str = ""
    ) -> str:
        """With no price it is a market order. `options` are a script's words. Returns the ClOrdID."""
        return await self._enter(order_fields(self._version, "buy", qty, symbol, price, options), id)

    async def sell(
        self, qty: int, symbol: str, price: Price = None, options: str = "", *, id: str = ""
    ) -> str:
        return await self._enter(order_fields(self._version, "sell", qty, symbol, price, options), id)

    async def cancel(self, id: str) -> None:
        """`id` is what `buy` or `sell` returned, here and in `replace`."""
        order = self._order(id)
        await self._change("F", id, {tag: order[tag] for tag in (55, 54, 38)})

    async def replace(self, id: str, qty: int | None = None, price: Price = None) -> None:
        """`qty` is the new total, fills included."""
        fields = dict(self._order(id))
        if qty is not None:
            fields[38] = decimal_text("qty", qty)
        if price is not None:
            fields[44] = decimal_text("price", price)
        await self._change("G", id, fields)

    async def send(self, msg_type: str, fields: Mapping[int, object] | Iterable[tuple[int, object]]) -> None:
        """Any message, by its body. Give pairs where a tag repeats."""
        self._session.write(msg_type, fields.items() if isinstance(fields, Mapping) else fields)
        await self._session.drain()

    async def receive(self, timeout: float | None = 10) -> Message:
        """The next application message or Reject. Raises TimeoutError, or ConnectionError with the cause."""
        async with asyncio.timeout(timeout):
            message = await self._session.receive()
        self._settle(message)
        return message

    async def _enter(self, fields: Fields, id: str) -> str:
        fields = {11: id or next(self._ids)} | fields
        await self.send("D", fields | {60: stamp()})
        self._orders.setdefault(fields[11], fields)
        return fields[11]

    def _order(self, id: str) -> Fields:
        """As it will stand if the replaces that are still unanswered succeed, which is what FIX asks for."""
        if id not in self._orders:
            raise ValueError(f"this client has sent no order {id}")
        replaces = [each for each in self._changes.values() if each.id == id and each.msg_type == "G"]
        return replaces[-1].fields if replaces else self._orders[id]

    async def _change(self, msg_type: str, id: str, fields: Fields) -> None:
        latest, fields = self._order(id)[11], fields | {11: next(self._ids)}
        seq = self._session.write(msg_type, (fields | {41: latest, 60: stamp()}).items())
        self._changes[fields[11]] = _Change(id, msg_type, fields, seq)
        await self._session.drain()

    def _settle(self, answer: Message) -> None:
        """Forget the change that this answers. The order takes the new terms only if it was replaced."""
        if answer.type in ("3", "j"):  # these name the message by its number
            refused = answer.get(45)
            self._changes = {id: each for id, each in self._changes.items() if str(each.seq) != refused}
        elif answer.type == "9" or answer.get(150) in (_CANCELLED, _REPLACED):
            change = self._changes.pop(answer.get(11, ""), None)
            if change and answer.get(150) == _REPLACED:
                self._orders[change.id] = change.fields
