"""The routes. Their docstrings are in /openapi.json."""

from pathlib import Path
from typing import Annotated, Literal

from fastapi import Query, Request, Response
from fastapi.responses import StreamingResponse
from msgspec.structs import asdict

from exchange.order import Order
from exchange.records import DECLARED
from intermarket import version
from intermarket.server.live import Live
from intermarket.settings.values import quoted
from intermarket.web import markets, search, sessions, views
from intermarket.web.api import Api, answer
from intermarket.web.body import read_script
from intermarket.web.digest import Digest
from intermarket.web.events import event_page, event_stream
from intermarket.web.markets import find_listing, find_venue
from intermarket.web.scripts import Scripts
from intermarket.web.settings import WebSettings
from intermarket.web.views import Refused

Limit = Annotated[int, Query(ge=1, le=1000)]
After = Annotated[int | None, Query(ge=0, description="The number of the last event that you have.")]

_CONSOLE = Path(__file__).with_name("console")
_MEDIA = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_SCRIPT_BODY = {
    "required": True,
    "content": {"text/plain": {"schema": {"type": "string"}, "example": "halt XYZ"}},
}


def make_app(live: Live, settings: WebSettings) -> Api:
    api = Api(live)
    _control(api, live, settings)
    _prices(api, live)
    _orders(api, live)
    _fix(api, live)
    _events(api, live)
    _console(api)
    return api


def _control(api: Api, live: Live, settings: WebSettings) -> None:
    scripts = Scripts(live, settings.files)

    @api.view(
        "/script",
        views.ScriptResult,
        "POST",
        responses={
            409: {"description": "An expect failed"},
            422: {"description": "It stopped at an error that only running it could show"},
        },
        openapi_extra={"requestBody": _SCRIPT_BODY},
    )
    async def script(request: Request) -> Response:
        """Run statements of the scenario language. A script with an error gets 400, and changes nothing."""
        text = await read_script(request)
        api.refresh()
        status, result = await scripts.run(text, request.receive())
        return answer(result, status)

    @api.view("/health", views.Health)
    async def health() -> Response:
        """200 while the market runs. It needs no token."""
        if live.stopping.is_set():
            raise Refused(503, "the server is stopping")
        return answer(views.Health("ok", version.VERSION))

    @api.view("/market", views.MarketView)
    async def market() -> Response:
        """The clock, and the away venues with their faults."""
        async with api.reading():
            return answer(markets.market_view(live))

    @api.get("/metrics", operation_id="metrics", response_class=Response)
    async def metrics() -> Response:
        """For Prometheus."""
        from intermarket.web.metrics import exposition

        async with api.reading():
            body, media = exposition(live)
            return Response(body, media_type=media)


def _prices(api: Api, live: Live) -> None:
    market = live.stage.market
    live.stage.drain()  # or the digest would get the trades so far twice
    digest = Digest(market.home, live.recent)

    @api.view("/symbols", list[views.SymbolView])
    async def symbols(prefix: str = "", limit: Limit = 1000) -> Response:
        """The listed symbols in the order of their listing, with state, NBBO and last sale."""
        async with api.reading():
            start, listings = prefix.upper(), market.home.listings
            found = [each for name, each in listings.items() if name.upper().startswith(start)]
            found.sort(key=lambda each: each.symbol != prefix)
            return answer([markets.symbol_view(each) for each in found[:limit]])

    @api.view("/nbbo/{symbol:path}", views.Nbbo)
    async def nbbo(symbol: str) -> Response:
        """The NBBO, and each venue's protected quotation as the consolidated feed has it."""
        async with api.reading():
            return answer(markets.nbbo(market, find_listing(market, symbol)))

    @api.view("/books/{symbol:path}", views.BookView)
    async def book(symbol: str, venue: str = "", depth: Limit = 10) -> Response:
        """A venue's displayed book by price, best first. The venue is home unless named."""
        async with api.reading():
            return answer(markets.book_view(find_venue(market, venue), find_listing(market, symbol), depth))

    @api.view("/tape/{symbol:path}", list[views.SaleView])
    async def tape(symbol: str, limit: Limit = 100) -> Response:
        """The latest sales on all venues, newest first."""
        async with api.reading():
            return answer(digest.tape(find_listing(market, symbol).symbol, limit))

    @api.view("/auctions", list[views.Event])
    async def auctions() -> Response:
        """The auctions and flashes that are running."""
        async with api.reading():
            return answer(digest.auctions())


def _orders(api: Api, live: Live) -> None:
    market = live.stage.market

    @api.view("/orders", list[views.OrderView])
    async def orders(
        venue: str = "",
        symbol: str = "",
        member: str = "",
        status: Literal["open", "filled", "cancelled", "rejected"] | None = None,
        agents: bool = True,
        limit: Limit = 100,
    ) -> Response:
        """Today's orders, newest first. With agents=false, those of the background flow are left out."""
        at, declared = find_venue(market, venue), market.ledger.records.section(DECLARED)

        def wanted(order: Order) -> bool:
            if symbol not in ("", order.symbol) or member not in ("", order.member):
                return False
            if not agents and f"agent {order.member}" in declared:
                return False
            return status is None or order.status() == status

        async with api.reading():
            found = await search.newest_orders(at, wanted, limit)
            api.refresh()
            return answer([markets.order_view(at, order) for order in found if wanted(order)])

    @api.view("/orders/{id:path}", views.OrderStory)
    async def order(id: str, venue: str = "") -> Response:
        """One order with its story. A FIX order is MEMBER/ClOrdID."""
        from intermarket.web.story import story_of

        async with api.reading():
            at = find_venue(market, venue)
            if id not in at.orders:
                raise Refused(404, f"there is no order {quoted(id)} at {at.name} today")
            view = markets.order_view(at, at.orders[id])
            story, complete = await story_of(id, view.symbol, at.name, live.recent)
            return answer(views.OrderStory(**asdict(view), story=story, complete=complete))

    @api.view("/trades", list[views.TradeView])
    async def trades(venue: str = "", symbol: str = "", limit: Limit = 100) -> Response:
        """Today's trades at a venue, newest first, as they stand after any correction."""
        async with api.reading():
            at = find_venue(market, venue)
            found = await search.newest(at.trades, lambda trade: symbol in ("", trade.symbol), limit)
            return answer([markets.trade_view(at, trade) for trade in found])


def _fix(api: Api, live: Live) -> None:
    live.hub.keep_recent(sessions.MESSAGES)

    @api.view("/connections", list[views.ConnectionView])
    async def connections(limit: Limit = 1000) -> Response:
        """The FIX sessions, those that are logged on first."""
        async with api.reading():
            found = sorted(sessions.every(live), key=lambda session: not session.logged_on)
            return answer([sessions.connection_view(session) for session in found[:limit]])

    @api.view("/connections/{session:path}", views.Conversation)
    async def connection(session: str, limit: Limit = sessions.MESSAGES) -> Response:
        """One session with its latest messages, decoded, oldest first. Passwords are masked."""
        async with api.reading():
            found = live.hub.sessions.get(session) or live.hub.initiators.get(session)
            if found is None:
                raise Refused(404, f"there is no session {quoted(session)}: /connections lists them")
            latest = [sessions.message_view(found.version, *each) for each in live.hub.recent(found)[-limit:]]
            return answer(views.Conversation(**asdict(sessions.connection_view(found)), messages=latest))

    @api.view("/notices", list[views.Notice])
    async def notices(limit: Limit = 100) -> Response:
        """Logons, refusals and rejects with their reasons, newest first."""
        async with api.reading():
            return answer(sessions.latest_notices(live, limit))


def _events(api: Api, live: Live) -> None:
    @api.view("/events", list[views.Event])
    async def events(after: After = None, limit: Limit = 1000) -> Response:
        """Events, oldest first: those after a number, or else the latest."""
        async with api.reading():
            return answer(event_page(live, live.recent.count - limit if after is None else after, limit))

    @api.get("/events/stream", operation_id="stream", response_class=StreamingResponse)
    async def stream(request: Request, after: After = None) -> Response:
        """Server-sent events: those after a number or a Last-Event-ID, or else from now on."""
        resumed, count = request.headers.get("last-event-id", "")[:20], live.recent.count
        if resumed.isdecimal():
            after = int(resumed)
        body = event_stream(api, live, count if after is None else min(after, count))
        return StreamingResponse(body, media_type="text/event-stream")


def _console(api: Api) -> None:
    files = {path.name: path for path in _CONSOLE.iterdir() if path.suffix in _MEDIA}

    async def page(request: Request) -> Response:
        path = files.get(request.path_params.get("name", "index.html"))
        if path is None:
            raise Refused(404, "the console has no such file")
        return Response(path.read_bytes(), media_type=_MEDIA[path.suffix])

    api.add_route("/", page, include_in_schema=False)
    api.add_route("/console/{name}", page, include_in_schema=False)
