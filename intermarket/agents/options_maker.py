"""A maker that quotes the options on its symbol, in each series where it has an appointment."""

from __future__ import annotations

from math import log, sqrt
from statistics import NormalDist
from typing import TYPE_CHECKING, ClassVar

from exchange.units import DOLLAR
from intermarket.agents import numbers
from intermarket.agents.agent import Agent, AgentOrder
from intermarket.agents.dollars import dollars
from intermarket.settings.keys import KeyTable

if TYPE_CHECKING:
    from intermarket.agents.port import Series

_cdf = NormalDist().cdf


def black_scholes(call: bool, spot: float, strike: float, deviation: float) -> float:
    """With no interest. `deviation` is the volatility over the option's life."""
    if spot <= 0 or deviation <= 0:
        value = max(spot - strike, 0.0)
    else:
        d1 = log(spot / strike) / deviation + deviation / 2
        value = spot * _cdf(d1) - strike * _cdf(d1 - deviation)
    return value if call else value - spot + strike


class OptionsMaker(Agent):
    """Series do not expire, so it prices the nth expiry as n months away."""

    keys: ClassVar[KeyTable] = {
        "every": numbers.seconds,
        "size": numbers.size,
        "spread": numbers.amount,
        "implied-volatility": numbers.percent,
    }
    every = 5.0
    size = 100
    spread = 0.10
    implied_volatility = 30.0

    def on_start(self) -> None:
        self._chain = self._port.appointments()
        self._sides: dict[str, list[AgentOrder]] = {}  # of its last quote in each series
        expiries = sorted({series.spec.expiry for series in self._chain})
        self._years = {expiry: months / 12 for months, expiry in enumerate(expiries, 1)}
        self.on_wake()

    def on_wake(self) -> None:
        self.wake_after(self.every)
        spot = self.value()
        for series in self._chain:
            spec = series.spec
            if self._port.state(series.symbol) != "closed":
                deviation = self.implied_volatility / 100 * sqrt(self._years[spec.expiry])
                fair = round(
                    black_scholes(spec.type == "call", spot, spec.strike / DOLLAR, deviation) * DOLLAR
                )
                if not self._stands(series.symbol, fair):
                    self._requote(series, fair)

    def _stands(self, symbol: str, fair: int) -> bool:
        """A quote stands while it is whole and the value lies within it, which keeps an idle chain quiet."""
        sides, value = self._sides.get(symbol, []), dollars(fair)
        return bool(sides) and all(
            side.leaves == self.size
            and side.price is not None
            and (side.price < value if side.side == "buy" else side.price > value)
            for side in sides
        )

    def _requote(self, series: Series, fair: int) -> None:
        half = round(self.spread / 2 * DOLLAR) or 1
        bid, ask = series.ticks.floor(fair - half), series.ticks.ceiling(max(fair, 0) + half)
        self._sides[series.symbol] = self._port.send_quote(series.symbol, bid, ask, self.size)
