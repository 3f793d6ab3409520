"""One shop or many, a command replaces only what is ours, and says truly what it did."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from jrp_excel import pipeline
from jrp_excel.cli import main
from tests.commands.test_servers import QUICK
from tests.commands.test_single import TWO, files


@pytest.mark.parametrize("inputs", ["a.csv", "a.csv b.csv"])
@pytest.mark.parametrize("during", ["solving", "writing"])
def test_a_workbook_that_appears_meanwhile_is_kept(jrp, monkeypatch, inputs, during):
    owner, name = (pipeline, "solve_all") if during == "solving" else (Path, "write_bytes")
    step = getattr(owner, name)

    def with_a_user_saving(*values):
        Path("a-report.xlsx").write_text("mine")
        return step(*values)

    for file in inputs.split():
        Path(file).write_text(TWO)
    monkeypatch.setattr(owner, name, with_a_user_saving)
    run = jrp(f"solve {inputs} {QUICK}")
    assert (run.status, Path("a-report.xlsx").read_text()) == (2, "mine")
    assert "a-report.xlsx already exists" in run.err
    assert Path("b-report.xlsx").exists() == ("b.csv" in inputs)


def test_a_failed_report_leaves_the_calendar_as_it_was(jrp, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    Path("a.csv").write_text(TWO)
    assert jrp(f"solve a.csv {QUICK} --calendar c.csv").status == 0
    before = Path("c.csv").read_bytes()
    monkeypatch.setattr(Path, "write_bytes", full)
    run = jrp(f"solve a.csv {QUICK} --calendar c.csv --horizon-days 300")
    assert run.status == 2 and "Nothing was replaced" in run.err
    assert Path("c.csv").read_bytes() == before


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("line", ["solve a.csv --json", "solve . --json", "solve a.csv"])
def test_results_into_a_full_disk_are_an_error(tmp_path, line):
    (tmp_path / "a.csv").write_text(TWO)
    command = [sys.executable, "-m", "jrp_excel", *f"{line} {QUICK}".split()]
    with Path("/dev/full").open("w") as full:
        run = subprocess.run(command, cwd=tmp_path, stdout=full, stderr=subprocess.PIPE, text=True)
    assert run.returncode == 2
    assert run.stderr.splitlines()[-1].startswith("error: Cannot print the results: No space")


@pytest.mark.parametrize("stream", ["stdout", "stderr"])
def test_a_closed_pipe_as_windows_reports_it_does_not_stop_the_report(jrp, monkeypatch, stream):
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    Path("a.csv").write_text(TWO)
    with monkeypatch.context() as patch:
        patch.setattr(sys, stream, Closed())
        patch.setattr("jrp_excel.commands.terminal._PATIENCE", -1)
        assert main(f"solve a.csv {QUICK}".split()) == 0
    assert files() == ["a-report.xlsx", "a.csv"]


@pytest.mark.parametrize(
    "name", ["a?b.xlsx", "ab:c.xlsx", 'a"b.xlsx', "NUL.xlsx", "com1.old.xlsx", "x" * 251 + ".xlsx"]
)
def test_a_name_that_windows_forbids_is_refused_before_solving(jrp, monkeypatch, name):
    monkeypatch.setattr("jrp_excel.hosts.writers.output._ON_WINDOWS", True)
    monkeypatch.setattr(pipeline, "solve_all", lambda *_: pytest.fail("solved"))
    Path("a.csv").write_text(TWO)
    run = jrp(f"solve a.csv {QUICK} -o {name}")
    assert (run.status, files()) == (2, ["a.csv"])
    assert "Choose another name" in run.err


@pytest.mark.skipif(os.name == "nt", reason="Windows forbids the name")
def test_other_systems_may_use_such_a_name(jrp):
    Path("a.csv").write_text(TWO)
    assert jrp(f"solve a.csv {QUICK} -o a?b.xlsx").status == 0
    assert files() == ["a.csv", "a?b.xlsx"]
