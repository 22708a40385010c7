import pytest

from intermarket.audit import read_events
from intermarket.errors import InputError
from tests.intermarket.audit.recorded import SWEEP, record, save


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("symbol XYZ", "not one JSON object"),
        ('{"event": "trade", "time": "2006-10-02T10:00:00-04:00", "id"', "not one JSON object"),
        ("[1, 2]", 'no "event" key'),
        ('{"event": "soi", "time": "noon"}', "time must be like"),
        ('{"event": "triggered", "time": "2006-10-02T10:00:00Z"}', "the triggered event has no order"),
        ('{"event": "x", "time": "2006-10-02T10:00:00Z", "qty": "9"}', "qty must be a whole number, not '9'"),
        ('{"event": "x", "time": "2006-10-02T10:00:00Z", "price": "ten"}', "price must be a price"),
        ('{"event": "x", "time": "2006-10-02T10:00:00Z", "options": ["display"]}', "options must be a list"),
    ],
)
def test_bad_input_names_its_line(line, cause, tmp_path):
    path = save(record("symbol XYZ")[:2], tmp_path / "run")
    path.write_text(f"{path.read_text()}\n{line}\n")
    with pytest.raises(InputError) as error:
        list(read_events(path))
    assert str(error.value).startswith(f"{path}:4: ")
    assert cause in error.value.cause


def test_no_events_are_no_clean_bill(tmp_path):
    with pytest.raises(InputError, match="there is no event here"):
        list(read_events(save([], tmp_path / "run")))
    with pytest.raises(InputError, match="no data directory"):
        list(read_events(tmp_path))
    with pytest.raises(InputError, match="no such file or data directory"):
        read_events(tmp_path / "missing")


def test_a_file_from_a_windows_shell_reads_the_same(tmp_path):
    path = save(record(SWEEP), tmp_path / "run")
    (tmp_path / "wide").write_bytes(path.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert list(read_events(tmp_path / "wide")) == list(read_events(path))
