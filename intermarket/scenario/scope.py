"""What the next line of a script may name: all that earlier lines, and the market so far, have brought."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from exchange.cboe.spec import CboeSpec
from exchange.spec import SymbolSpec
from exchange.venue import Alias
from intermarket.settings import values
from intermarket.settings.keys import Keys

if TYPE_CHECKING:
    from intermarket.scenario.stage import Stage


@dataclass
class Scope:
    """It starts from the stage that the script will play on, if that exists yet."""

    home: str
    now: int  # where the clock will stand
    folder: Path | None = None  # files are named relative to it; with none, no file may be named
    remote: bool = False  # the script came over HTTP: its files must lie inside `folder`
    live: bool = False  # FIX clients may bring orders and symbols that no line has named
    stage: Stage | None = None
    declared: dict[str, Keys] = field(default_factory=dict)  # by "symbol XYZ"
    symbols: set[str] = field(default_factory=set)
    specs: dict[str, SymbolSpec] = field(default_factory=dict)  # of the symbols that lines have declared
    aliases: dict[str, Alias] = field(default_factory=dict)  # as the home venue will have them
    orders: set[str] = field(default_factory=set)
    members: set[str] = field(default_factory=set)
    expected: set[str] = field(default_factory=set)  # the names of the events that expects ask about
    waited: bool = False  # an earlier line may have let time pass
    traded: bool = False  # an earlier line may have made a trade

    def spec(self, symbol: str) -> SymbolSpec | None:
        listing = None if self.stage is None else self.stage.market.home.listings.get(symbol)
        return self.specs.get(symbol) if listing is None else listing.spec

    def enter_symbol(self, spec: SymbolSpec) -> None:
        """Let the lines that follow name it."""
        name, earlier = spec.name, self.spec(spec.name)
        if f"strategy {name}" in self.declared:
            raise ValueError(f"{name} is declared already, as a strategy")
        if earlier is not None and earlier != spec:
            raise ValueError(f"{name} is declared already, with other keys")
        self.symbols.add(name)
        self.specs[name] = spec
        self.members.update(_makers_of(spec))

    def is_linked(self, venue: str) -> bool:
        """Whether the venue is reached over FIX. Only a live market makes such links."""
        return self.live and "address" in self.declared.get(f"venue {venue}", {})

    def has_order(self, id: str) -> bool:
        """A quote counts, by its own ID."""
        if id in self.orders or self.stage is None:
            return id in self.orders
        return any(self.stage.find_order(id + side) for side in ("", ".bid", ".ask"))

    def may_get_order(self, id: str) -> bool:
        """A FIX client's order, MEMBER/ClOrdID, may come at any time."""
        return self.live and "/" in id

    def has_member(self, name: str) -> bool:
        """Whether a line, or the market so far, knows it as one that may trade without an order."""
        if name in self.members or self.stage is None:
            return name in self.members
        home = self.stage.market.home
        return (
            name in home.members
            or any(name in _makers_of(listing.spec) for listing in home.listings.values())
            or any(name in (trade.buyer.id, trade.seller.id) for trade in home.trades)
        )

    def may_have_trade(self, id: str) -> bool:
        home = None if self.stage is None else self.stage.market.home
        if home is not None and home.review.find(id) is not None:
            return True
        is_numbered = id[0] == "T" and id[1:].isdecimal()
        return self.traded and is_numbered and int(id[1:]) > (0 if home is None else home.last_trade)


def _makers_of(spec: SymbolSpec) -> set[str]:
    return {spec.dpm, *spec.makers, *spec.lmms} - {""} if isinstance(spec, CboeSpec) else set()


def unknown_order(id: str) -> ValueError:
    return ValueError(f"unknown order {values.quoted(id)}: no earlier line has entered it")


def unknown_trade(id: str) -> ValueError:
    return ValueError(f"there is no trade {id} today: home trades are T1, T2 and so on")
