"""A running server's control API, from the outside. It imports only the standard library."""

import http.client
import json
from contextlib import suppress
from typing import Any

_SECONDS = 330  # a little longer than the server gives a script


class ScriptError(ValueError):
    """The server refused a script, or stopped it at `line`. Then `partial` is the answer of what ran."""

    def __init__(self, answer: dict[str, Any]) -> None:
        self.cause: str = answer["error"]
        self.line: int = answer.get("line", 0)
        self.partial = answer if "events" in answer else None
        super().__init__(f"line {self.line}: {self.cause}" if self.line else self.cause)


class Control:
    def __init__(self, host: str, port: int, token: str = "") -> None:
        self._host = host
        self._port = port
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}

    def run(self, script: str) -> dict[str, Any]:
        """Raises ScriptError if it is refused, but not if an `expect` fails."""
        status, result = self._request("POST", "/script", script.encode(errors="replace"))
        if status in (401, 403):
            raise PermissionError(result["error"])
        if status not in (200, 409):
            raise ScriptError(result)
        return dict(result)

    def get(self, path: str) -> Any:
        status, result = self._request("GET", path, None)
        if status != 200:
            raise (PermissionError if status in (401, 403) else LookupError)(result["error"])
        return result

    def _request(self, method: str, path: str, body: bytes | None) -> tuple[int, Any]:
        # Not urllib, which would send this through any proxy that the environment names.
        connection = http.client.HTTPConnection(self._host, self._port, timeout=_SECONDS)
        try:
            connection.connect()
            with suppress(ConnectionError):  # a body that is too large is refused before all of it is sent
                connection.request(method, path, body, self._headers)
            response = connection.getresponse()
            result = json.loads(response.read())
            if response.status not in (200, 409) and "error" not in result:
                raise ValueError
            return response.status, result
        except (http.client.HTTPException, ValueError, TypeError):
            raise ConnectionError("what answers there is not Intermarket's HTTP port") from None
        finally:
            connection.close()


def describe_failure(failure: dict[str, Any], file: object = None) -> str:
    instead = failure["instead"].replace("\n", "\n  ")
    place = f"{file}:{failure['line']}" if file else f"line {failure['line']}"
    return f"{place}: {failure['statement']}\n  {instead}"


class LiveMarket:
    """What the pytest fixture `intermarket` is: a running server."""

    def __init__(self, host: str, fix_port: int, http_port: int) -> None:
        self.host = host
        self.fix_port = fix_port
        self.http_port = http_port
        self._control = Control(host, http_port)

    def __repr__(self) -> str:
        return f"<LiveMarket on {self.host}, FIX {self.fix_port}, HTTP {self.http_port}>"

    def script(self, text: str) -> None:
        """Run statements. Raises AssertionError if an `expect` fails, and ValueError for a bad script."""
        __tracebackhide__ = True
        if failures := self._control.run(text)["failures"]:
            raise AssertionError("\n".join(map(describe_failure, failures)))

    def get(self, path: str) -> Any:
        """Read a route of the control API, such as "/nbbo/XYZ". Raises LookupError if it is refused."""
        return self._control.get(path)
