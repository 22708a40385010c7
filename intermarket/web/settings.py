"""Who may use the HTTP port, from the command line and a configuration's [http]."""

import os
from dataclasses import dataclass
from pathlib import Path

from intermarket.config import Config
from intermarket.errors import InputError
from intermarket.settings.keys import BadKey
from intermarket.textfile import read_text

TOKEN_VARIABLE = "INTERMARKET_TOKEN"


@dataclass(frozen=True)
class WebSettings:
    host: str
    token: str = ""  # with none, none is asked for
    hosts: tuple[str, ...] = ()  # further names by which the server may be called
    files: Path | None = None


def web_settings(config: Config, host: str, needs_token: bool) -> WebSettings:
    http = config.section("http")
    with config.placed("http"):
        token = _configured_token(config)
        files = config.file(http["files"]) if "files" in http else None
        if files is not None and not files.is_dir():
            raise BadKey("files", f"files: there is no folder {files}")
    if needs_token and not (token := token or os.environ.get(TOKEN_VARIABLE, "").strip()):
        raise InputError(
            f"--host {host}",
            0,
            f"other machines can reach this address, so HTTP needs a token: set {TOKEN_VARIABLE}, "
            "or token-env or token-file under [http]; or give --insecure",
        )
    if not (token.isascii() and token.isprintable()):
        raise InputError("the HTTP token", 0, "it must be one line of ASCII characters")
    return WebSettings(host, token, tuple(http.get("hosts", ())), files)


def _configured_token(config: Config) -> str:
    http = config.section("http")
    if "token_env" in http and "token_file" in http:
        raise BadKey("token-file", "give token-env or token-file, not both")
    if "token_env" in http:
        if not (token := os.environ.get(http["token_env"], "").strip()):
            # Not named, in case the token itself was written here by mistake.
            raise BadKey("token-env", "token-env: no such environment variable is set, or it is empty")
        return token
    if "token_file" in http:
        if not (token := read_text(config.file(http["token_file"])).strip()):
            raise BadKey("token-file", f"token-file: {http['token_file']} is empty")
        return token
    return ""
