"""An order's options: from words to the exchange's values, and back."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from exchange import eastern
from exchange.units import SECOND, format_price, parse_price
from intermarket.settings import values

FLAGS = frozenset(
    {
        "ioc", "fok", "iso", "gtc", "no-route", "post-only", "no-mpm", "mpm", "soi", "customer", "aon",
        "opening", "moc", "its", "plus", "minus", "short", "short-exempt", "fee-exempt",
    }
)  # fmt: skip


class Valued(NamedTuple):
    read: Callable[[str, int], Any]  # from its text and the time now
    write: Callable[[Any], str] = str


def _timeless(read: Callable[[str], Any], write: Callable[[Any], str] = str) -> Valued:
    return Valued(lambda text, now: read(text), write)


def _read_instant(text: str, now: int) -> int:
    """TIME is of today; DATE and TIME are joined by T."""
    day, _, time = text.upper().rpartition("T")
    return eastern.instant(values.day(day) if day else eastern.day_of(now), values.time_of_day(time))


def _write_instant(time: int) -> str:
    return f"{eastern.local(time):%Y-%m-%dT%H:%M:%S}.{time % SECOND:09d}".rstrip("0").rstrip(".")


def _read_scale(text: str) -> list[int]:
    return list(values.qty_at_price(text))  # as the journal would give it back


def _write_scale(scale: list[int]) -> str:
    return f"{scale[0]}@{format_price(scale[1])}"


VALUED = {
    "display": _timeless(values.integer),
    "peg": _timeless(values.one_of("primary", "market", "mid")),
    "offset": _timeless(parse_price, format_price),
    "stop": _timeless(parse_price, format_price),
    "min": _timeless(values.integer),
    "from": Valued(_read_instant, _write_instant),
    "until": Valued(_read_instant, _write_instant),
    "scale": _timeless(_read_scale, _write_scale),
    "stp": _timeless(values.one_of("newest", "oldest", "both")),
    "directed": _timeless(values.name),
    "preferred": _timeless(values.name),
}


def read_options(words: Iterable[str], now: int) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for word in words:
        key, equals, text = word.partition("=")
        key = key.lower()
        if key in options:
            raise ValueError(f"the option {key} is given twice")
        if key in FLAGS:
            if equals:
                raise ValueError(f"the option {key} takes no value")
            options[key] = True
        elif key == "day":
            raise ValueError("leave out `day`: an order is a day order unless it says otherwise")
        elif key not in VALUED:
            raise values.unknown("option", key, [*sorted(FLAGS), *VALUED])
        elif not text:
            raise ValueError(f"the option {key} needs a value: write {key}=...")
        else:
            try:
                options[key] = VALUED[key].read(text, now)
            except ValueError as error:
                raise ValueError(f"{key}: {error}") from None
    return options


def option_words(options: dict[str, Any]) -> list[str]:
    return [
        key if value is True else f"{key}={VALUED[key].write(value) if key in VALUED else value}"
        for key, value in options.items()
    ]
