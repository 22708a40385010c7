"""An order's FIX fields as options, and back. What we cannot honour is refused, never ignored."""

from datetime import timedelta
from typing import Any, Final

from exchange import eastern
from exchange.order import Order
from exchange.units import NO_PRICE
from gateway.trading import tags
from gateway.trading.refusals import Refused, refuse_unsupported, unsupported
from gateway.trading.values import (
    TagValues,
    price_text,
    read_date,
    read_instant,
    read_price,
    read_qty,
    side_text,
    stamp,
)

Options = dict[str, Any]

_SIDES: Final = {"1": "", "2": "", "3": "minus", "4": "plus", "5": "short", "6": "short-exempt"}
_LIFETIMES: Final = {"0": "", "1": "gtc", "2": "opening", "3": "ioc", "4": "fok", "6": "", "7": "moc"}
_EXEC_FLAGS: Final = {"f": "iso", "h": "no-route", "6": "post-only", "G": "aon"}
_EXEC_PEGS: Final = {"R": "primary", "P": "market", "M": "mid"}
_PEG_TYPES: Final = {"5": "primary", "4": "market", "2": "mid"}
# Not held, work, held, OK to cross, do not increase or reduce, display, strict limit, may route, best
# execution: each is what happens anyway.
_EXEC_HARMLESS: Final = frozenset("125BEFUbgk")
_SELF_TRADE: Final = {"N": "newest", "O": "oldest", "B": "both"}
_CROWD: Final = {"Y": "crowd", "T": "together", "N": ""}

_USER_FLAGS: Final = {
    tags.SOLICITATION: "soi",
    tags.NO_MIDPOINT: "no-mpm",
    tags.COMMITMENT: "its",
    tags.FEE_EXEMPT: "fee-exempt",
    tags.G_EXEMPTION: "g",
}
_USER_MEMBERS: Final = {tags.DIRECTED_TO: "directed", tags.PREFERRED_MAKER: "preferred"}

# Fields that would change how an order executes: each one's name, and the one value that would not.
_UNSUPPORTED: Final[dict[int, tuple[str, str]]] = {
    15: ("Currency", "USD"), 63: ("SettlType", "0"), 64: ("SettlDate", ""), 121: ("ForexReq", "N"),
    152: ("CashOrderQty", ""), 192: ("OrderQty2", ""), 210: ("MaxShow", ""), 218: ("Spread", ""),
    236: ("Yield", ""), 386: ("NoTradingSessions", "0"), 388: ("DiscretionInst", ""),
    389: ("DiscretionOffset", ""), 423: ("PriceType", "2"), 516: ("OrderPercent", ""), 640: ("Price2", ""),
    835: ("PegMoveType", "0"), 836: ("PegOffsetType", "0"), 837: ("PegLimitType", "0"),
    838: ("PegRoundDirection", "2"), 840: ("PegScope", "2"), 847: ("TargetStrategy", ""),
    849: ("ParticipationRate", ""), 854: ("QtyType", "0"), 957: ("NoStrategyParameters", "0"),
    1082: ("SecondaryDisplayQty", ""), 1083: ("DisplayWhen", "2"), 1084: ("DisplayMethod", "1"),
    1085: ("DisplayLowQty", ""), 1086: ("DisplayHighQty", ""), 1087: ("DisplayMinIncr", ""),
    1088: ("RefreshQty", ""), 1089: ("MatchIncrement", ""), 1090: ("MaxPriceLevels", ""),
    1092: ("PriceProtectionScope", "2"), 1097: ("PegSecurityID", ""), 1098: ("PegSymbol", ""),
    1100: ("TriggerType", ""), 1101: ("TriggerAction", ""), 1102: ("TriggerPrice", ""),
    1378: ("MultilegPriceMethod", "0"),
}  # fmt: skip

OPTION_TAGS: Final = (
    18, 40, 47, 54, 59, 99, 110, 111, 126, 168, 204, 211, 432, 528, 1094, 1138,
    tags.SELF_TRADE, tags.SCALE_QTY, tags.SCALE_STEP, tags.CROWD, 563,
    *_USER_FLAGS, *_USER_MEMBERS, *_UNSUPPORTED,
)  # fmt: skip


def read_options(fields: TagValues) -> Options:
    for tag, value in fields.items():
        refuse_unsupported(tag, value, _UNSUPPORTED)
    options: Options = {}
    _flag(options, _choice(fields, 54, "Side", _SIDES, ""))
    _read_lifetime(fields, options)
    _read_exec_inst(fields, options)
    _read_sizes(fields, options)
    _read_type(fields, options)
    _read_user_tags(fields, options)
    if fields.get(563) == "2":
        raise unsupported(
            "MultiLegRptTypeReq", 563, "2", "use 0 for the order's reports, or 1 for its legs' too"
        )
    if is_customer(fields):
        options["customer"] = True
    return options


def is_customer(fields: TagValues) -> bool:
    return fields.get(204) == "0" or "A" in (fields.get(47), fields.get(528))


def write_options(order: Order) -> TagValues:
    """The fields that reports would repeat, had the order come over FIX."""
    terms, options = order.terms, order.terms.options
    sides, lifetimes = _codes(_SIDES, options), _codes(_LIFETIMES, options)
    codes = _codes(_EXEC_FLAGS, options) + _codes(_EXEC_PEGS, {"mid" if terms.mpm else terms.peg: True})
    kinds = ("3", "4") if "stop" in options else ("1", "2")
    fields = {
        54: sides[0] if sides else side_text(order.buy),
        40: "P" if terms.peg or terms.mpm else kinds[order.limit != NO_PRICE],
        59: "6" if terms.until else "".join(lifetimes),
        126: stamp(terms.until) if terms.until else "",
        168: stamp(options["from"]) if "from" in options else "",
        18: " ".join(codes),
        99: price_text(terms.stop) if "stop" in options else "",
        211: price_text(terms.offset) if terms.offset else "",
        110: str(options.get("min", "")),
        111: "0" if terms.mpm else str(options.get("display", "")),
    }
    return {tag: value for tag, value in fields.items() if value}


def _codes(choices: dict[str, str], options: Options) -> list[str]:
    return [code for code, word in choices.items() if word in options]


def _flag(options: Options, word: str) -> None:
    if word:
        options[word] = True


def _choice(fields: TagValues, tag: int, name: str, choices: dict[str, str], default: str) -> str:
    value = fields.get(tag, default)
    if value not in choices:
        raise unsupported(name, tag, value, "use one of " + ", ".join(choices))
    return choices[value]


def _read_lifetime(fields: TagValues, options: Options) -> None:
    _flag(options, _choice(fields, 59, "TimeInForce", _LIFETIMES, "0"))
    if fields.get(59) != "6":
        if 126 in fields or 432 in fields:
            raise Refused("not-eligible", "ExpireTime (126) and ExpireDate (432) need TimeInForce 59=6")
    elif 126 in fields:
        options["until"] = read_instant(fields[126], "ExpireTime (126)")
    elif 432 in fields:
        last_day = read_date(fields[432], "ExpireDate (432)")
        options["until"] = eastern.instant(last_day + timedelta(days=1), 0)
    else:
        raise Refused("not-eligible", "a GTD order (59=6) needs ExpireTime (126) or ExpireDate (432)")
    if 168 in fields:
        options["from"] = read_instant(fields[168], "EffectiveTime (168)")


def _read_exec_inst(fields: TagValues, options: Options) -> None:
    pegs = {_choice(fields, 1094, "PegPriceType", _PEG_TYPES, "")} if 1094 in fields else set()
    codes = fields.get(18, "").split()
    for code in codes:
        if code in _EXEC_FLAGS:
            options[_EXEC_FLAGS[code]] = True
        elif code in _EXEC_PEGS:
            pegs.add(_EXEC_PEGS[code])
        elif code not in _EXEC_HARMLESS:
            raise unsupported("ExecInst", 18, code, "use f, h, 6, G, R, P or M")
    if "g" in codes and "h" in codes:
        raise Refused("not-eligible", "ExecInst (18) both allows routing (g) and forbids it (h)")
    if len(pegs) > 1:
        raise Refused("not-eligible", "an order can have one peg only: 18=R, P or M")
    if pegs:
        options["peg"] = pegs.pop()
    offset = read_price(fields.get(211, "0"), "PegOffsetValue (211)")
    if offset:
        options["offset"] = offset


def _read_sizes(fields: TagValues, options: Options) -> None:
    displays = {read_qty(fields[tag], f"the display ({tag})") for tag in (111, 1138) if tag in fields}
    if len(displays) > 1:
        raise Refused("not-eligible", "MaxFloor (111) and DisplayQty (1138) differ: send one of them")
    if displays:
        options["display"] = displays.pop()
    least = read_qty(fields.get(110, "0"), "MinQty (110)")
    if least:
        options["min"] = least


def _read_type(fields: TagValues, options: Options) -> None:
    kind = fields.get(40, "")
    if kind not in ("1", "2", "3", "4", "5", "P"):
        raise unsupported("OrdType", 40, kind, "use 1, 2, 3, 4, 5 or P")
    if (kind == "P") != ("peg" in options):
        raise Refused("not-eligible", "a pegged order needs both 40=P and one of 18=R, P or M")
    stop = read_price(fields.get(99, "0"), "StopPx (99)")
    if kind in ("3", "4"):
        if 99 not in fields:
            raise Refused("price", f"a stop order (40={kind}) needs StopPx (99)")
        options["stop"] = stop
    elif stop:
        raise Refused("not-eligible", "StopPx (99) needs a stop order: 40=3 or 4")
    if kind == "5":
        options["moc"] = True
    if options.get("peg") == "mid" and options.get("display") == 0:
        del options["peg"], options["display"]
        options["mpm"] = True


def _read_user_tags(fields: TagValues, options: Options) -> None:
    for tag, word in _USER_FLAGS.items():
        _flag(options, _choice(fields, tag, word, {"Y": word, "N": ""}, "N"))
    for tag, word in _USER_MEMBERS.items():
        if tag in fields:
            options[word] = fields[tag]
    if tags.SELF_TRADE in fields:
        options["stp"] = _choice(fields, tags.SELF_TRADE, "self-trade prevention", _SELF_TRADE, "")
    if tags.SCALE_QTY in fields or tags.SCALE_STEP in fields:
        qty = read_qty(fields.get(tags.SCALE_QTY, ""), "ScaleQty (7008)")
        options["scale"] = [qty, read_price(fields.get(tags.SCALE_STEP, ""), "ScaleStep (7009)")]
    crowd = _choice(fields, tags.CROWD, "CrowdInterest", _CROWD, "N")
    if crowd:
        options.update({"crowd": True, "no-route": True, crowd: True})
    if "soi" in options and options.pop("mpm", None) is None:
        raise Refused("not-eligible", "a solicitation (7001=Y) is a MidPoint Match order: 40=P, 18=M, 111=0")
