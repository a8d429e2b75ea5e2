from elgstudio.results.statistics import Report
from elgstudio.studio.work.exports import export_report
from elgstudio.studio.work.worker import Worker


def test_an_export_that_is_killed_leaves_no_file(qtbot, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    worker, report = Worker(), Report(("Word",), [("a",)] * 3_000_000)
    worker.submit("export", print, export_report, report, tmp_path / "t.xlsx")
    qtbot.waitUntil(lambda: len(worker._process._scratch) == 2, timeout=30_000)
    assert len(list(tmp_path.iterdir())) == 2
    worker.close()
    assert not list(tmp_path.iterdir())
