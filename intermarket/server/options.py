"""What `serve` was given on its command line."""

from dataclasses import dataclass
from pathlib import Path

from intermarket.server.access import is_loopback


@dataclass(frozen=True)
class Options:
    config: Path | None
    script: Path | None
    host: str
    fix_port: int
    http_port: int
    data: Path | None
    fresh: bool
    insecure: bool

    @property
    def default_market(self) -> bool:
        """A configuration or a script asks for its own flow."""
        return self.config is None and self.script is None

    @property
    def guarded(self) -> bool:
        """Whether every client must prove who it is."""
        return not (self.insecure or is_loopback(self.host))
