"""`intermarket serve`."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_DATA = "intermarket-data"


def serve(
    config: Annotated[
        Path | None,
        typer.Argument(
            metavar="CONFIG", help="A TOML file. Without one, a living market with made-up symbols."
        ),
    ] = None,
    script: Annotated[Path | None, typer.Option(metavar="FILE", help="Play a scenario in real time.")] = None,
    fix_port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 picks a free port.")] = 9878,
    http_port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="0 picks a free port.")
    ] = 8080,
    host: Annotated[str, typer.Option(metavar="H", help="The address to listen on.")] = "127.0.0.1",
    data: Annotated[
        str | None,
        typer.Option(
            metavar="DIR",
            help=f"Where the journal is kept, or `none`. By default {DEFAULT_DATA}, and none with a script.",
        ),
    ] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Move earlier data aside, and start empty.")] = False,
    insecure: Annotated[
        bool, typer.Option("--insecure", help="Listen beyond loopback with no passwords and no HTTP token.")
    ] = False,
) -> None:
    """Run a live market for FIX clients, with a console and a control API over HTTP."""
    from intermarket.server import main

    data = data or ("none" if script else DEFAULT_DATA)
    folder = None if data.lower() == "none" else Path(data)
    raise typer.Exit(
        main.serve(main.Options(config, script, host, fix_port, http_port, folder, fresh, insecure))
    )
