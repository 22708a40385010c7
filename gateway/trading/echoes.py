"""What reports repeat of an order: only what the version's stock dictionary takes on an ExecutionReport."""

from typing import Final

from gateway.trading.instruments import NO_SYMBOL
from gateway.trading.values import TagValues
from gateway.versions import FIX42, FIX44, FIX50

CROSS_ID: Final = 548
ECHOED: Final = (1, 15, 55, 65, 77, 110, 111, 126, 168, 211, 432)  # in every version
# Each header field that says where an order came from, and the one that takes its reports back there.
WAY_BACK: Final = {
    50: 57, 57: 50, 115: 128, 116: 129, 128: 115, 129: 116, 142: 143, 143: 142, 144: 145, 145: 144,
}  # fmt: skip
AS_DEFINED: Final = {"B": "1", "C": "2"}  # the sides of a multileg order: as defined, and opposite

_ALSO_ECHOED: Final[dict[int, tuple[int, ...]]] = {
    FIX42: (47, 109),
    FIX44: (526, 528),
    FIX50: (526, 528, 1094, 1138),
}


def route_back(fields: TagValues) -> str:
    return "".join([f"{back}={fields[tag]}\x01" for tag, back in WAY_BACK.items() if tag in fields])


def order_echo(version: int, fields: TagValues, multileg: bool) -> str:
    """All but OrdType, the price and the quantity, which may change."""
    later = version > FIX42
    echo: TagValues = {tag: fields[tag] for tag in ECHOED if tag in fields}
    echo.setdefault(55, NO_SYMBOL)
    side = fields.get(54, "")
    if multileg and side in AS_DEFINED:
        echo[54] = side if later else AS_DEFINED[side]
    else:
        echo[54] = side_code(side)
    if CROSS_ID in fields and later:
        echo[CROSS_ID] = fields[CROSS_ID]
    if version == FIX50 and echo.get(65, "WI") not in ("CD", "WI"):  # the only suffixes that 5.0 has
        echo[55] += "." + echo.pop(65)
    if echo.get(77, "O") not in ("O", "C"):
        del echo[77]
    if 59 in fields and (later or fields[59] != "7"):
        echo[59] = fields[59]
    if fields.get(40) == "5" and later:
        echo[59] = "7"
    if fields.get(40) in ("3", "4"):
        echo[99] = fields[99]
    known = "6GRPMfh" if version == FIX50 else "6GRPM"
    codes = [code for code in fields.get(18, "").split() if code in known]
    if codes:
        echo[18] = " ".join(codes)
    for tag in _ALSO_ECHOED[version]:
        if tag in fields:
            echo[tag] = fields[tag]
    return "".join([f"{tag}={value}\x01" for tag, value in echo.items()])


def side_code(side: str) -> str:
    """A Side that every version knows: 7, undisclosed, stands for the others."""
    return side if len(side) == 1 and "1" <= side <= "9" else "7"
