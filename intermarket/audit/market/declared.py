"""The keys of a declaration, as its event gives them."""

import re

from intermarket.audit.units import read_duration, read_price, read_time_of_day

_LEG = re.compile(r"([+-]?[0-9]{1,6})\s+([^\s,]+)")


class Declared:
    def __init__(self, words: list[str]) -> None:
        self._keys = {key.lower(): text for key, _, text in (word.partition("=") for word in words)}
        self.legs = {symbol: int(ratio) for ratio, symbol in _LEG.findall(self._keys.get("legs", ""))}

    def word(self, key: str, default: str = "") -> str:
        return self._keys.get(key, default).lower()

    def words(self, key: str) -> list[str]:
        return self.word(key).replace(",", " ").split()

    def names(self, key: str) -> list[str]:
        return self._keys.get(key, "").replace(",", " ").split()

    def number(self, key: str, default: int) -> int:
        text = self.word(key).removesuffix("%")
        return int(text) if text.isdecimal() and len(text) < 20 else default

    def price(self, key: str) -> int:
        try:
            return read_price("0" + self.word(key).removeprefix("+").removesuffix("."))
        except ValueError:
            return 0

    def duration(self, key: str, default: str) -> int:
        return read_duration(self.word(key, default))

    def time_of_day(self, key: str, default: str) -> int:
        return read_time_of_day(self.word(key, default))

    def is_on(self, key: str) -> bool:
        return self.word(key) in ("yes", "true", "on")
