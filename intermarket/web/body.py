"""A script as the body of a request: plain text however it was saved, or JSON."""

import asyncio

import msgspec
from starlette.requests import ClientDisconnect, Request

from intermarket.errors import InputError
from intermarket.textfile import decode_text
from intermarket.web.views import Refused

MAX_BODY = 2**20
_SECONDS = 30


class _Wrapped(msgspec.Struct, forbid_unknown_fields=True):
    script: str


async def read_script(request: Request) -> str:
    data = await _read(request)
    if request.headers.get("content-type", "").lower().startswith("application/json"):
        try:
            return msgspec.json.decode(data, type=_Wrapped).script
        except (msgspec.DecodeError, UnicodeError) as error:
            raise Refused(400, f'send the script as plain text, or as {{"script": "..."}}: {error}') from None
    try:
        return decode_text(data, "script")
    except InputError as error:
        raise Refused(400, error.cause, error.line) from None


async def _read(request: Request) -> bytes:
    too_large = Refused(413, f"a request may have {MAX_BODY // 2**20} MiB: send the script in parts")
    if int(request.headers.get("content-length", 0)) > MAX_BODY:
        raise too_large
    data = bytearray()
    try:
        async with asyncio.timeout(_SECONDS):
            async for chunk in request.stream():
                data += chunk
                if len(data) > MAX_BODY:
                    raise too_large
    except (TimeoutError, ClientDisconnect):
        raise Refused(408, f"the body did not arrive within {_SECONDS} seconds") from None
    return bytes(data)
