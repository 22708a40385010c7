"""What we accept: the standard's messages that we take, and our additions to them.

An application adds its own with one line each, at import:

    take("AD")                                     # another inbound message type
    define(9001, "AuctionType", "CHAR", "D G")     # a tag in these messages, in every version
    allow(59, "7")                                 # another value for a tag that has a list of them
"""

from typing import Final

from gateway.dictionary.standard import Dictionary, Field
from gateway.versions import FIX50

# By the acceptor, and by the initiator.
TAKEN: Final = {"D", "F", "G", "H", "AF", "q", "V", "x", "e", "g", "S", "i", "Z", "R", "s", "AB", "AC", "j"}
TAKEN_BY_INITIATOR: Final = {"8", "9", "j", "W", "X", "Y"}

_tags: Final[list[tuple[int, str, str, str, str]]] = []
_values: Final[list[tuple[int, str]]] = []
_dictionaries: Final[dict[int, Dictionary]] = {}

# FIXT.1.1 has these in its session messages, though QuickFIX's copy of it does not.
_FIXT_EXTRAS: Final = {
    "A": [925, 1400, 1401, 1402, 1403, 1404, 1407, 1408, 1409, 58, 354, 355],
    "5": [1409],
    "3": [1130, 1131, 1406],
}


def take(*msg_types: str) -> None:
    """Validate these message types and pass them to the application, in each version that has them."""
    TAKEN.update(msg_types)


def define(tag: int, name: str, kind: str, msg_types: str, values: str = "") -> None:
    """Accept a tag in these message types. A version that has the tag already keeps its own definition."""
    _tags.append((tag, name, kind, msg_types, values))
    _dictionaries.clear()


def allow(tag: int, *values: str) -> None:
    _values.extend([(tag, value) for value in values])
    _dictionaries.clear()


def dictionary(version: int) -> Dictionary:
    if version not in _dictionaries:
        _dictionaries[version] = _extend(Dictionary(version))
    return _dictionaries[version]


def _extend(standard: Dictionary) -> Dictionary:
    if standard.version == FIX50:
        standard.header.add(1156)
        for msg_type, tags in _FIXT_EXTRAS.items():
            for tag in tags:
                standard.body(msg_type).add(tag)
    for tag, name, kind, msg_types, values in _tags:
        standard.fields.setdefault(tag, Field(tag, name, kind, dict.fromkeys(values.split(), "")))
        for msg_type in msg_types.split():
            if msg_type in standard.message_names:
                standard.body(msg_type).add(tag)
    for tag, value in _values:
        field = standard.fields.get(tag)
        if field is not None and field.values:
            field.values.setdefault(value, "")
    return standard


allow(18, "f", "h")  # intermarket sweep and not routable, which FIX named only in 5.0
define(553, "Username", "STRING", "A")  # engines send these in 4.2 as well
define(554, "Password", "STRING", "A")
