"""All the connections, without I/O, and the one place where output leaves: `flush`."""

from collections.abc import Callable

from gateway.conversation import Conversation
from gateway.line import Line
from gateway.shared import Shared
from gateway.trouble import Trouble


class Switchboard:
    """Each call from outside is a batch of work, for which the clock is read once."""

    def __init__(self, shared: Shared, before_output: Callable[[], object]) -> None:
        self.conversations: set[Conversation] = set()
        self.stopped = False
        self._shared = shared
        self._clock = shared.clock
        self._pending = shared.pending
        self._before_output = before_output
        self._flushing = False

    def connect(self, line: Line) -> Conversation:
        self._clock.stale = True
        conversation = Conversation(line, self._shared)
        self.conversations.add(conversation)
        limit = self._shared.settings.max_connections
        if self.stopped:
            line.abort()
        elif len(self.conversations) > limit:
            conversation.refuse(f"the server has its limit of {limit} connections")
        return conversation

    def receive(self, conversation: Conversation, data: bytes) -> bool:
        """Take a read and answer it. True if some is left for another turn."""
        if self.stopped:
            return False
        self._clock.stale = True
        self._pending.flush_coming = True
        try:
            self._shared.before_input()
            more = conversation.receive(data)
        finally:
            self._pending.flush_coming = False
        self.flush()
        return more

    def disconnect(self, conversation: Conversation) -> None:
        """The socket has closed."""
        self.conversations.discard(conversation)
        conversation.line.open = False
        if not self.stopped:
            self._clock.stale = True
            conversation.on_line_lost()

    def tick(self) -> None:
        """Call this several times a second."""
        shared = self._shared
        self._clock.stale = True
        for conversation in list(self.conversations):
            conversation.tick()
        for trouble in shared.directory.troubles.values():
            if trouble.drop:
                self._drop(trouble)
        if failure := shared.tap.write_logs():
            shared.notice("message log failed", failure)
        self.flush_if_needed()
        self._clock.stale = True

    def flush_if_needed(self) -> None:
        if self._pending.sessions or self._pending.outboxes:
            self.flush()

    def flush(self) -> None:
        """Save, let the owner commit, and only then write."""
        if self.stopped or self._flushing:
            return
        pending = self._pending
        self._flushing = pending.flush_coming = True
        try:
            self._commit()
            while pending.sessions:  # the commit itself had something to send
                self._commit()
            for outbox in pending.take_outboxes():
                if outbox.trouble.drop:
                    self._drop(outbox.trouble)
                outbox.write()
        finally:
            self._flushing = pending.flush_coming = False
            self._clock.stale = True

    def save(self) -> None:
        """Give the store all that the sessions have sent. It writes nothing to a socket."""
        sessions = self._pending.sessions
        while sessions:
            sessions[-1].save(self._shared.store)
            sessions.pop()

    def log_out_all(self, why: str) -> None:
        if self.conversations and not self.stopped:
            self._shared.before_input()
            for conversation in list(self.conversations):
                conversation.log_out(why)

    def stop(self) -> None:
        """Cut every connection. After this nothing is saved or written, or told to the application."""
        self.stopped = True
        for conversation in list(self.conversations):
            conversation.line.abort()
        self._shared.tap.write_logs()

    def _commit(self) -> None:
        self.save()
        self._before_output()

    def _drop(self, trouble: Trouble) -> None:
        trouble.drop = False
        for conversation in list(self.conversations):
            if conversation.outbox.trouble is trouble:
                conversation.outbox.cut("dropped on demand")
