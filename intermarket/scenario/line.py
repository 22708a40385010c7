"""One line of a script, read word by word."""

from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from exchange.venue import Alias
from intermarket.scenario.scope import Scope, unknown_order, unknown_trade
from intermarket.settings import values
from intermarket.settings.keys import Keys

T = TypeVar("T")


class Line:
    """A reader raises ValueError, and the parser adds the place."""

    def __init__(self, words: list[str], usage: str, scope: Scope) -> None:
        self.keyword = words[0].lower()
        self.words = deque(words[1:])
        self.scope = scope
        self._usage = usage

    def word(self, what: str) -> str:
        if not self.words:
            raise ValueError(f"{what} is missing: write `{self._usage}`")
        return self.words.popleft()

    def read(self, what: str, reader: Callable[[str], T]) -> T:
        word = self.word(what)
        try:
            return reader(word)
        except ValueError as error:
            raise ValueError(f"{what}: {error} (`{self._usage}`)") from None

    def rest(self) -> list[str]:
        words = list(self.words)
        self.words.clear()
        return words

    def take_flag(self, flag: str) -> bool:
        """Whether this word is among the rest, from which it is taken out."""
        return self._take(lambda word: word == flag) is not None

    def take_value(self, key: str, reader: Callable[[str], T]) -> T | None:
        """The value of `key=` if that is among the rest, from which it is taken out."""
        word = self._take(lambda word: word.startswith(f"{key}="))
        try:
            return None if word is None else reader(word.partition("=")[2])
        except ValueError as error:
            raise ValueError(f"{key}: {error}") from None

    def _take(self, matches: Callable[[str], bool]) -> str | None:
        found = [word for word in self.words if matches(word.lower())]
        if len(found) > 1:
            raise ValueError(f"the option {found[1].partition('=')[0].lower()} is given twice")
        if not found:
            return None
        self.words.remove(found[0])
        return found[0]

    def is_buy(self) -> bool:
        return self.read("SIDE", values.one_of("buy", "sell")) == "buy"

    def member(self) -> str:
        member = self.read("MEMBER", values.name)
        self.scope.members.add(member)
        return member

    def symbol(self) -> str:
        """A symbol that has been declared, by the name under which it is listed."""
        return self.listing()[0]

    def listing(self) -> Alias:
        """As `symbol`, and whether the name that was written has its legs reversed."""
        symbol = self.word("SYMBOL")
        if symbol in self.scope.symbols:
            return symbol, False
        if symbol in self.scope.aliases:
            return self.scope.aliases[symbol]
        raise ValueError(f"the symbol {values.quoted(symbol)} is not declared: add `symbol {symbol[:40]}`")

    def away_venue(self) -> str:
        venue = self.read("VENUE", values.name)
        if venue == self.scope.home:
            raise ValueError(f"{venue} is the home venue: `{self.keyword}` takes an away venue")
        return venue

    def refuse_linked(self, venue: str) -> None:
        if self.scope.is_linked(venue):
            raise ValueError(
                f"{venue} is a remote venue, reached over FIX: give `{self.keyword}` to its own server"
            )

    def new_id(self, *parts: str) -> str:
        """An order's ID. `parts` names the orders ID.part that come with it."""
        id = self.read("ID", values.name)
        self.scope.orders.update([id, *(f"{id}.{part}" for part in parts)])
        return id

    def known_id(self) -> str:
        """An order that will be there when this line plays, as far as can be told now."""
        id, scope = self.word("ID"), self.scope
        if scope.has_order(id) or (scope.waited and scope.may_get_order(id)):
            return id
        if scope.may_get_order(id):
            raise ValueError(f"there is no order {values.quoted(id)}")
        raise unknown_order(id)

    def trade_id(self) -> str:
        id = self.read("TRADE", values.name).upper()
        if not self.scope.may_have_trade(id):
            raise unknown_trade(id)
        return id

    def file(self, name: str) -> Path:
        folder = self.scope.folder
        if folder is None:
            raise ValueError("this server has no folder from which a script may read files")
        path = folder / name
        if self.scope.remote and not path.resolve().is_relative_to(folder.resolve()):
            raise ValueError(f"{values.quoted(name)} lies outside the folder that scripts may read")
        return path

    def keys(self) -> Keys:
        """The rest of the line, as key=value."""
        keys: Keys = {}
        for word in self.rest():
            key, equals, value = word.partition("=")
            if not (key and equals):
                raise ValueError(f"{values.quoted(word)} is not key=value: write `{self._usage}`")
            if key.lower() in keys:
                raise ValueError(f"{values.quoted(key)} is given twice")
            keys[key.lower()] = value
        return keys

    def end(self) -> None:
        if self.words:
            raise ValueError(f"{values.quoted(self.words[0])} is one word too many: write `{self._usage}`")
