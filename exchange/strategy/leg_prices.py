"""The prices of the legs when two complex orders trade. Pure arithmetic.

Find whole cents, each within its leg's market, that add up to the net price at the least summed distance from
the midpoints, ties lower in leg order. If fractions of a cent were allowed, a greedy choice would find that.
With one equation, the answer in whole cents is within twice the largest ratio of the greedy one, and one more
(Eisenbrand and Weismantel's proximity bound). So the search is small, however wide the markets.
"""

from fractions import Fraction
from typing import Final

from exchange.units import CENT, NO_ASK, NO_BID, NO_PRICE

_HIGHEST: Final = 1_000_000_000  # cents

# The summed distance, in half millionths of a dollar, and the prices in cents. The least is the best.
Choice = tuple[int, tuple[int, ...]]


class LegMarket:
    def __init__(self, ratio: int, bid: int, ask: int) -> None:
        """`bid` and `ask` are the best anywhere, home included."""
        self.ratio = ratio
        self.low = 1  # in cents
        self.high = _HIGHEST
        self.confine(bid, ask)
        sides = [price for price in (bid, ask) if NO_BID < price < NO_ASK]
        self.doubled_midpoint = sides[0] + sides[-1] if sides else NO_PRICE
        self.home_bid = NO_BID
        self.home_ask = NO_ASK
        self.customers: list[int] = []  # which of those two prices have a customer order

    def confine(self, lowest: int, highest: int) -> None:
        self.low = max(self.low, -(-lowest // CENT))
        self.high = min(self.high, highest // CENT)

    def distance(self, cents: int) -> int:
        return 0 if self.doubled_midpoint == NO_PRICE else abs(2 * CENT * cents - self.doubled_midpoint)

    def everywhere(self) -> tuple[int, int]:
        return self.low, self.high

    def inside(self, bid: bool, ask: bool) -> tuple[int, int]:
        """The range that betters the home bid, the home offer or both."""
        low = max(self.low, self.home_bid // CENT + 1) if bid else self.low
        return low, min(self.high, -(-self.home_ask // CENT) - 1) if ask else self.high

    def clear_of_customers(self) -> tuple[int, int]:
        return self.inside(self.home_bid in self.customers, self.home_ask in self.customers)


def leg_prices(legs: list[LegMarket], net: int) -> list[int] | None:
    """Where a customer order rests at a price that is used, another leg betters its own market."""
    if net % CENT:
        return None
    ranges = [leg.everywhere() for leg in legs]
    best = _solve(legs, ranges, net // CENT)
    if best is not None and any(best[1][at] * CENT in leg.customers for at, leg in enumerate(legs)):
        cases = [[leg.clear_of_customers() for leg in legs]]
        cases += [[*ranges[:at], leg.inside(True, True), *ranges[at + 1 :]] for at, leg in enumerate(legs)]
        best = min(filter(None, [_solve(legs, case, net // CENT) for case in cases]), default=None)
    return None if best is None else [cents * CENT for cents in best[1]]


def _solve(legs: list[LegMarket], ranges: list[tuple[int, int]], net: int) -> Choice | None:
    centre = _greedy(legs, ranges, net)
    if centre is None:
        return None
    largest = max([abs(leg.ratio) for leg in legs])
    reach = 2 * largest + 2
    short = net - sum([leg.ratio * centre[at] for at, leg in enumerate(legs)])
    if not short:
        return sum([leg.distance(centre[at]) for at, leg in enumerate(legs)]), tuple(centre)
    # By how much the legs so far have moved the net price from the centre's.
    choices: dict[int, Choice] = {0: (0, ())}
    for at, leg in enumerate(legs):
        longer: dict[int, Choice] = {}
        low, high = ranges[at]
        for cents in range(max(low, centre[at] - reach), min(high, centre[at] + reach) + 1):
            step, distance = leg.ratio * (cents - centre[at]), leg.distance(cents)
            for moved, so_far in choices.items():
                if abs(moved + step) <= largest * reach:
                    choice: Choice = (so_far[0] + distance, (*so_far[1], cents))
                    if moved + step not in longer or choice < longer[moved + step]:
                        longer[moved + step] = choice
        choices = longer
    return choices.get(short)


def _greedy(legs: list[LegMarket], ranges: list[tuple[int, int]], net: int) -> list[int] | None:
    """The best prices if a cent could be split, rounded towards each leg's own best."""
    prices: list[int] = []
    for at, leg in enumerate(legs):
        low, high = ranges[at]
        if low > high:
            return None
        nearest = low if leg.doubled_midpoint == NO_PRICE else (leg.doubled_midpoint + CENT - 1) // (2 * CENT)
        prices.append(min(max(nearest, low), high))
    short = net - sum([leg.ratio * prices[at] for at, leg in enumerate(legs)])
    # The cheapest way to move the net price first. Of equals: lower an early leg, or else raise a late one.
    moves: list[tuple[Fraction, int, int, int, int]] = []
    for at, leg in enumerate(legs):
        way = 1 if (short > 0) == (leg.ratio > 0) else -1
        room = ranges[at][1] - prices[at] if way > 0 else prices[at] - ranges[at][0]
        # A leg's first cent may cost less than the others, where its midpoint lies between two cents.
        for start, cents in ((0, min(room, 1)), (1, max(room - 1, 0))):
            cost = leg.distance(prices[at] + way * (start + 1)) - leg.distance(prices[at] + way * start)
            moves.append((Fraction(cost, abs(leg.ratio)), way, -way * at, at, cents))
    short = abs(short)
    for _, way, _, at, cents in sorted(moves) if short else []:
        ratio = abs(legs[at].ratio)
        prices[at] += way * min(cents, short // ratio)
        short -= cents * ratio
        if short <= 0:
            break
    return prices if short <= 0 else None
