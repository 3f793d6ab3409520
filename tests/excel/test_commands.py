"""jrp addin, install, uninstall and doctor, under a path with spaces and Chinese characters."""

import errno
import json
import os
import platform
import shlex
import sys
from pathlib import Path

import pytest

from jrp_excel.errors import InputError
from jrp_workbook import commands
from jrp_workbook.build import built_for
from jrp_workbook.places import places
from jrp_workbook.target import Target

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="poses as Windows and as a Mac")


@pytest.fixture
def home(tmp_path, monkeypatch):
    """A home with a Python in it, and empty stand-ins for pywin32, appscript and the DLLs."""
    home = tmp_path / "李 & Co's home"
    (home / "win32com").mkdir(parents=True)
    for name in ("pywintypes", "win32api", "win32com/client", "appscript"):
        (home / f"{name}.py").touch()
    for bits in (32, 64):
        (home / f"xlwings{bits}-0.37.8.dll").touch()
    python = home / "python"
    python.write_text(
        f'#!/bin/sh\nPYTHONPATH={shlex.quote(str(home))} exec "{sys.executable}" "$@"'
    )
    python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("APPDATA", str(home / "Roaming"))
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    return home


def answering(home, **found):
    """Make the interpreter give this answer at once."""
    answer = {"xlwings": "0.37.8", "jrp-excel": Target.here().jrp_version} | found
    (home / "python").write_text(f"#!/bin/sh\necho '{json.dumps(answer)}'")


@pytest.mark.parametrize(
    ("system", "folder", "files"),
    [("Windows", "Roaming/Microsoft/Excel/XLSTART", 1), ("Darwin", "Startup.localized/Excel", 2)],
)
def test_install_upgrade_and_uninstall(home, monkeypatch, capsys, system, folder, files):
    monkeypatch.setattr(platform, "system", lambda: system)
    assert commands.install() == 0
    addin = places().addin
    assert addin.is_relative_to(home) and addin.match(f"{folder}/jrp.xlam")
    assert built_for(addin).interpreter == str(home / "python")
    stock = addin.with_name("xlwings.xlam")
    stock.touch()

    answering(home)
    monkeypatch.setattr(sys, "executable", str((home / "python").rename(home / "newer")))
    assert commands.doctor() == 1
    assert "Python does not start" in capsys.readouterr().out
    assert commands.install() == 0
    assert commands.doctor() == 0
    assert built_for(addin).interpreter == str(home / "newer")

    assert commands.uninstall() == 0
    assert capsys.readouterr().out.count("Removed") == files
    assert list(addin.parent.iterdir()) == [stock]
    assert commands.uninstall() == 0


@pytest.mark.parametrize(
    ("system", "damage", "words"),
    [
        ("Windows", lambda home: places().addin.unlink(), "not installed"),
        ("Windows", lambda home: places().addin.write_text("x"), "damaged"),
        ("Windows", lambda home: (home / "xlwings64-0.37.8.dll").unlink(), "xlwings64"),
        ("Windows", lambda home: Path(f"{places().addin}:Zone.Identifier").touch(), "downloaded"),
        ("Windows", lambda home: answering(home, xlwings="0.40.0"), "built for 0.37.8"),
        ("Windows", lambda home: answering(home, error="No module named win32api"), "win32api"),
        ("Darwin", lambda home: places().script.unlink(), "applescript"),
    ],
)
def test_doctor_names_each_fault_with_a_cure(home, monkeypatch, capsys, system, damage, words):
    monkeypatch.setattr(platform, "system", lambda: system)
    answering(home)
    assert commands.install() == 0
    damage(home)
    assert commands.doctor() == 1
    finding, cure = capsys.readouterr().out.split("FAIL")[1].splitlines()[:2]
    assert words in finding and "install" in cure


def test_install_says_so_when_python_lacks_pywin32(home, capsys):
    (home / "pywintypes.py").unlink()
    assert commands.install() == 1
    assert "No module named 'pywintypes'" in capsys.readouterr().out


def test_someone_elses_file_is_neither_replaced_nor_removed(home):
    addin = places().addin
    addin.parent.mkdir(parents=True)
    addin.write_text("theirs")
    for command in (
        commands.install,
        commands.uninstall,
        lambda: commands.addin(addin, None, False),
    ):
        with pytest.raises(InputError, match="not a JRP add-in"):
            command()
    assert addin.read_text() == "theirs"
    assert commands.addin(addin, None, True) == 0
    assert commands.addin(addin, None, False) == 0


def test_a_system_without_excel_is_told_what_to_use(home, monkeypatch, capsys):
    monkeypatch.setattr(platform, "system", lambda: "Linux")
    answering(home)
    with pytest.raises(InputError, match="jrp solve"):
        commands.install()
    assert commands.doctor() == 0
    assert "Windows or a Mac" in capsys.readouterr().out


def test_modules_are_exported_without_replacing_an_edited_one(tmp_path):
    folder = tmp_path / "new" / "模块"
    assert commands.addin(None, folder, False) == 0
    (folder / "xlwings.bas").write_text("edited")
    with pytest.raises(InputError, match="--force"):
        commands.addin(None, folder, False)
    assert (folder / "xlwings.bas").read_text() == "edited"


def test_a_conda_environment_is_recognised(tmp_path, monkeypatch):
    (tmp_path / "envs/jrp/conda-meta").mkdir(parents=True)
    (tmp_path / "condabin").mkdir()
    (tmp_path / "condabin/conda.bat").touch()
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "envs/jrp"))
    assert (Target.here().conda_base, Target.here().conda_env) == (str(tmp_path), sys.prefix)


def test_an_add_in_that_the_stores_python_would_hide_is_refused(home, capsys):
    """A link stands in for the diversion, which shows in a file's real path in the same way."""
    private = home / "Local/Packages/PythonSoftwareFoundation.Python.3.11_x/LocalCache/Roaming"
    private.mkdir(parents=True)
    (home / "Roaming").symlink_to(private)
    answering(home)
    with pytest.raises(InputError, match="Microsoft Store"):
        commands.install()
    assert not places().addin.exists()

    commands.addin(places().addin, None, False)  # as an earlier version left it
    assert commands.doctor() == 1
    assert "FAIL  This Python is from the Microsoft Store" in capsys.readouterr().out


def test_a_mac_that_bars_offices_folder_is_told_what_to_allow(home, monkeypatch, capsys):
    def scandir(folder, real=os.scandir):
        if "UBF8T346G9.Office" in str(folder):
            raise PermissionError(errno.EPERM, "Operation not permitted")
        return real(folder)

    monkeypatch.setattr(platform, "system", lambda: "Darwin")
    monkeypatch.setattr(os, "scandir", scandir)
    answering(home)
    for command in (commands.install, commands.uninstall):
        with pytest.raises(InputError, match="Full Disk Access"):
            command()
    assert commands.doctor() == 1
    said = capsys.readouterr().out
    assert "Full Disk Access" in said and "not installed" not in said
