"""An experiment's report: one HTML file that needs no other, and runs no script."""

from base64 import b64encode
from html import escape
from math import floor, log10, prod

from intermarket.experiment.intervals import Estimate, difference, estimate
from intermarket.experiment.measures import MEASURES
from intermarket.experiment.plan import Plan, Setting
from intermarket.experiment.plots import MAX_SERIES, plot
from intermarket.experiment.trial import Results
from intermarket.version import VERSION

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1b1f24; background: #fff; max-width: 1180px;
  margin: 2rem auto; padding: 0 1rem }
p, dl { max-width: 50rem } h2 { margin-top: 2.2rem } .wide, pre { overflow-x: auto }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(340px, 100%), 1fr)); gap: 1rem }
img { width: 100% } pre { background: #f5f6f7; padding: 1rem } small, dd { color: #57606a }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 14px }
th, td { padding: .3rem .5rem; border-bottom: 1px solid #e1e4e8; text-align: right; white-space: nowrap }
th:first-child { text-align: left; white-space: normal; min-width: 10rem }
thead { font-size: 12px } tbody th { font-weight: normal } dt { font-weight: 600 }
dd { margin: 0 0 .4rem }
"""
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"

Table = dict[str, dict[Setting, Estimate | None]]  # by measure


def report(plan: Plan, results: dict[Setting, list[Results]]) -> str:
    def column(setting: Setting, name: str) -> list[float | None]:
        return [run[name] for run in results[setting]]

    means: Table = {name: {each: estimate(column(each, name)) for each in results} for name in MEASURES}
    trial = next(iter(plan.trials.values()))
    whose = ", ".join(trial.members) or "every member"
    parts = [
        f"<h1>{escape(plan.title)}</h1>",
        *(f"<p>{escape(paragraph)}</p>" for paragraph in plan.about.split("\n\n") if paragraph.strip()),
        f"<p>These are results of a model, made with Intermarket {VERSION}. {_method(len(plan.seeds))} "
        f"Measures of orders are of those that {escape(whose)} sent to the home venue in "
        f"{escape(trial.symbol)}.</p>",
        _plots(plan, means),
        "<h2>Means</h2>",
        _table(plan, means, False),
    ]
    key, values = next(iter(plan.grid.items()), ("", []))
    if len(values) > 1:
        base = values[0]
        changed = [each for each in results if each[0] != base]
        changes: Table = {
            name: {each: difference(column(each, name), column((base, *each[1:]), name)) for each in changed}
            for name in MEASURES
        }
        parts += [
            f"<h2>Change from {escape(key)}={escape(base)}</h2>",
            "<p>Taken seed by seed, with the other keys the same. A change is bold where its interval leaves "
            "out zero. Of twenty changes that are truly zero, about one will be bold.</p>",
            _table(plan, changes, True),
        ]
    parts += [
        "<h2>Measures</h2><p>Quotes are the venues' own round-lot quotes at that instant, unless the feed is "
        "named.</p><dl>",
        *(f"<dt>{each.label}</dt><dd>{escape(each.meaning)}</dd>" for each in MEASURES.values()),
        f"</dl><h2>The market</h2><pre>{escape(plan.script)}</pre>",
    ]
    body = "\n".join(parts)
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(plan.title)}</title><style>{_STYLE}</style></head>\n<body>\n{body}\n</body></html>\n"
    )


def _method(seeds: int) -> str:
    if seeds == 1:
        return "Each figure is of one seed, which gives no confidence interval."
    return f"Each figure is a mean over {seeds:,} seeds, with its 95% confidence interval (Student's t)."


def _plots(plan: Plan, means: Table) -> str:
    if not plan.grid:
        return ""
    images = [
        f'<img alt="{each.label}, plotted from the table of means" src="data:image/svg+xml;base64,'
        f'{b64encode(plot(each, plan.grid, means[name])).decode()}">'
        for name, each in MEASURES.items()
        if each.plotted and any(found and found.mean for found in means[name].values())
    ]
    series = prod(map(len, list(plan.grid.values())[:-1]))
    note = f" Each shows the first {MAX_SERIES} series." if series > MAX_SERIES else ""
    note = f"<p><small>A measure that is always zero has no plot.{note}</small></p>"
    return f'<div class="plots">{"".join(images)}</div>{note}'


def _table(plan: Plan, table: Table, changes: bool) -> str:
    settings = list(next(iter(table.values())))
    heads = [
        "<br>".join(escape(f"{key}={value}") for key, value in zip(plan.grid, each, strict=True))
        for each in settings
    ]
    rows = [
        f'<tr><th scope="row">{each.label} <small>{each.unit}</small></th>'
        + "".join(f"<td>{_cell(table[name][at], len(plan.seeds), changes)}</td>" for at in settings)
        + "</tr>"
        for name, each in MEASURES.items()
    ]
    head = "".join(f'<th scope="col">{each}</th>' for each in ["", *heads])
    return (
        f'<div class="wide"><table><thead><tr>{head}</tr></thead><tbody>{"".join(rows)}</tbody></table></div>'
    )


def _cell(found: Estimate | None, seeds: int, change: bool) -> str:
    if found is None:
        return "none"
    # As many places as give the margin two figures.
    scale = found.margin or abs(found.mean) / 100
    places = min(max(1 - floor(log10(scale)), 0), 4) if scale else 0
    text = f"{found.mean:{'+' if change and found.mean else ''}z,.{places}f}"
    if change and found.margin is not None and abs(found.mean) > found.margin:
        text = f"<b>{text}</b>"
    text += f" <small>± {found.margin:,.{places}f}</small>" if found.margin else ""
    return text + (f" <small>({found.runs} seeds)</small>" if found.runs < seeds else "")
