"""How a route is declared: its answer is a view, and reading takes a small share of the market's time."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, contextmanager
from time import monotonic, thread_time
from typing import Any, TypeVar

import msgspec
from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from intermarket import version
from intermarket.server.live import Live
from intermarket.settings.values import unknown
from intermarket.web.views import Problem, Refused

F = TypeVar("F", bound=Callable[..., Any])

_SHARE = 0.1  # of the market's time, for all readers together
_BURST = 0.25  # seconds of rest that readers may owe before they wait
_MAX_REST = 2.0  # seconds


def answer(view: object, status: int = 200) -> Response:
    return Response(msgspec.json.encode(view), status, media_type="application/json")


@contextmanager
def trading(live: Live) -> Iterator[None]:
    """What stops the market, such as a full disk, is a refusal. The server reports it as it ends."""
    try:
        yield
    except Exception:
        if live.failure is None:
            raise
        raise Refused(503, f"trading has stopped: {live.failure}") from None


class Api(FastAPI):
    def __init__(self, live: Live) -> None:
        super().__init__(
            title="Intermarket",
            version=version.VERSION,
            docs_url=None,
            redoc_url=None,
            redirect_slashes=False,
            dependencies=[Depends(_refuse_unknown_parameters)],
        )
        self._live = live
        self._views: dict[tuple[str, str], Any] = {}
        self._turn = asyncio.Lock()
        self._rested_at = 0.0
        for kind in (Refused, HTTPException, RequestValidationError):
            self.add_exception_handler(kind, _refuse)

    def view(self, path: str, view: Any, method: str = "GET", **more: Any) -> Callable[[F], F]:
        """The schema of `view` is worked out only for /openapi.json, which keeps the start quick."""

        def declare(route: F) -> F:
            self._views[path.replace(":path", ""), method.lower()] = view
            self.add_api_route(path, route, methods=[method], operation_id=route.__name__, **more)
            return route

        return declare

    @asynccontextmanager
    async def reading(self) -> AsyncIterator[None]:
        """Readers take turns, and rest in proportion to what they cost. They see only what is stored."""
        async with self._turn:
            if (rest := self._rested_at - monotonic() - _BURST) > 0:
                await asyncio.sleep(rest)
            self.refresh()
            began = thread_time()
            try:
                yield
            finally:
                rest = min((thread_time() - began) / _SHARE, _MAX_REST)
                self._rested_at = max(self._rested_at, monotonic()) + rest

    def refresh(self) -> None:
        """Call it again after any await."""
        live = self._live
        if live.stopping.is_set():
            raise Refused(503, "the server is stopping")
        with trading(live):
            live.catch_up()
            live.publish()

    def openapi(self) -> dict[str, Any]:
        if self.openapi_schema is not None:
            return self.openapi_schema
        document = super().openapi()
        (problem, *schemas), components = msgspec.json.schema_components(
            [Problem, *self._views.values()], ref_template="#/components/schemas/{name}"
        )
        for operations in document["paths"].values():
            for operation in operations.values():
                if operation["responses"].get("422", {}).get("description") == "Validation Error":
                    del operation["responses"]["422"]  # FastAPI's own, which is 400 here
        for (path, method), schema in zip(self._views, schemas, strict=True):
            responses = document["paths"][path][method]["responses"]
            for response in responses.values():
                response["content"] = {"application/json": {"schema": schema}}
            responses["default"] = {
                "description": "Refused",
                "content": {"application/json": {"schema": problem}},
            }
        token = {"token": {"type": "http", "scheme": "bearer"}}
        document["components"] = {"schemas": components, "securitySchemes": token}
        document["security"] = [{}, {"token": []}]
        return document


async def _refuse_unknown_parameters(request: Request) -> None:
    """Or a misspelt filter would quietly give everything."""
    known = [parameter.alias for parameter in request.scope["route"].dependant.query_params]
    for name in request.query_params:
        if name not in known:
            raise Refused(400, str(unknown("parameter", name, known)))


async def _refuse(request: Request, error: Exception) -> Response:
    if isinstance(error, Refused):
        return answer(error.problem, error.status)
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        return answer(Problem(f"{first['loc'][-1]}: {first['msg']}"), 400)
    assert isinstance(error, HTTPException)
    text = f"there is no {request.method} {request.scope['path'][:80]}: /openapi.json lists the routes"
    refusal = answer(Problem(text), error.status_code)
    refusal.headers.update(error.headers or {})
    return refusal
