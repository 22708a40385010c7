"""The session layer under a small application: on real sockets, or in memory with a clock that tests move."""

import asyncio
import threading
import time

from gateway.application import Application
from gateway.clock import Clock
from gateway.hub import Hub
from gateway.line import Line
from gateway.settings import FixSettings
from gateway.shared import Shared
from gateway.store import MemoryStore
from gateway.switchboard import Switchboard
from tests.support.fixwire import Client, cut, stamp

PASSWORD = "s3cret-word"


def order(name="A1", extra=""):
    return f"11={name}|21=1|55=XYZ|54=1|60={stamp()}|38=100|40=2|44=10.00|{extra}"


class Echo(Application):
    """Answers each order with a report that has a repeating group. LOCKED must give the password."""

    def __init__(self):
        self.messages = []
        self.notices = []
        self.events = []

    def admit(self, member, venue, logon):
        wrong = member.startswith("LOCKED") and PASSWORD not in (logon.get(554), logon.get(96))
        return "wrong password" if wrong else ""

    def on_logon(self, session, reset):
        self.events.append(("logon", session.member, reset))

    def on_logout(self, session):
        self.events.append(("logout", session.member))

    def on_message(self, session, message):
        self.messages.append(message)
        if message.type == "D":
            report(session, message.get(11))

    def on_notice(self, session, what, text):
        self.notices.append((what, text))


def report(session, name):
    head = f"37=1|11={name}|17=1|{'20=0|' if session.version == 42 else ''}"
    body = f"{head}382=2|375=B|337=x|375=A|337=y|150=0|39=0|55=XYZ|54=1|151=100|14=0|6=0|"
    session.send("8", body.replace("|", "\x01"))


class Served:
    """A hub on a thread of its own."""

    def __init__(self, ssl=None, **settings):
        self.application = Echo()
        self.hub = Hub(FixSettings(**settings), self.application)
        try:
            import uvloop

            self.loop = uvloop.new_event_loop()
        except ImportError:
            self.loop = asyncio.new_event_loop()
        self.errors = []
        self.loop.set_exception_handler(lambda _, context: self.errors.append(context))
        self.thread = threading.Thread(target=self.loop.run_forever, daemon=True)
        self.thread.start()
        self.port = self.run(self.hub.listen("127.0.0.1", 0, ssl))
        self.clients = []

    def run(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self.loop).result(60)

    def call(self, function, *arguments):
        async def on_the_loop():
            return function(*arguments)

        return self.run(on_the_loop())

    def client(self, version="FIX.4.4", sender="ALPHA", **options):
        self.clients.append(Client(self.port, version, sender, **options))
        return self.clients[-1]

    def session(self, client):
        return self.hub.sessions[f"{client.version}/{client.sender}/{client.target}"]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for client in self.clients:
            client.close()
        self.run(self.hub.close())
        self.loop.call_soon_threadsafe(self.loop.stop)
        self.thread.join()
        self.loop.close()
        assert not self.errors


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.005)


class Rig:
    """The state machine alone. Its timers move only in `wait`."""

    def __init__(self, store=None, before_output=lambda: None, **settings):
        self.application = Echo()
        self.steady = 1
        clock = Clock(time.time_ns, lambda: self.steady)
        shared = Shared(FixSettings(**settings), self.application, store or MemoryStore(), clock, int, int)
        self.board = Switchboard(shared, before_output)
        self.tap, self.sessions, self.trouble = (
            shared.tap,
            shared.directory.sessions,
            shared.directory.trouble,
        )

    def client(self, version="FIX.4.4", sender="ALPHA"):
        return Plugged(self, version, sender)

    def logged_on(self, version="FIX.4.4", sender="ALPHA", **options):
        client = self.client(version, sender)
        client.logon(**options)
        return client

    def wait(self, seconds):
        for _ in range(round(seconds * 10)):
            self.steady += 100_000_000
            self.board.tick()
            self.settle()

    def settle(self):
        self.board.flush()
        for conversation in list(self.board.conversations):
            if not conversation.line.open:
                self.board.disconnect(conversation)


class MemoryLine(Line):
    def __init__(self, buffer):
        super().__init__("memory")
        self.buffer = buffer

    def write(self, data):
        self.buffer.extend(data)


class Plugged(Client):
    """A client with no socket. `receive` gives None when nothing is waiting."""

    def __init__(self, rig, version, sender):
        self.rig = rig
        self.conversation = None
        super().__init__(0, version, sender)

    def connect(self):
        self.close()
        self.buffer = bytearray()
        self.conversation = self.rig.board.connect(MemoryLine(self.buffer))

    def close(self):
        if self.conversation is not None:
            self.rig.board.disconnect(self.conversation)

    @property
    def session(self):
        return self.conversation.session

    @property
    def closed(self):
        return not self.conversation.line.open

    def send_raw(self, data):
        while self.rig.board.receive(self.conversation, data):
            data = b""

    def receive(self):
        if not self.buffer:
            self.rig.settle()
        return cut(self.buffer)

    def drain(self):
        return list(iter(self.receive, None))

    def expect_close(self):
        super().expect_close()
        assert self.closed
