"""`intermarket audit`."""

import json as jsonlib
from collections import Counter
from typing import Annotated

import typer

from intermarket.audit import KINDS, Auditor, Story, Violation, read_events
from intermarket.audit import audit as find_violations
from intermarket.audit import explain as tell_stories
from intermarket.audit.units import clock_time, day_of, dollars
from intermarket.commands._source import Source
from intermarket.errors import InputError


def audit(
    source: Source,
    explain: Annotated[
        str | None, typer.Option(metavar="ORDER", help="Tell this order's story, step by step.")
    ] = None,
    ignore: Annotated[
        list[str] | None,
        typer.Option(metavar="KIND", help=f"Leave out a kind of violation: {', '.join(KINDS)}."),
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
) -> None:
    """Check recorded trading against the rules. Exit 1 on a violation, and 2 on bad input."""
    ignored = {kind.strip().lower() for kinds in ignore or [] for kind in kinds.split(",")}
    if unknown := sorted(ignored.difference(KINDS)):
        raise InputError("--ignore", 0, f"{unknown[0]!r} is no kind of violation: use {', '.join(KINDS)}")
    found = _check(source, ignored, json) if explain is None else _explain(source, explain, ignored, json)
    if found:
        raise typer.Exit(1)


def _check(source: str, ignored: set[str], json: bool) -> bool:
    auditor = Auditor()
    counts: Counter[str] = Counter()
    for violation in find_violations(read_events(source), auditor):
        if violation.kind not in ignored:
            counts[violation.kind] += 1
            print(jsonlib.dumps(violation.as_json()) if json else _line(violation))
    if not json:
        checked = [(auditor.events, "event"), (auditor.orders, "order"), (auditor.trades, "home trade")]
        if auditor.runs > 1:
            checked.append((auditor.runs, "run"))
        kinds = ", ".join(f"{count:,} {kind}" for kind, count in counts.most_common())
        verdict = f"{_count(counts.total(), 'violation')} ({kinds})" if counts else "no violations"
        print(f"Checked {', '.join(_count(*each) for each in checked)}: {verdict}.")
    return bool(counts)


def _explain(source: str, order: str, ignored: set[str], json: bool) -> bool:
    stories = tell_stories(read_events(source), order)
    if not stories:
        raise InputError("standard input" if source == "-" else source, 0, f"there is no order {order}")
    for number, story in enumerate(stories):
        story.violations[:] = [each for each in story.violations if each.kind not in ignored]
        if number and not json:
            print()
        print(jsonlib.dumps(story.as_json()) if json else "\n".join(_tell(story)))
    return any(story.violations for story in stories)


def _tell(story: Story) -> list[str]:
    lines = [f"{story.order} at {story.venue}" + (f", run {story.run}" if story.run > 1 else "")]
    nbbos = [f"NBBO {dollars(step.bid)} x {dollars(step.ask)}" for step in story.steps]
    width, day = max(map(len, nbbos), default=0), ""
    for step, nbbo in zip(story.steps, nbbos, strict=True):
        if day != day_of(step.time):
            day = day_of(step.time)
            lines.append(day)
        lines.append(f"  {clock_time(step.time)}  {nbbo:{width}}  {step.text}")
        if step.rule:
            lines.append(f"      {step.rule}")
    return [*map(_printable, lines), *map(_line, story.violations)]


def _line(violation: Violation) -> str:
    return _printable(f"{violation}" + (f" (run {violation.run})" if violation.run > 1 else ""))


def _printable(text: str) -> str:
    """Members choose their own order IDs, which must not drive the terminal."""
    return text if text.isprintable() else repr(text)[1:-1]


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
