"""What the sessions need of a socket."""

from mypy_extensions import mypyc_attr


@mypyc_attr(allow_interpreted_subclasses=True)
class Line:
    """This one leads nowhere. connection.py has the one that leads to a socket."""

    def __init__(self, peer: str) -> None:
        self.peer = peer
        self.open = True
        self.congested = False  # while the backlog is high

    def write(self, data: bytes) -> None:
        """Never blocks: what the socket cannot take joins the backlog."""

    def backlog(self) -> int:
        """In bytes."""
        return 0

    def close(self) -> None:
        """Close when the backlog has gone."""
        self.open = False

    def abort(self) -> None:
        """Close now, and lose the backlog."""
        self.open = False
