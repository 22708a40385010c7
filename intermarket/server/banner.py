"""What a server prints once it listens: how to connect."""

from intermarket import version
from intermarket.server.live import Live
from intermarket.server.options import Options
from router.market import Market

_SYMBOLS_NAMED = 8


def banner(live: Live, options: Options, fix_port: int, http_port: int, tls: bool) -> str:
    market, settings = live.stage.market, live.desk.settings
    home, *away = market.venues
    linked = [name for name in market.facility.links if name not in market.venues]
    host = f"[{options.host}]" if ":" in options.host else options.host
    lines = [
        version.describe(),
        f"  FIX           {host}:{fix_port}  (4.2, 4.4 or 5.0 SP2{', over TLS' if tls else ''})",
        f"  HTTP          http://{host}:{http_port}",
        f"  SenderCompID  {'a listed member' if settings.listed_only else 'any'}",
        f"  TargetCompID  {', '.join([f'{home} (home)', *away, f'{settings.feed} (feed)'])}",
        *([f"  FIX links     {', '.join(linked)}"] if linked else []),
        f"  symbols       {_symbols(market)}",
        f"  data          {options.data or 'none is kept'}",
        "Ready. Ctrl-C stops it.",
    ]
    return "\n".join(lines)


def _symbols(market: Market) -> str:
    """Stocks first, and of a chain's long names only one."""
    symbols = list(market.home.listings)
    short = [symbol for symbol in symbols if len(symbol) <= 12]
    named = (short + [symbol for symbol in symbols if len(symbol) > 12][:1])[:_SYMBOLS_NAMED]
    text = ", ".join(named) or "none yet"
    if len(symbols) > len(named):
        text += f" and {len(symbols) - len(named):,} more"
    return text + ", or any other" if market.lister else text
