"""The argument of the commands that read recorded events."""

from typing import Annotated

import typer

Source = Annotated[
    str,
    typer.Argument(
        metavar="SOURCE", help="A data directory, a file of `run --json` output, or - for standard input."
    ),
]
