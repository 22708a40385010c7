"""The entries of a remote venue's market data message, read more loosely than the dictionary would."""

from gateway.message import Message

Entry = dict[int, str]  # by tag

# MDEntryType (269)
BID, OFFER, TRADE, EMPTY_BOOK = "0", "1", "2", "J"
# MDUpdateAction (279)
NEW, CHANGE, DELETE, DELETE_THRU, DELETE_FROM, OVERLAY = "0", "1", "2", "3", "4", "5"

_NOT_FIRM = frozenset("BI")  # QuoteCondition (276): closed, non-firm


def split_entries(message: Message, first_tag: int) -> list[Entry]:
    """What comes before the entries, and then each. Only their first tag need be in the standard's place."""
    parts: list[Entry] = [{}]
    for tag, value in zip(message.shape.order, message.values, strict=False):
        if tag == first_tag:
            parts.append({tag: value})
        elif value and tag != 10:
            parts[-1].setdefault(tag, value)
    return parts


def symbol_of(entry: Entry) -> str:
    """With its SymbolSfx (65), as in BRK.B."""
    return f"{entry[55]}.{entry[65]}" if 55 in entry and 65 in entry else entry.get(55, "")


def is_firm(entry: Entry) -> bool:
    return _NOT_FIRM.isdisjoint(entry.get(276, "").split())
