import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import openpyxl
import pytest

from benchmarks.inputs import fresh_columns, write_csv
from tests.commands.test_single import CLASH, TWO, files

QUICK = "--major-cost 40 --method exact --no-sensitivity"


def chain(path, suppliers):
    names = [f"S{i % suppliers}" for i in range(5 * suppliers)]
    return write_csv(path, fresh_columns(len(names), 1) | {"supplier": names})


def test_a_folder_gets_a_report_each_and_an_overview(jrp):
    for name, text in {"a.csv": TWO, "a.tsv": TWO.replace(",", "\t"), "bad.csv": "x"}.items():
        Path(name).write_text(text)
    for _ in range(2):  # the second run must not take the first one's output for input
        run = jrp(f"solve . {QUICK}")
        assert run.status == 2
        assert [line.split(":")[0] for line in run.out.splitlines()[:-2]] == [
            "a.csv",
            "a.tsv",
            "bad.csv",
        ]
    written = [name for name in files() if name.endswith(".xlsx")]
    assert written == ["a-csv-report.xlsx", "a-tsv-report.xlsx", "jrp-overview.xlsx"]
    cells = {
        cell for row in openpyxl.load_workbook("jrp-overview.xlsx").active.values for cell in row
    }
    assert {"bad.csv", "Bad input", "a-tsv-report.xlsx"} <= cells


def test_the_exit_status_tells_the_worst_and_json_writes_no_file(jrp):
    Path("a.csv").write_text(TWO)
    Path("b.csv").write_text(CLASH)
    run = jrp(f"solve *.csv --json {QUICK}")
    assert run.status == 3
    assert [entry["status"] for entry in run.json["files"]] == ["optimal", "infeasible"]
    assert run.json["files"][0]["plans"] == jrp(f"solve a.csv --json {QUICK}").json["plans"]
    assert jrp(f"solve a.csv b.csv missing.csv --json {QUICK}").status == 2
    assert files() == ["a.csv", "b.csv"]


def test_reports_of_one_name_do_not_replace_each_other_or_a_users_file(jrp):
    for folder in ("north", "south", "out"):
        Path(folder).mkdir()
    for name in ("north/a.csv", "south/a.csv", "south/b.csv", "out/b-report.xlsx"):
        Path(name).write_text(TWO)
    run = jrp(f"solve north south -o out --json {QUICK}")
    reports = [entry["report"] and Path(entry["report"]).name for entry in run.json["files"]]
    assert (run.status, reports) == (2, ["a-csv-report.xlsx", "a-csv-2-report.xlsx", None])
    assert Path("out/b-report.xlsx").read_text() == TWO


def test_results_do_not_depend_on_jobs(jrp):
    chain("a.csv", 6)
    chain("b.csv", 2)
    for inputs in ("a.csv", "a.csv b.csv"):
        line = f"solve {inputs} --major-cost 40 --generations 3 --json"
        assert jrp(f"{line} --jobs 2").out == jrp(line).out != ""


def test_a_report_does_not_depend_on_jobs(jrp):
    chain("a.csv", 2)
    books = []
    for jobs in ("--jobs 1", "--jobs"):
        assert jrp(f"solve a.csv --major-cost 40 --method exact {jobs}").status == 0
        books.append([list(sheet.values) for sheet in openpyxl.load_workbook("a-report.xlsx")])
    assert books[0] == books[1]


def test_a_dask_cluster_on_loopback(jrp):
    distributed = pytest.importorskip("distributed")
    chain("a.csv", 6)
    chain("b.csv", 2)
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        on_cluster = f"--scheduler {cluster.scheduler_address}"
        line = f"solve a.csv --json {QUICK}"
        assert jrp(f"{line} {on_cluster}").out == jrp(line).out
        assert jrp(f"solve a.csv b.csv -o out {QUICK} {on_cluster}").status == 0
        assert cluster.scheduler.n_tasks >= 8
    assert len(list(Path("out").iterdir())) == 3


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal to a process group")
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_stops_cleanly(tmp_path, jobs):
    """The second file would take hours."""
    (tmp_path / "a.csv").write_text("product,demand,minor_cost,holding_cost,supplier\nx,1,1,1,y\n")
    chain(tmp_path / "b.csv", 5000)
    words = f"solve . --major-cost 40 --method paper --no-sensitivity --jobs {jobs}".split()
    with subprocess.Popen(
        [sys.executable, "-m", "jrp_excel", *words],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            while not (tmp_path / "a-report.xlsx").exists() and process.poll() is None:
                time.sleep(0.05)
            os.killpg(process.pid, signal.SIGINT)
            said = process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert process.returncode == 130
    assert "Stopped" in said and "Traceback" not in said
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a-report.xlsx", "a.csv", "b.csv"]
