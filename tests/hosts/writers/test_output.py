"""Nothing is lost when a file is written."""

import csv
import errno
import os
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from jrp_excel.errors import InputError
from jrp_excel.hosts.writers.calendar_csv import check_calendar_path, write_calendar
from jrp_excel.hosts.writers.output import replacing
from jrp_excel.hosts.writers.xlsx import check_workbook_path, write_workbook
from jrp_excel.report.canvas.sheet import Sheet
from tests.report.making import CLASSIC, saved_rows, study_of

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, limits or links")


def saying(text):
    return [Sheet("Summary", [[text]])]


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "report.xlsx"
    write_workbook(saying("old"), path)
    return path


def run(code, path):
    return subprocess.run([sys.executable, "-c", code, path], capture_output=True, text=True)


def test_our_report_is_replaced_without_force(old):
    write_workbook(saying("new"), old)
    assert saved_rows(old, "Summary") == [("new",)]
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize("content", ["workbook", "template", "overview", b"", b"PK\3\4 broken"])
def test_any_other_file_needs_force(tmp_path, content):
    path = tmp_path / "mine.xlsx"
    if content == "workbook":
        openpyxl.Workbook().save(path)
    elif isinstance(content, str):
        write_workbook(saying("mine"), path, kind=content)
    else:
        path.write_bytes(content)
    before = path.read_bytes()
    with pytest.raises(InputError, match=r"not a jrp-excel report.*force=True"):
        write_workbook(saying("new"), path)
    assert path.read_bytes() == before
    write_workbook(saying("new"), path, force=True)
    assert saved_rows(path, "Summary") == [("new",)]


def test_a_template_is_never_replaced_by_another_without_force(template):
    """It may have been filled in."""
    with pytest.raises(InputError, match="your own figures"):
        check_workbook_path(template, kind="template")


@posix
@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_an_input_is_never_written_to(old, link):
    """Not with force, and not under another name."""
    output = old.with_name("other.xlsx") if link else old
    if link:
        link(old, output)
    with pytest.raises(InputError, match="is an input"):
        write_workbook(saying("new"), output, force=True, inputs=[old])


@pytest.mark.parametrize("owner", ["~$report.xlsx", ".~lock.report.xlsx#"])
def test_an_open_report_is_found_before_solving(old, owner):
    old.with_name(owner).touch()
    with pytest.raises(InputError, match="open in another program") as refusal:
        check_workbook_path(old, force=True)
    assert owner in str(refusal.value)


@pytest.mark.parametrize("method", ["open", "touch"])
def test_a_refusal_by_the_system_is_found_before_solving(old, monkeypatch, method):
    """Windows refuses to open a file that Excel has, and any system may refuse the folder."""

    def refuse(*_, **__):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(Path, method, refuse)
    with pytest.raises(InputError, match="open in another program, or you may not write"):
        check_workbook_path(old)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("report.xls", "must end in .xlsx"),
        ("absent/report.xlsx", "no folder"),
        ("folder.xlsx", "a folder"),
        ("report.xlsx", "read-only"),
        ("x" * 300 + ".xlsx", "Cannot write"),
    ],
)
def test_an_unusable_path_is_found_before_solving(old, name, words):
    old.chmod(0o444)
    old.with_name("folder.xlsx").mkdir()
    with pytest.raises(InputError, match=words):
        check_workbook_path(old.parent / name, force=True)


@posix
def test_a_kill_while_writing_leaves_the_old_report(old):
    code = """
import os, signal, sys
from pathlib import Path
from jrp_excel.hosts.writers.xlsx import write_workbook
from jrp_excel.report.canvas.sheet import Sheet

def half(path, data):
    with path.open("wb") as file:
        file.write(data[:100])
    os.kill(os.getpid(), signal.SIGKILL)

Path.write_bytes = half
write_workbook([Sheet("Summary")], Path(sys.argv[1]))
"""
    assert run(code, old).returncode == -9
    assert saved_rows(old, "Summary") == [("old",)]


@posix
@pytest.mark.parametrize("room", [100, 20_000])
def test_a_full_disk_leaves_the_old_report_and_nothing_else(old, room):
    """The system stops the write partway, early or late."""
    code = f"""
import resource, sys
from pathlib import Path
from jrp_excel.errors import InputError
from jrp_excel.hosts.writers.xlsx import package, write_workbook
from jrp_excel.report.canvas.sheet import Sheet

resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))
try:
    write_workbook([Sheet("Summary", [[i / 7] for i in range(9999)])], Path(sys.argv[1]))
except InputError as error:
    print(error)
"""
    assert "Nothing was replaced" in run(code, old).stdout
    assert saved_rows(old, "Summary") == [("old",)]
    assert list(old.parent.iterdir()) == [old]


def test_ctrl_c_leaves_no_half_written_file(old):
    with pytest.raises(KeyboardInterrupt), replacing(old) as temporary:
        temporary.write_bytes(b"half")
        raise KeyboardInterrupt
    assert saved_rows(old, "Summary") == [("old",)]
    assert list(old.parent.iterdir()) == [old]


@posix
def test_a_link_and_permissions_survive(old):
    """A private report stays private, and a link still points at the current one."""
    old.chmod(0o600)
    link = old.with_name("latest.xlsx")
    link.symlink_to(old)
    write_workbook(saying("new"), link)
    assert link.is_symlink()
    assert saved_rows(old, "Summary") == [("new",)]
    assert old.stat().st_mode & 0o777 == 0o600


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_calendar_file_has_every_line_in_date_order(chain, tmp_path):
    path = tmp_path / "orders.csv"
    write_calendar(chain.calendars, path)
    lines = read_csv(path)
    assert len(lines) == sum((calendar.quantity > 0).sum() for calendar in chain.calendars)
    dates = [line["order_date"] for line in lines]
    assert dates == sorted(dates)
    opening = [line for line in lines if line["supplier"] == "North"][:3]
    assert {line["delivery_date"] for line in opening} == {"2027-01-06"}
    quantities = [float(line["quantity"]) for line in opening]
    assert quantities == [12 * int(line["cases"]) for line in opening]
    assert float(opening[2]["delivery_load"]) == sum(quantities)
    prices = chain.plans[0].supplier.products.unit_price
    assert float(opening[2]["delivery_value"]) == pytest.approx(prices @ quantities)


def test_names_in_the_calendar_file_cannot_run(tmp_path):
    """It also starts with the mark that lets Excel read Chinese, and has no sep= line."""
    names = ["=1+1", "@x", "-2+3", '白菜, "new"\nline', "00123"]
    path = tmp_path / "orders.csv"
    write_calendar(study_of({**CLASSIC, "product": names}).calendars, path)
    assert path.read_bytes().startswith(b"\xef\xbb\xbforder_date,")
    assert [line["product"] for line in read_csv(path)] == ["'=1+1", "'@x", "'-2+3", *names[3:]]


def test_only_our_calendar_file_is_replaced(demo, tmp_path):
    path = tmp_path / "orders.csv"
    path.write_bytes(b"product,demand\n\xff,1\n")
    with pytest.raises(InputError, match="force=True"):
        check_calendar_path(path)
    write_calendar(demo.calendars, path, force=True)
    write_calendar([], path)
    assert read_csv(path) == []
