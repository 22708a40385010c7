"""`intermarket run`. It reads its own arguments, because importing typer takes longer than most scripts."""

import sys
import time
from argparse import ArgumentParser
from collections import Counter
from pathlib import Path

from intermarket.config import Config, load_config
from intermarket.errors import InputError
from intermarket.scenario.junit import Result, write_junit
from intermarket.scenario.runner import Audience, run_script
from intermarket.scenario.timeline import JsonLines, Notes, Timeline
from intermarket.textfile import read_text

_LABELS = {"": "PASS", "failure": "FAIL", "error": "ERROR"}


def _parser() -> ArgumentParser:
    parser = ArgumentParser("intermarket run", description=run.__doc__, allow_abbrev=False)
    parser.add_argument(
        "paths", nargs="+", type=Path, metavar="FILE_OR_FOLDER", help="a script, or a folder of .scn files"
    )
    parser.add_argument("--json", action="store_true", help="print only the events, one JSON object a line")
    parser.add_argument("--junit", type=Path, metavar="FILE", help="write the results as JUnit XML")
    parser.add_argument("--config", type=Path, help="start each market from this configuration")
    parser.add_argument("--quiet", action="store_true", help="leave out the timeline")
    return parser


def main(arguments: list[str]) -> int:
    return run(**vars(_parser().parse_intermixed_args(arguments)))


def run(paths: list[Path], json: bool, junit: Path | None, config: Path | None, quiet: bool) -> int:
    """Play scenario scripts, each in a fresh market. Exit 1 if an expect fails, and 2 on bad input."""
    settings = Config() if config is None else load_config(config)
    audience = JsonLines() if json else Notes() if quiet else Timeline()
    results = []
    for script in [script for path in paths for script in _scripts(path)]:
        if not (json or quiet):
            print(f"== {script}")
        results.append(_run_one(script, settings, audience))
        if not json:
            print(_LABELS[results[-1].outcome], script, end="\n" if quiet else "\n\n")
    sys.stdout.flush()
    failed = [result for result in results if result.outcome]
    for result in failed:
        print(result.text, file=sys.stderr)
    if not json:
        print(_summary(results))
    if junit is not None:
        write_junit(junit, results)
    return 2 if any(result.outcome == "error" for result in failed) else 1 if failed else 0


def _summary(results: list[Result]) -> str:
    counts = Counter(result.outcome for result in results)
    errors = f", {counts['error']} with an error" if counts["error"] else ""
    return f"{counts['']} passed, {counts['failure']} failed{errors}"


def _scripts(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    found = sorted(
        each
        for each in path.rglob("*")
        if each.suffix.lower() == ".scn" and not each.name.startswith("._") and not each.is_dir()
    )
    if not found:
        raise InputError(path, 0, "this folder holds no .scn file")
    return found


def _run_one(path: Path, config: Config, audience: Audience) -> Result:
    began = time.perf_counter()
    try:
        failures = run_script(read_text(path), path, config, audience)
    except InputError as error:
        return Result(path, time.perf_counter() - began, "error", f"error: {error}")
    return Result(
        path, time.perf_counter() - began, "failure" if failures else "", "\n".join(map(str, failures))
    )
