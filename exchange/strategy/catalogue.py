"""Which legs make a strategy, and which strategy they make.

The same legs in another order, or all reversed, are one listing. An order for the reversed strategy works
there on the other side at the opposite price, and has the option `reversed`.
"""

from typing import Any, Final

from exchange.cboe.spec import StrategySpec
from exchange.hybrid.spec import SeriesSpec
from exchange.order import Order
from exchange.records import DECLARED
from exchange.refusal import Refusal
from exchange.spec import SymbolSpec
from exchange.strategy.shapes import by_terms, shape_of
from exchange.strategy.spec import ComplexSpec
from exchange.terms import Terms
from exchange.units import CENT, NO_PRICE
from exchange.venue import Alias, Venue

MAX_LEGS: Final = 8
MAX_RATIO: Final = 100
MAX_OPTION_RATIO: Final = 10
MAX_MADE: Final = 10_000  # strategies that members' orders have made

Legs = tuple[tuple[int, str], ...]  # each a ratio and a symbol


def legs_refusal(legs: Legs, specs: dict[str, SymbolSpec]) -> Refusal | None:
    """`specs` has those of the legs that are listed."""
    if not 2 <= len(legs) <= MAX_LEGS:
        return Refusal("not-eligible", f"a strategy has from 2 to {MAX_LEGS} legs, and this has {len(legs)}")
    symbols = [symbol for _, symbol in legs]
    for symbol in symbols:
        if symbol not in specs:
            return Refusal("unknown-symbol", f"the leg {symbol[:64]} is not a declared symbol")
        if isinstance(specs[symbol], StrategySpec):
            return Refusal("not-eligible", f"the leg {symbol} is itself a strategy")
        if symbols.count(symbol) > 1:
            return Refusal("not-eligible", f"{symbol} may be only one of the legs")
    of_options = any(isinstance(specs[symbol], SeriesSpec) for symbol in symbols)
    most = MAX_OPTION_RATIO if of_options else MAX_RATIO
    for ratio, symbol in legs:
        if not 0 < abs(ratio) <= most:
            return Refusal("quantity", f"the ratio of {symbol} must be from 1 to {most}")
    underlyings = sorted({_underlying(specs[symbol]) for symbol in symbols})
    if of_options and len(underlyings) > 1:
        named = " and ".join([underlying or "none" for underlying in underlyings])
        return Refusal("not-eligible", f"the legs must have one underlying, and these have {named}")
    return None


def strategy_spec(name: str, legs: Legs, specs: dict[str, SymbolSpec], given: dict[str, Any]) -> StrategySpec:
    """What is not `given` comes from the first leg that is an option, or else from the first."""
    options = [spec for spec in [specs[symbol] for _, symbol in legs] if isinstance(spec, SeriesSpec)]
    first = options[0] if options else specs[legs[0][1]]
    keys: dict[str, Any] = {"lot": 1, "legs": legs}
    keys |= {"opens": first.opens, "closes": first.closes, "primary_closes": first.primary_closes}
    if not isinstance(first, SeriesSpec):
        return StrategySpec(name, "strategy", **(keys | given))
    shape = shape_of([(ratio, specs[symbol]) for ratio, symbol in legs])
    keys["tick"] = 5 * CENT if first.index and shape != "box" else CENT
    keys["coa"] = first.coa if shape in first.coa_types else 0
    keys |= {"coa_ticks": first.coa_ticks, "coa_min": first.coa_min, "exposure": first.exposure}
    return ComplexSpec(name, "complex", **(keys | given))


def legs_text(legs: Legs) -> str:
    return ",".join([f"{ratio:+} {symbol}" for ratio, symbol in legs])


def find_legs(aliases: dict[str, Alias], legs: Legs) -> Alias | None:
    return aliases.get(_key(legs))


def enter_legs(aliases: dict[str, Alias], name: str, legs: Legs) -> None:
    aliases[_key(legs)] = (name, False)
    aliases[_key(_opposite(legs))] = (name, True)


def strategy_for(venue: Venue, legs: Legs) -> Alias | Refusal:
    """The strategy's symbol, and whether these legs are its reverse. It is listed if nobody has yet."""
    found = find_legs(venue.aliases, legs)
    if found is not None:
        return found
    specs = {symbol: venue.listings[symbol].spec for _, symbol in legs if symbol in venue.listings}
    refusal = legs_refusal(legs, specs)
    if refusal is not None:
        return refusal
    records = venue.ledger.records
    made: int = records.section("counters").get("strategy", 0)
    if venue.enlist is None or made >= MAX_MADE:
        return Refusal("not-eligible", f"{venue.name} lists no more strategies on request")
    # Neither the order of the legs nor their signs tell what the first order was.
    listed = _in_order(legs, specs)
    stem = f"{_underlying(specs[listed[0][1]])[:40]}:{_kind(listed, specs)}"
    made += 1
    while f"{stem}:{made}" in venue.listings or f"{stem}:{made}" in venue.aliases:
        made += 1
    name, text = f"{stem}:{made}", legs_text(listed)
    records.put("counters", "strategy", made)
    records.put(DECLARED, f"strategy {name}", {"legs": text})
    venue.ledger.notice(venue.name, "declared", ("strategy", name, [f"legs={text}"]))
    venue.enlist(strategy_spec(name, listed, specs, {}))
    enter_legs(venue.aliases, name, listed)
    venue.ledger.settle()
    return venue.aliases[_key(legs)]


def aim(order: Order, alias: Alias) -> None:
    """Restate a new order in the terms of the listing that the alias names."""
    order.symbol = alias[0]
    if alias[1]:
        order.buy = not order.buy
        order.terms = Terms({**order.terms.options, "reversed": True})
        order.price = order.limit = own_price(order, order.limit)


def own_price(order: Order, price: int) -> int:
    """Between a price as the order's sender sees it and as the listing does, either way."""
    return -price if "reversed" in order.terms.options and price != NO_PRICE else price


def _key(legs: Legs) -> str:
    """It has spaces, so it is nobody's name."""
    return "legs " + legs_text(tuple(sorted(legs)))


def _opposite(legs: Legs) -> Legs:
    return tuple([(-ratio, symbol) for ratio, symbol in legs])


def _underlying(spec: SymbolSpec) -> str:
    return spec.underlying if isinstance(spec, SeriesSpec) else spec.name


def _kind(legs: Legs, specs: dict[str, SymbolSpec]) -> str:
    if not isinstance(specs[legs[0][1]], SeriesSpec):
        return "switch"
    return shape_of([(ratio, specs[symbol]) for ratio, symbol in legs])


def _in_order(legs: Legs, specs: dict[str, SymbolSpec]) -> Legs:
    """Options by expiry and strike, then stocks. The first is bought."""
    ranked: list[tuple[int, tuple[str, int, str, str], int, str]] = []
    for ratio, symbol in legs:
        spec = specs[symbol]
        if isinstance(spec, SeriesSpec):
            ranked.append((0, by_terms((ratio, spec)), ratio, symbol))
        else:
            ranked.append((1, ("", 0, "", symbol), ratio, symbol))
    listed = tuple([(each[2], each[3]) for each in sorted(ranked)])
    return listed if listed[0][0] > 0 else _opposite(listed)
