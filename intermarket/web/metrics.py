"""Prometheus metrics, read off the market when they are asked for, so that no order pays for them."""

from collections.abc import Iterator

from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from intermarket.server.live import Live
from intermarket.web.sessions import every


class _Market(Collector):
    def __init__(self, live: Live) -> None:
        self._live = live

    def collect(self) -> Iterator[Metric]:
        live, market = self._live, self._live.stage.market
        sessions = every(live)
        yield CounterMetricFamily("intermarket_events", "Events since the server started.", live.recent.count)
        yield _by_venue(
            CounterMetricFamily("intermarket_trades", "Trades.", labels=["venue"]),
            {name: venue.last_trade for name, venue in market.venues.items()},
        )
        yield _by_venue(
            GaugeMetricFamily("intermarket_orders_today", "Today's orders, open or not.", labels=["venue"]),
            {name: len(venue.orders) for name, venue in market.venues.items()},
        )
        yield _by_venue(
            GaugeMetricFamily("intermarket_self_help", "1 while the venue is bypassed.", labels=["venue"]),
            {name: name in market.feed.bypassed for name in market.facility.links},
        )
        gauges = {
            "symbols": ("Listed symbols.", len(market.home.listings)),
            "open_routes": ("Routed orders that await an answer.", len(market.facility.routes)),
            "fix_sessions": ("Known FIX sessions.", len(sessions)),
            "fix_connections": ("FIX sessions that are logged on.", sum(each.logged_on for each in sessions)),
            "clock_lag_seconds": (
                "How far the market is behind its clock.",
                max(live.pace.now() - live.stage.now, 0) / 1e9,
            ),
        }
        for name, (meaning, value) in gauges.items():
            yield GaugeMetricFamily(f"intermarket_{name}", meaning, value)


def _by_venue(family: CounterMetricFamily | GaugeMetricFamily, values: dict[str, int]) -> Metric:
    for venue, value in values.items():
        family.add_metric([venue], value)
    return family


def exposition(live: Live) -> tuple[bytes, str]:
    registry = CollectorRegistry()
    registry.register(_Market(live))
    ProcessCollector(registry=registry)
    return generate_latest(registry), CONTENT_TYPE_LATEST
