"""The types of complex order that CBOE Rule 6.53C(a) names."""

from exchange.hybrid.spec import SeriesSpec
from exchange.spec import SymbolSpec

Option = tuple[int, SeriesSpec]  # with its ratio


def shape_of(legs: list[tuple[int, SymbolSpec]]) -> str:
    """One of `SHAPES`. A risk reversal is a collar, a reversal a conversion, and a roll a box."""
    options = sorted([(ratio, spec) for ratio, spec in legs if isinstance(spec, SeriesSpec)], key=by_terms)
    stocks = [ratio for ratio, spec in legs if not isinstance(spec, SeriesSpec)]
    if stocks:
        return _with_stock(options, stocks[0])
    if len(options) == 2:
        return _of_two(options[0], options[1])
    if len(options) == 3 and _is_butterfly(options):
        return "butterfly"
    return "box" if len(options) == 4 and _is_box(options) else "other"


def by_terms(option: Option) -> tuple[str, int, str, str]:
    spec = option[1]
    return spec.expiry, spec.strike, spec.type, spec.name


def _of_two(first: Option, second: Option) -> str:
    one, other = first[1], second[1]
    if abs(first[0]) != abs(second[0]):
        return "ratio"
    if one.type == other.type:
        return "spread" if first[0] != second[0] else "other"
    alike = one.strike == other.strike and one.expiry == other.expiry
    if first[0] == second[0]:
        return "straddle" if alike else "strangle" if one.expiry == other.expiry else "other"
    return "combination" if alike else "collar"


def _with_stock(options: list[Option], stock: int) -> str:
    hedged = len(options) == 2 and [ratio for ratio, spec in options if spec.type == "put"] == [stock]
    shape = _of_two(options[0], options[1]) if hedged else ""
    return "conversion" if shape == "combination" else "collar" if shape == "collar" else "stock-option"


def _is_butterfly(options: list[Option]) -> bool:
    (wing, low), (body, middle), (other_wing, high) = options
    if not (low.type == middle.type == high.type and low.expiry == middle.expiry == high.expiry):
        return False
    return other_wing == wing and body == -2 * wing and low.strike + high.strike == 2 * middle.strike


def _is_box(options: list[Option]) -> bool:
    """Two combinations against each other."""
    halves = {_of_two(options[0], options[1]), _of_two(options[2], options[3])}
    return halves == {"combination"} and options[0][0] == -options[2][0]
