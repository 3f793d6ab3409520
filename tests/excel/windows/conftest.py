import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from jrp_workbook.build import build_addin
from jrp_workbook.target import Target

collect_ignore = ["hop.py"]  # it imports pywin32


@pytest.fixture(autouse=True)
def on_windows():
    if sys.platform != "win32":
        pytest.skip("This needs a Windows Python: run .ci/wine.")


@pytest.fixture
def terminal(tmp_path):
    """Run the installed jrp.exe, for a user whose Excel is not the real one's."""

    def run(*words):
        return subprocess.run(
            [Path(sysconfig.get_path("scripts"), "jrp.exe"), *words],
            cwd=tmp_path,
            env=os.environ | {"APPDATA": str(tmp_path / "Roaming & Co")},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=150,
        )

    return run


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Start an Excel whose add-in is built for this Python, unless given another target."""
    from tests.excel.windows.hop import HoppingExcel

    def started(target=None):
        (tmp_path / "jrp.xlam").write_bytes(build_addin(target or Target.here()))
        return HoppingExcel(tmp_path / "jrp.xlam", monkeypatch)

    return started
