import pytest

from intermarket.journal import snapshots


@pytest.fixture
def frequent_snapshots(monkeypatch):
    monkeypatch.setattr(snapshots, "SNAPSHOT_BYTES", 1000)
