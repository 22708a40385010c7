"""TAQ's codes for venues, quote conditions, corrections and symbols."""

import re
from collections.abc import Container

from intermarket.replay.cells import MISSING, clean

_SYMBOL = re.compile(r"[A-Z0-9][A-Z0-9_./+=^*$#~!%@-]{0,23}")
_SPREADSHEET_ERROR = re.compile(r"#[A-Z]")  # such as #N/A

PARTICIPANTS = {
    "A": "XASE",  # NYSE American
    "B": "XBOS",  # Nasdaq BX, now Nasdaq Texas
    "C": "XCIS",  # NYSE National
    "D": "FINR",  # FINRA's display and trade reporting facilities
    "F": "TXSE",  # Texas Stock Exchange
    "G": "24EQ",  # 24X
    "H": "EPRL",  # MIAX Pearl
    "I": "XISE",  # ISE
    "J": "EDGA",
    "K": "EDGX",
    "L": "LTSE",
    "M": "XCHI",  # Chicago, now NYSE Texas
    "N": "XNYS",
    "P": "ARCX",
    "Q": "XNAS",  # Nasdaq is Q in its own listings and T in the others
    "T": "XNAS",
    "U": "MEMX",
    "V": "IEXG",
    "W": "CBSX",  # CBOE Stock Exchange
    "X": "XPSX",  # Nasdaq PSX
    "Y": "BATY",
    "Z": "BATS",
}

# Non-firm, a closed market maker, and the halts and indications. Monthly TAQ numbers them.
_NOT_FIRM = frozenset("NLDGIJKMPQSTVXZ") | {
    str(mode) for mode in (4, 7, 8, 9, 11, 13, 14, 15, 19, 20, 27, 28)
}
_STANDING = frozenset({0, 1, 2})  # regular, or holding the corrected terms
_UNDONE = frozenset({7, 8, 9, 10, 11, 12})  # later voided, or the record of a cancel, error or correction


def venue_of(cell: str) -> str:
    """The MIC, or "" if the code names no venue."""
    code = clean(cell)
    return code if code in PARTICIPANTS.values() else PARTICIPANTS.get(code, "")


def is_firm(condition: str) -> bool:
    return clean(condition).removesuffix(".0").lstrip("0") not in _NOT_FIRM


def trade_stands(correction: str) -> bool:
    code = clean(correction).removesuffix(".0")
    if code in MISSING:
        return True
    if not (code.isdecimal() and len(code) <= 2 and int(code) in _STANDING | _UNDONE):
        raise ValueError(f"{correction[:40]!r} is not a trade correction indicator")
    return int(code) in _STANDING


def spellings(root: str, suffix: str) -> list[str]:
    """The names that a script may give to a file's symbol, the usual one first."""
    parts = clean(root).replace(".", " ").split()
    if clean(suffix) not in MISSING:
        parts += clean(suffix).split()
    names = [mark.join(parts) for mark in "./- "]
    # Nasdaq's fifth letter is a suffix in TAQ (GOOG L). A shorter root joined to its suffix is another stock.
    if parts and len(parts[0]) >= 4:
        names.append("".join(parts))
    return names


def is_garbled(root: str, suffix: str) -> bool:
    """Whether the cells hold what can be no stock's name."""
    parts = clean(root).split(" ") + ([] if clean(suffix) in MISSING else clean(suffix).split(" "))
    name = ".".join(filter(None, parts))
    return not _SYMBOL.fullmatch(name) or bool(_SPREADSHEET_ERROR.search(name))


def wanted_name(root: str, suffix: str, symbols: Container[str]) -> str:
    """The script's name for a file's symbol, or "" if the script has none."""
    names = spellings(root, suffix)
    return next((name for name in names + [name.lower() for name in names] if name in symbols), "")
