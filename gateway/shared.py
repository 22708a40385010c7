"""What all the conversations of one gateway have in common."""

from collections.abc import Callable

from gateway.application import Application
from gateway.clock import Clock
from gateway.directory import Directory
from gateway.notices import Notices
from gateway.parser import Parser
from gateway.pending import Pending
from gateway.screening import SkewCheck
from gateway.settings import FixSettings
from gateway.store import Store
from gateway.tap import Tap


class Shared:
    """`Hub` says what `before_input` is for, and `Pending` what `wake` is."""

    def __init__(
        self,
        settings: FixSettings,
        application: Application,
        store: Store,
        clock: Clock,
        before_input: Callable[[], object],
        wake: Callable[[], object],
    ) -> None:
        self.settings = settings
        self.application = application
        self.store = store
        self.clock = clock
        self.before_input = before_input
        self.pending = Pending(clock, wake)
        self.directory = Directory(application, clock, self.pending)
        self.skew = SkewCheck(clock, settings.max_clock_skew)
        self.tap = Tap(clock, settings.log_folder)
        self._notices = Notices(clock)
        self._parsers: dict[tuple[int, bool], Parser] = {}

    def parser(self, version: int, initiator: bool) -> Parser:
        key = (version, initiator)
        if key not in self._parsers:
            # Other venues add tags of their own to what they send, and we cannot ask them to stop.
            self._parsers[key] = Parser(version, initiator, initiator or self.settings.ignore_unknown_tags)
        return self._parsers[key]

    def notice(self, what: str, text: str) -> None:
        """Tell the operator of something that belongs to no session."""
        self._notices.give(self.application, None, what, text)
