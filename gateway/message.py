"""A message that has been received.

Messages with the same tags in the same order share one `Shape`, which knows where each value is.
So a message is little more than a tuple of its values.
"""

from collections.abc import Callable
from re import Match
from typing import Final

from gateway.reasons import Fault

ADMIN_TYPES: Final = frozenset("012345A")
_LISTED_TAGS: Final = 1200  # tags below this are found by indexing a list
_ROUTES: Final = ((115, 128), (116, 129), (144, 145), (50, 57), (142, 143))


class Shape:
    """Where the fields of a message, or of one entry of a repeating group, lie among its values."""

    def __init__(self) -> None:
        self.places: dict[int, int] = {}
        self.groups: dict[int, list[Shape]] = {}
        self.listed: list[int] = []
        self.all_listed = False
        self.memo: object = None  # the application's, for what it works out from the tags alone

        # The rest is the parser's, and is set only for a whole message.
        self.type = ""
        self.order: list[int] = []  # the tag of each value
        self.taken = False
        self.routine = False  # an application message that needs none of the session's rarer checks
        self.public = False  # it has no tag that holds a password
        self.counts: list[tuple[int, int]] = []  # the place of each group's count, and its entries
        self.checked: list[int] = []  # the places whose values the dictionary describes
        self.sightings = 0
        self.match: Callable[[str, int], Match[str] | None] | None = None

    def list_places(self) -> None:
        highest = max(self.places, default=0)
        self.all_listed = highest < _LISTED_TAGS
        self.listed = [-1] * min(highest + 1, _LISTED_TAGS)
        for tag, place in self.places.items():
            if 0 <= tag < _LISTED_TAGS:
                self.listed[tag] = place


class Fields:
    """The fields of a message, or of one entry of a repeating group."""

    def __init__(self, shape: Shape, values: tuple[str, ...]) -> None:
        self.shape = shape
        self.values = values

    def get(self, tag: int) -> str:
        """The value of a tag, or "" if it is absent. A group's members are found through `group`."""
        shape = self.shape
        if tag < len(shape.listed):
            place = shape.listed[tag]
        elif shape.all_listed:
            return ""
        else:
            place = shape.places.get(tag, -1)
        return self.values[place] if place >= 0 else ""

    def tags(self) -> list[int]:
        """The tags present, in order: the header's too, and of a group only its count."""
        return list(self.shape.places)

    def group(self, count_tag: int) -> list["Fields"]:
        entries = self.shape.groups.get(count_tag)
        return [] if entries is None else [Fields(entry, self.values) for entry in entries]


class Message(Fields):
    def __init__(self, shape: Shape, values: tuple[str, ...], seq: int) -> None:
        self.shape = shape
        self.values = values
        self.type = shape.type
        self.seq = seq  # -1 if MsgSeqNum is missing or is not a number
        self.fault: Fault | None = None

    @property
    def poss_dup(self) -> bool:
        return self.get(43) == "Y"

    @property
    def poss_resend(self) -> bool:
        return self.get(97) == "Y"

    def reverse_route(self) -> str:
        """The header fields that take an answer back the way this came. They go first in its body."""
        fields = ""
        for one, other in _ROUTES:
            if value := self.get(one):
                fields += f"{other}={value}\x01"
            if value := self.get(other):
                fields += f"{one}={value}\x01"
        return fields
