"""The commands with which the add-in starts Python."""

import subprocess
import sys
from dataclasses import replace

from jrp_workbook.build import build_addin
from tests.excel.conftest import TARGET
from tests.excel.making import QUICK, TABLE, workbook


def test_a_python_that_has_gone_is_named_with_the_cure(windows, book):
    windows.open(book)
    windows.python_is_gone = True
    assert "jrp install" in windows.click("Solve")


def test_a_received_workbook_has_no_say_in_what_is_run(excel, tmp_path):
    config = [[f"INTERPRETER_{system}", "other.exe"] for system in ("WIN", "MAC")]
    sheets = {"Products": TABLE, "Settings": QUICK, "jrp.conf": config, "other.py": [["x"]]}
    excel.open(workbook(tmp_path / "other='$(a)' & %b% ü 计划.xlsx", **sheets))
    path = list(sys.path)
    assert excel.click("CheckInputs").startswith("OK")
    assert sys.path == path
    (command,) = excel.commands
    assert TARGET.interpreter in command and " -P " in command and "other" not in command

    excel.model.run("RunPython", "print(1)")  # as a formula or a shape's macro could
    assert len(excel.commands) == 1


def test_conda_is_activated_and_its_python_named_in_full(start, book, tmp_path):
    target = replace(TARGET, conda_base="C:\\My conda", conda_env="D:\\my envs\\jrp")
    (tmp_path / "jrp.xlam").write_bytes(build_addin(target))
    windows = start(addin=tmp_path / "jrp.xlam")
    windows.open(book)
    windows.click("CheckInputs")
    windows.formula("=JRP_ORDER_QTY(1,1)")
    begins = '"C:\\My conda\\condabin\\conda" activate "D:\\my envs\\jrp" && '
    assert len(windows.commands) > 1
    assert all(f'{begins}"{TARGET.interpreter}" -P' in command for command in windows.commands)


def test_a_real_shell_starts_the_mac_command_from_an_awkward_folder(start, book, tmp_path):
    python = tmp_path / "李's tools & $more" / "python"
    python.parent.mkdir()
    python.write_text('#!/bin/sh\necho "$1 $7"\n')
    python.chmod(0o755)
    (tmp_path / "jrp.xlam").write_bytes(build_addin(replace(TARGET, interpreter=str(python))))
    mac = start(mac=True, addin=tmp_path / "jrp.xlam")
    mac.open(book)
    mac.click("CheckInputs")
    command = mac.commands[0].split(" > /dev/null")[0]
    output = subprocess.run(
        ["sh", "-c", command], capture_output=True, text=True, check=True
    ).stdout
    assert output.startswith("-P import xlwings") and "m.press('check_inputs'" in output


def test_a_users_macro_called_cleanup_is_not_run_on_a_mac(start, book):
    """Ours is, which shows what a Python that failed has logged, and clears the status bar."""
    mac = start(mac=True)
    mac.open(book)
    mac.model.add_module('Sub CleanUp()\nRange("A1").Clear\nEnd Sub', name="Theirs")
    mac.do("Application.ScreenUpdating = False")
    assert mac.click("CheckInputs").startswith("OK")
    assert mac.get("Application.ScreenUpdating") is True
    assert mac.press_as_released("check_inputs").startswith("OK")
    assert mac.get('Range("A1").Value') == "product"


def test_a_python_that_will_not_start_is_tried_once_until_the_next_click(windows, book):
    windows.open(book)
    windows.server_failure = "Python process exited before it was possible to create the interface"
    for cell in ("Z1", "Z2", "Z3"):
        assert windows.formula("=JRP_ORDER_QTY(1,5)", cell) == "#VALUE!"
        assert "jrp doctor" in windows.why(cell)
    (command,) = windows.commands
    assert command.split()[:2] == ["cmd.exe", "/C"]  # with /K, the DLL waits for two minutes

    windows.server_failure = ""
    windows.click("CheckInputs")
    assert windows.formula("=JRP_ORDER_QTY(1,5)") == 5


def test_defenders_rule_is_named_by_buttons_and_formulas(windows, book):
    windows.open(book)
    windows.shell_error = 70
    assert "creating child processes" in windows.click("Solve")
    windows.server_failure = "Could not create Python process.\nError message: Access is denied."
    assert windows.formula("=JRP_ORDER_QTY(1,5)") == "#VALUE!"
    assert "creating child processes" in windows.why() and windows.why().endswith(".")
