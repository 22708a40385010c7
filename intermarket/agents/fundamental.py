"""What a symbol is worth: a seeded path that nothing in the market can change."""

from dataclasses import dataclass
from math import exp, log, sqrt
from random import Random

from exchange.records import Records
from exchange.units import DOLLAR, HOUR, MINUTE, SECOND
from intermarket.agents.history import History

MAX_NEWS = MINUTE  # how far back it can be asked
_SESSION = 13 * HOUR // 2
_HALF_LIFE = 24 * HOUR  # of the pull to the first price, which keeps a market that runs for months near it
_STORED = "fundamental"  # the section of the market's records


@dataclass(frozen=True)
class FundamentalSpec:
    price: int = 0  # 0 leaves it to the symbol's close or the market
    volatility: float = 1.5  # percent, over a session of six and a half hours
    every: int = SECOND
    seed: int = 0


class Fundamental:
    """Its logarithm jumps at Poisson times, by Laplace amounts."""

    def __init__(
        self, symbol: str, spec: FundamentalSpec, price: int, now: int, records: Records, seed: int
    ) -> None:
        self.spec = spec
        self._symbol = symbol
        self._records = records
        self._random = Random(f"fundamental {symbol} {spec.seed + seed}")
        self._scale = spec.volatility / 100 * sqrt(spec.every / _SESSION / 2)
        self._decay = 0.5 ** (spec.every / _HALF_LIFE)  # how much of the gap a jump leaves
        declared, self._centre, latest = records.section(_STORED).get(symbol, (None, 0.0, 0.0))
        if declared != spec.price:
            self._centre = latest = price / DOLLAR
        self._path: History[float] = History(latest, MAX_NEWS)
        self._next = now + self._interval()
        self._store(now)

    def at(self, time: int, now: int) -> float:
        if self._next <= now:
            self._extend(now)
        return self._path.at(time)

    def _extend(self, now: int) -> None:
        path, draw = self._path, self._random.expovariate
        if now - self._next > _HALF_LIFE:
            self._next = now  # nobody has looked for a day: go on from where it stood
        while self._next <= now:
            gap = log(path.latest / self._centre) * self._decay + (draw(1) - draw(1)) * self._scale
            path.add(self._next, self._centre * exp(gap))
            self._next += self._interval()
        if now - self._stored >= 10 * SECOND:
            self._store(now)

    def _interval(self) -> int:
        return 1 + int(self._random.expovariate(1) * self.spec.every)

    def _store(self, now: int) -> None:
        self._stored = now
        self._records.put(_STORED, self._symbol, [self.spec.price, self._centre, self._path.latest])
