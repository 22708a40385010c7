import io

import pytest

from intermarket.audit import read_events
from intermarket.reports import REPORTS
from intermarket.reports.table import write_csv
from tests.intermarket.audit.recorded import record, save


@pytest.fixture
def report(tmp_path):
    def lines(kind, script):
        text = io.StringIO()
        events = record(script) if isinstance(script, str) else script
        columns, rows = REPORTS[kind]
        write_csv(columns, rows(read_events(save(events, tmp_path / "run"))), text)
        return [line.removeprefix("2006-10-02,") for line in text.getvalue().splitlines()[1:]]

    return lines
