"""Makes the runs that an experiment still lacks, and writes its results."""

import sys
from contextlib import closing
from pathlib import Path
from time import monotonic

from intermarket.errors import InputError
from intermarket.experiment.measures import MEASURES
from intermarket.experiment.notebook import Notebook
from intermarket.experiment.plan import Plan, Setting
from intermarket.experiment.trial import Results, Trial
from intermarket.results import replacing, writing


def conduct(plan: Plan, out: Path, workers: int | None, scheduler: str | None) -> None:
    with writing(out), closing(Notebook(out / "runs.jsonl")) as notebook:
        # Two settings may make the same script, and it runs once.
        trials = {trial.mark: trial for trial in plan.trials.values()}.values()
        runs = [(trial, seed) for seed in plan.seeds for trial in trials]
        lacking = [(trial, seed) for trial, seed in runs if (trial.mark, seed) not in notebook.runs]
        print(f"{len(runs):,} runs, of which {len(runs) - len(lacking):,} are done already", flush=True)
        if lacking:
            _make(plan, lacking, notebook, workers, scheduler)
        results = {
            setting: [notebook.runs[trial.mark, seed] for seed in plan.seeds]
            for setting, trial in plan.trials.items()
        }
        _write(plan, results, out)


def _make(
    plan: Plan, runs: list[tuple[Trial, int]], notebook: Notebook, workers: int | None, scheduler: str | None
) -> None:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from intermarket.experiment.cluster import run_all

    began, seconds, warned = monotonic(), 0.0, set()
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
    with bar, closing(run_all(runs, workers, scheduler)) as outcomes:
        task = bar.add_task("runs", total=len(runs))
        for (trial, seed), outcome in outcomes:
            if outcome.error:
                setting = next(setting for setting, each in plan.trials.items() if each.mark == trial.mark)
                words = [f"{key}={value}" for key, value in zip(plan.grid, setting, strict=True)]
                raise InputError(" ".join(["the run", *words, f"seed={seed}"]), 0, outcome.error)
            notebook.add(trial.mark, seed, outcome.results)
            seconds += outcome.seconds
            bar.advance(task)
            for warning in outcome.warnings:
                if warning not in warned:
                    warned.add(warning)
                    print(f"warning: {warning}", file=sys.stderr)
    print(f"made {len(runs):,} runs in {monotonic() - began:.1f} s, each {seconds / len(runs):.2f} s of CPU")


def _write(plan: Plan, results: dict[Setting, list[Results]], out: Path) -> None:
    import pyarrow as pa  # type: ignore[import-untyped]
    import pyarrow.parquet as pq  # type: ignore[import-untyped]

    from intermarket.experiment.report import report

    rows = [
        dict(zip(plan.grid, setting, strict=True)) | {"seed": seed} | run
        for setting, runs in results.items()
        for seed, run in zip(plan.seeds, runs, strict=True)
    ]
    types = (
        dict.fromkeys(plan.grid, pa.string()) | {"seed": pa.int64()} | dict.fromkeys(MEASURES, pa.float64())
    )
    with replacing(out / "results.parquet") as draft, draft.open("wb") as file:
        pq.write_table(pa.Table.from_pylist(rows, pa.schema(types.items())), file)
    with replacing(out / "report.html") as draft:
        draft.write_text(report(plan, results), encoding="utf-8")
    print(out / "results.parquet", out / "report.html", sep="\n")
