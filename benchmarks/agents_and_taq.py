"""Put a day of agents beside a recorded TAQ day: spread, trade sizes and volatility, measured alike."""

import argparse
import math
import statistics
from itertools import pairwise
from pathlib import Path

from exchange import eastern
from exchange.units import CENT, MINUTE, NO_ASK, NO_BID
from intermarket import shipped
from intermarket.config import Config, load_config
from intermarket.scenario.runner import Audience, run_script
from intermarket.scenario.stage import Player

OPENS = 570 * MINUTE
DAY = "start 2018-01-02 09:30:00\n{}\nat 15:59:59"
EVERY = 10**9


class Sampler(Audience, Player):
    """Reads the consolidated feed: each trade, and the NBBO once a second."""

    def __init__(self, symbol):
        self.symbol = symbol
        self.sizes = []
        self.spreads = []
        self.midpoints = {}  # the last of each minute

    def on_start(self, stage):
        self.stage, self.due = stage, stage.now + EVERY
        self.opens = eastern.instant(eastern.day_of(stage.now), OPENS)
        stage.players.append(self)

    def play(self):
        listing = self.stage.market.home.listings[self.symbol]
        bid, ask = listing.national_bid(), listing.national_ask()
        if NO_BID < bid < ask < NO_ASK:
            self.spreads.append((ask - bid, (ask - bid) * 2 / (ask + bid)))
            self.midpoints[(self.due - self.opens) // MINUTE] = math.log(bid + ask)
        self.due += EVERY

    def on_events(self, rows):
        for name, time, venue, *values in rows:
            is_sale = name == "away-trade" or (name == "trade" and venue == "IMKT")
            # A recording's earlier rows all play at the first instant.
            if is_sale and time > self.opens and values[1] == self.symbol:
                self.sizes.append(values[2 if name == "away-trade" else 4])

    def column(self):
        sizes, minutes = sorted(self.sizes), list(self.midpoints.values())

        def volatility(step):
            return 100 * math.sqrt(sum((after - before) ** 2 for before, after in pairwise(minutes[::step])))

        return {
            "quoted spread, mean": f"{statistics.fmean(each[0] for each in self.spreads) / CENT:.1f}¢",
            "quoted spread, median": f"{statistics.median(each[0] for each in self.spreads) / CENT:.0f}¢",
            "in basis points, mean": f"{statistics.fmean(each[1] for each in self.spreads) * 10_000:.1f}",
            "trades": f"{len(sizes):,}",
            "trade size, mean": f"{statistics.fmean(sizes):.0f}",
            "median": f"{sizes[len(sizes) // 2]}",
            "99th percentile": f"{sizes[len(sizes) * 99 // 100]}",
            "odd lots": f"{sum(size < 100 for size in sizes) / len(sizes):.0%}",
            "volatility, from 1-minute returns": f"{volatility(1):.2f}%",
            "from 5-minute returns": f"{volatility(5):.2f}%",
        }


def sample(symbol, script, path, config):
    sampler = Sampler(symbol)
    run_script(DAY.format(script), path, config, sampler)
    return sampler.column()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with the sample day in taq/")
    folder = parser.parse_args().data / "taq"
    files = " ".join(path.name for path in folder.glob("XXX_2018-01-02_*"))
    if not files:
        parser.error(f"{folder} has no XXX_2018-01-02_* files")
    script, configs = folder / "day.scn", shipped.config_folder()
    columns = {
        "TAQ, XXX": sample("XXX", f"symbol XXX\nreplay {files}", script, Config()),
        "agents, `busy-stock.toml`": sample("XYZ", "", script, load_config(configs / "busy-stock.toml")),
        "default market, ACME": sample("ACME", "", script, load_config(configs / "default.toml")),
    }
    print("| |", " | ".join(columns), "|\n" + "|---" * (len(columns) + 1) + "|")
    for row in next(iter(columns.values())):
        print(f"| {row} |", " | ".join(column[row] for column in columns.values()), "|")


if __name__ == "__main__":
    main()
