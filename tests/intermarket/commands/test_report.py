from tests.intermarket.audit.recorded import record, save
from tests.intermarket.reports.days import DAY
from tests.support.servers import intermarket


def test_the_command(tmp_path):
    path = save(record(DAY), tmp_path / "run")
    done = intermarket("report", "contra-totals", path, "--member", "BETA", "--date", "2006-10-02")
    assert done.stdout == "date,member,contra,bought,sold,total\n2006-10-02,BETA,ALPHA,0.00,1525.00,1525.00\n"
    done = intermarket("report", "clearing", path, "--member", "beta")
    assert (done.returncode, done.stderr) == (0, "note: no row matches --member beta\n")
    done = intermarket("report", "clearing", tmp_path / "missing")
    assert (done.returncode, done.stdout) == (2, "")
    done = intermarket("report", "claering", path)
    assert done.returncode == 2
    assert "clearing" in done.stderr
