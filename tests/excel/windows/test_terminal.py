"""The installed command, in a Windows terminal."""

import os
import subprocess
import sys
from contextlib import closing

import openpyxl
import pytest

from tests.commands.test_servers import QUICK
from tests.commands.test_single import TWO


def test_install_doctor_and_uninstall(terminal, tmp_path):
    addin = tmp_path / "Roaming & Co/Microsoft/Excel/XLSTART/jrp.xlam"
    installed = terminal("install")
    assert installed.returncode == 0 and addin.is_file(), installed
    examined = terminal("doctor")
    assert examined.returncode == 0 and "DLLs are in" in examined.stdout, examined
    assert terminal("uninstall").returncode == 0 and not addin.exists()
    examined = terminal("doctor")
    assert examined.returncode == 1 and "not installed" in examined.stdout, examined


def test_the_demo_writes_its_report(terminal, tmp_path):
    run = terminal("demo")
    assert run.returncode == 0 and "optimal" in run.stdout.lower(), run
    assert "Plan" in openpyxl.load_workbook(tmp_path / "jrp-demo-report.xlsx").sheetnames


@pytest.mark.parametrize("closed", ["stdout", "stderr"])
def test_a_closed_pipe_does_not_stop_the_report(tmp_path, closed):
    """As in `jrp demo | more`, left early."""
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: writer}
    (tmp_path / "a.csv").write_text(TWO)
    command = [sys.executable, "-m", "jrp_excel", "solve", "a.csv", *QUICK.split()]
    run = subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, timeout=150, **streams)
    os.close(writer)
    assert run.returncode == 0 and b"Traceback" not in (run.stderr or b""), run
    assert (tmp_path / "a-report.xlsx").is_file()


@pytest.mark.parametrize(
    "name", ["a?b.xlsx", "nul.xlsx", pytest.param("x" * 251 + ".xlsx", id="long")]
)
def test_a_forbidden_name_is_refused_before_solving(terminal, tmp_path, name):
    (tmp_path / "a.csv").write_text(TWO)
    run = terminal("solve", "a.csv", *QUICK.split(), "-o", name)
    assert run.returncode == 2 and "Choose another name" in run.stderr, run
    assert "optimal" not in run.stdout


def test_a_report_that_another_program_holds_open_is_kept(terminal, tmp_path):
    """Excel opens its file so that nobody else may write to it."""
    import win32file

    (tmp_path / "a.csv").write_text(TWO)
    assert terminal("solve", "a.csv", *QUICK.split()).returncode == 0
    report = tmp_path / "a-report.xlsx"
    before = report.read_bytes()
    access = win32file.GENERIC_READ, win32file.FILE_SHARE_READ, None, win32file.OPEN_EXISTING
    with closing(win32file.CreateFile(str(report), *access, 0, None)):
        run = terminal("solve", "a.csv", "--major-cost", "77")
    assert run.returncode == 2 and "open in another program" in run.stderr, run
    assert "optimal" not in run.stdout and report.read_bytes() == before
