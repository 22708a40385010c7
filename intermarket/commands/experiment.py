"""`intermarket experiment`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from intermarket.errors import InputError


def experiment(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="An experiment's file, or one that ships: order-protection, tick-size, allocation.",
        ),
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The folder for the results (NAME-results).")
    ] = None,
    seeds: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Run this many seeds, whatever the file says.")
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=1024, help="Local processes (one for each core).")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers instead.")
    ] = None,
) -> None:
    """Run a grid of settings over many seeds, and write Parquet and an HTML report. Rerun it to resume."""
    from intermarket.results import need_extra

    need_extra("experiment", "distributed", "pyarrow", "matplotlib")
    if workers and scheduler:
        raise InputError("--workers", 0, "a scheduler has its own workers: give one or the other")

    from intermarket.experiment.conduct import conduct
    from intermarket.experiment.plan import load_plan

    plan = load_plan(file, seeds)
    try:
        conduct(plan, out or Path(f"{plan.path.stem}-results"), workers, scheduler)
    except KeyboardInterrupt:
        print("interrupted: the finished runs are kept, and the same command resumes", file=sys.stderr)
        raise typer.Exit(130) from None
