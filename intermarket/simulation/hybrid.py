"""Random flow for the `hybrid` rulebook."""

from exchange.units import CENT, DOLLAR, format_price
from intermarket.simulation.cboe import MAKERS, CboeFlow
from intermarket.simulation.flow import Lines, Moves

_SERIES = {"C50": 2 * DOLLAR, "C55": DOLLAR}
_STRATEGIES = {
    "VERT": {"C50": 1, "C55": -1},
    "RATIO": {"C50": 1, "C55": -2},
    "WRITE": {"XYZ": 1, "C50": -1},
}


class HybridFlow(CboeFlow):
    sizes = (1, 5, 10, 10, 20, 25, 50, 60, 100)

    def declarations(self) -> Lines:
        self.spread = self.pick(1, 2, 3)
        self.away_eagerness = self.pick(-2, -1, -0.3)
        yield f"member ALPHA accepts-payment={self.pick('yes', 'no')}"
        self.strategies = self.random.sample(list(_STRATEGIES), self.pick(0, 0, 1, 2))
        if "WRITE" in self.strategies:
            self.fair["XYZ"], self.ticks["XYZ"] = 50 * DOLLAR, CENT
            yield "symbol XYZ close=50.00"
            yield from (
                self.enter("XYZ", buy, 5000, self.price("XYZ", buy, -1), "gtc") for buy in (True, False)
            )
        for symbol in list(_SERIES)[: 1 + bool(self.strategies)]:
            self.fair[symbol], self.ticks[symbol] = _SERIES[symbol], 5 * CENT
            keys = [f"rulebook=hybrid underlying=XYZ type=call strike={symbol[1:]} dpm=MM1 makers=MM2,MM3"]
            keys += self.priority_keys("price-time", "pro-rata", "uma")
            keys += [self.keys(0.7, f"sal={self.pick('1s', '2s')}"), self.keys(0.4, "marketing-fee=0.65")]
            keys.append(
                self.keys(0.15, "cross-entitlement=20", "cross-min=10", "quote-lock=2ms", "exposure=yes")
            )
            yield " ".join(["symbol", symbol, *filter(None, keys)])
        for name in self.strategies:
            self.ticks[name] = 5 * CENT
            legs = " ".join(f"{ratio:+} {symbol}" for symbol, ratio in _STRATEGIES[name].items())
            yield f"strategy {name} {legs} {self.keys(0.6, 'coa=1s')}".strip()
        flags = ("ioc", "fok", "iso", "gtc", "no-route", "post-only", "opening", "fee-exempt")
        options = [*map(self.word, flags), self.word("preferred=MM2"), self.word("display=5")]
        options += [self.stop, self.until, self.later]
        options += [self.word("aon"), self.word("min=10"), self.word("moc")]
        options.append(self.word("stp=newest", "stp=oldest", "stp=both"))
        self.options = [option for option in options if self.chance(0.3)] + [self.word("customer")] * 2

    def moves(self) -> Moves:
        extra: Moves = {self.directed: 2, self.floor: 2}
        moves = super().moves() | {self.order: 15, self.quote: 20, self.auction: 6} | self.some(extra)
        return moves | ({self.complex: 12} if self.strategies else {})

    def series(self) -> str:
        return self.pick(*(symbol for symbol in self.fair if symbol in _SERIES))

    def quote(self, symbol: str = "", maker: str = "") -> Lines:
        return super().quote(symbol or self.series(), maker)

    def discipline(self) -> Lines:
        member = self.member()
        yield f"force-logout {member} CLEAR"
        yield f"reinstate {member}"

    def quote_options(self) -> str:
        return self.keys(0.1, "display=5")

    def auction(self) -> Lines:
        symbol, buy = self.series(), self.chance(0.5)
        for maker in self.random.sample(MAKERS, self.pick(0, 1, 3)):
            bid, ask = (self.on_tick(symbol, self.fair[symbol] + cents * CENT) for cents in (-5, 5))
            sides = f"{self.pick(20, 50)}@{bid} {self.pick(20, 50)}@{ask}"
            yield f"quote {self.new_id('Q')} {maker} {symbol} {sides}"
        price = self.pick("market", self.price(symbol, buy, 2))
        yield self.enter(symbol, buy, self.pick(5, 20, 37), price, self.pick("", "customer"))
        yield from self.responses(self.orders[-1][0], self.fair[symbol])

    def responses(self, order: str, about: int) -> Lines:
        """With other things that may end the auction early among them."""
        for _ in range(self.pick(0, 1, 2, 4, 6)):
            id = self.new_id("R")
            price = format_price(about - about % CENT + CENT * self.random.randint(-5, 5))
            member = self.pick(*MAKERS, *MAKERS, self.member())
            terms = f"{self.pick(3, 5, 10, 30)}@{price} {self.keys(0.1, 'customer')}".strip()
            yield f"respond {id} {member} {order} {terms}"
            if self.chance(0.05):
                yield f"cancel {id}"
            elif self.chance(0.2):
                yield from self.pick(self.order, self.quote, self.away, self.wait, self.cancel)()
        if self.chance(0.6):
            yield from self.wait((2000,))

    def complex(self) -> Lines:
        name = self.pick(*self.strategies)
        legs = _STRATEGIES[name]
        for _ in range(self.pick(1, 1, 2)):
            options = self.pick(
                "", "", "", "customer", "customer", "ioc", "fok", "gtc", "stp=oldest", "post-only"
            )
            yield self.net_order(name, legs, options)
        yield from self.responses(
            self.orders[-1][0], sum(self.fair[leg] * ratio for leg, ratio in legs.items())
        )

    def directed(self) -> Lines:
        symbol, buy = self.series(), self.chance(0.5)
        yield self.enter(
            symbol, buy, self.pick(5, 20), self.price(symbol, buy, 2), f"directed={self.pick(*MAKERS)}"
        )
        order, fair = self.orders[-1][0], self.fair[symbol]
        if self.chance(0.7):
            yield f"improve {order} price={format_price(fair + CENT * self.random.randint(-4, 4))}"
            yield from self.responses(order, fair)
        elif self.chance(0.5):
            yield f"release {order}"

    def floor(self) -> Lines:
        symbol, buy = self.series(), self.chance(0.5)
        side, contra = ("buy", "sell") if buy else ("sell", "buy")
        price = self.price(symbol, not buy, 0.2)
        for _ in range(self.pick(0, 1, 3)):
            at, words = self.pick(*[price] * 6, self.price(symbol, not buy)), self.keys(0.3, "together", "g")
            terms = f"{contra} {self.pick(*self.sizes)} {symbol} {at} {words}".strip()
            yield f"crowd {self.new_id('K')} {self.member()} {terms}"
        words = self.keys(0.3, "g", "contra=15")
        terms = f"{side} {self.pick(30, 100, 157)} {symbol} {price} {words}".strip()
        yield f"cross {self.new_id('X')} FLOOR {terms}"
