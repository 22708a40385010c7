"""Random statements that every rulebook takes.

Each script uses only some kinds of statement and option, chosen by its seed. Rare combinations then come
often in the scripts that have them, where a script with everything would bury them.
"""

from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from random import Random
from typing import TypeVar

from exchange.units import CENT, DOLLAR, format_price

T = TypeVar("T")
Lines = Iterator[str]
Option = Callable[[str, bool], str]  # its words, from the order's symbol and whether it buys
Moves = dict[Callable[[], Lines], float]  # each with its weight

VENUES = ("EAST", "WEST", "NRTH")
MEMBERS = ("ALPHA", "BETA", "GAMMA")
# The clocks change in the night after each but the first.
_DAYS = ("2006-10-02", "2006-10-28", "2026-03-07")
_MILLISECONDS = (1, 1, 1, 2, 2, 5, 200, 500, 998, 1000, 1000, 1002, 3000)
_LONG_WAITS = (5_000, 15_000, 31_000, 300_000, 900_000)


class Flow:
    sizes: tuple[int, ...] = (30, 50, 100, 100, 100, 150, 200, 300, 500, 1000, 2500)

    def __init__(self, random: Random) -> None:
        self.random = random
        day, time = self.pick(*_DAYS), self.pick("09:20", "10:00", "10:00", "15:58")
        self.now = datetime.fromisoformat(f"{day} {time}")
        self.venues = VENUES[: random.randint(1, 3)]
        self.fair: dict[str, int] = {}  # each symbol's price, about which orders and quotes scatter
        self.ticks: dict[str, int] = {}
        self.spread = self.pick(2, 4, 8)
        self.away_eagerness = self.pick(-0.7, -0.3, 0.1)
        self.orders: list[tuple[str, str, bool]] = []  # ID, symbol, and whether it buys
        self.options: list[Option] = []
        self.elsewhere = self.pick(0, 0, 0.1, 0.4)  # the share of orders that go straight to an away venue
        self.option_counts = self.pick((0, 0, 1, 1, 1, 1, 2), (0, 1, 2, 2, 3))  # how many an order may have
        self.todays_rules = False
        self._ids = 0

    def declarations(self) -> Lines:
        raise NotImplementedError

    def moves(self) -> Moves:
        always: Moves = {self.order: 30, self.wait: 8, self.away: self.pick(2, 10, 20)}
        always |= {self.jump: 1.5, self.long_wait: 1} if self.todays_rules else {}
        return always | self.some(
            {
                self.cancel: 6, self.replace: 6, self.sale: 4, self.fault: 2, self.drift: 2, self.halt: 0.7,
                self.long_wait: 0.7, self.bell: 0.7, self.correct: 1,
            }
        )  # fmt: skip

    def script(self) -> list[str]:
        lines = [f"start {self.now:%Y-%m-%d %H:%M:%S}"]
        for venue in self.venues:
            latency = self.pick("0ms", "1ms", "1ms", "5ms", "500ms")
            feed = self.pick("0ms", "0ms", "3ms", "1s")
            lines.append(f"venue {venue} latency={latency} feed={feed}")
        lines += self.declarations()
        for _ in range(self.pick(0, 2, 4)):
            lines += self.away()
        moves, length = self.moves(), self.random.randint(40, 250)
        restarts = self.pick(0, 0, 0, 0.01, 0.05)
        opens_at = self.random.randint(10, 40)
        while len(lines) < length:
            if len(lines) >= opens_at and f"{self.now:%H:%M}" < "09:30":
                lines += self.at("09:30:00")
            for line in self.random.choices(list(moves), list(moves.values()))[0]():
                lines += [line, "restart"] if self.chance(restarts) else [line]
        return [*lines, *self.mend_links(), "wait 10s"]

    def pick(self, *choices: T) -> T:
        return self.random.choice(choices)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def some(self, weights: dict[T, float]) -> dict[T, float]:
        """Those of the moves that this script uses."""
        return {key: weight for key, weight in weights.items() if self.chance(0.6)}

    def keys(self, probability: float, *words: str) -> str:
        """Each word with that probability."""
        return " ".join(word for word in words if self.chance(probability))

    def word(self, *choices: str) -> Option:
        """An option that does not depend on the order."""
        return lambda symbol, buy: self.pick(*choices)

    def stop(self, symbol: str, buy: bool) -> str:
        return f"stop={self.price(symbol, not buy)}"

    def until(self, symbol: str, buy: bool) -> str:
        return f"until={self.now + timedelta(seconds=self.pick(1, 3, 60, 86_400)):%Y-%m-%dT%H:%M:%S}"

    def short(self, symbol: str, buy: bool) -> str:
        return "" if buy else self.pick("short", "short", "short", "short-exempt")

    def new_id(self, prefix: str) -> str:
        self._ids += 1
        return f"{prefix}{self._ids}"

    def symbol(self) -> str:
        return self.pick(*self.fair)

    def member(self) -> str:
        return self.pick(*MEMBERS)

    def price(self, symbol: str, buy: bool, eagerness: float = 0) -> str:
        """Mostly on its own side of the fair price, and across it with more eagerness."""
        ticks = round(self.random.gauss(eagerness - 0.5, 0.8) * self.spread)
        return self.on_tick(symbol, self.fair[symbol] + self.ticks[symbol] * (ticks if buy else -ticks))

    def on_tick(self, symbol: str, price: int) -> str:
        tick = max(self.ticks[symbol], CENT // 2 if price >= DOLLAR else 0)
        tick *= 2 if tick == 5 * CENT and price >= 3 * DOLLAR else 1
        return format_price(max(price - price % tick, tick))

    def side(self, symbol: str, buy: bool, eagerness: float = -0.5) -> str:
        return "-" if self.chance(0.08) else f"{self.pick(*self.sizes)}@{self.price(symbol, buy, eagerness)}"

    def recent(self) -> list[tuple[str, str, bool]]:
        """One of the latest orders, if there is any."""
        return [self.pick(*self.orders[-self.pick(2, 6, 30) :])] if self.orders else []

    def enter(self, symbol: str, buy: bool, qty: int, price: str, options: str, member: str = "") -> str:
        id = self.new_id("B" if buy else "S")
        self.orders.append((id, symbol, buy))
        side = "buy" if buy else "sell"
        return f"{side} {id} {member or self.member()} {qty} {symbol} {price} {options}".strip()

    def order(self) -> Lines:
        symbol, buy = self.symbol(), self.chance(0.5)
        chosen = self.random.sample(self.options, min(self.pick(*self.option_counts), len(self.options)))
        words = {word.partition("=")[0]: word for make in chosen for word in make(symbol, buy).split()}
        price = self.price(symbol, buy, self.pick(0, 0, 1.5) + ("peg" in words))
        unpriced = 0.5 if {"mpm", "soi", "stop"} & words.keys() else 0.03 if words else 0.15
        price = "market" if self.chance(unpriced) else price
        price = "market" if "moc" in words else price
        if self.chance(self.elsewhere):
            words["venue"] = f"venue={self.pick(*self.venues)}"
        qty = 2500 if "soi" in words else self.pick(*self.sizes)
        yield self.enter(symbol, buy, qty, price, " ".join(words.values()))

    def cancel(self) -> Lines:
        for id, _, _ in self.recent():
            yield f"cancel {id}"

    def replace(self) -> Lines:
        for id, symbol, buy in self.recent():
            qty = f"qty={self.pick(*self.sizes)}"
            price = f"price={self.price(symbol, buy, 0.5)}" if symbol in self.fair else ""
            yield f"replace {id} {self.pick(qty, qty, price or qty, f'{qty} {price}')}".strip()

    def away(self) -> Lines:
        symbol = self.symbol()
        bid, ask = (self.side(symbol, buy, self.away_eagerness) for buy in (True, False))
        yield f"away {self.pick(*self.venues)} {symbol} {bid} {ask}"

    def sale(self) -> Lines:
        symbol = self.symbol()
        price = self.price(symbol, self.chance(0.5))
        yield f"print {self.pick(*self.venues)} {symbol} {self.pick(*self.sizes)}@{price}"

    def fault(self) -> Lines:
        fault = self.pick("silent", "reject", "fade", "slow=998ms", "slow=1500ms", "clear", "clear")
        yield f"fault {self.pick(*self.venues)} {fault}"

    def mend_links(self) -> Lines:
        return (f"fault {venue} clear" for venue in self.venues)

    def drift(self) -> Lines:
        symbol = self.symbol()
        self.fair[symbol] += self.ticks[symbol] * self.random.randint(-self.spread, self.spread)
        yield from self.away()

    def jump(self) -> Lines:
        """A move that reaches a price band, the short sale test or a breaker."""
        symbol = self.symbol()
        self.fair[symbol] = self.fair[symbol] * self.pick(89, 90, 95, 95, 99, 101, 105, 110) // 100
        yield from self.pick(self.sale, self.away)()

    def halt(self) -> Lines:
        symbol = self.symbol()
        yield f"{self.pick('halt', 'halt', 'halt', 'close')} {symbol}"
        for _ in range(self.random.randint(0, 8)):
            yield from self.pick(self.order, self.order, self.order, self.away, self.wait, self.replace)()
        yield f"{self.pick('resume', 'resume', 'open')} {symbol}"
        yield f"print {self.venues[0]} {symbol} 100@{self.price(symbol, True)}"

    def correct(self) -> Lines:
        trade = f"T{self.random.randint(1, 1 + len(self.orders) // 3)}"
        price = self.price(self.symbol(), True)
        adjust = f"adjust {trade} {self.pick('qty=20', f'price={price}')}"
        yield self.pick(f"bust {trade}", adjust, f"review {trade} {self.member()}", f"decline {trade}")

    def wait(self, choices: tuple[int, ...] = _MILLISECONDS) -> Lines:
        length = self.pick(*choices)
        self.now += timedelta(milliseconds=length)
        yield f"wait {length}ms"

    def long_wait(self) -> Lines:
        return self.wait(_LONG_WAITS)

    def bell(self) -> Lines:
        """On to the close, or through the night to the next morning."""
        if "09:30" <= f"{self.now:%H:%M}" < "16:00":
            yield from self.at(self.pick("15:59:59.999", "16:00:00"))
            for _ in range(self.random.randint(0, 4)):
                yield from self.order()
        yield from self.mend_links()  # or the router would probe each second of the night
        yield from self.at(self.pick("09:24:00", "09:29:59"))

    def at(self, time: str) -> Lines:
        target = datetime.fromisoformat(f"{self.now:%Y-%m-%d} {time}")
        self.now = target + timedelta(days=target < self.now)
        yield f"at {self.now:%Y-%m-%d} {time}"
