"""The manual says what the product does."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import jrp_excel
from jrp_excel.cli import main
from jrp_excel.model.fields import COLUMNS
from jrp_excel.model.settings import SETTINGS

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"


def text(path):
    return path.read_text(encoding="utf-8")


def test_the_reference_has_every_column_and_setting():
    rows = dict(re.findall(r"^\| `(\w+)` \|.*\| (.*) \|$", text(DOCS / "reference.md"), re.M))
    declared = {name: spec.help for name, spec in (COLUMNS | SETTINGS).items()}
    assert {name: rows.get(name) for name in declared} == declared


def test_the_walk_through_prints_what_it_shows(jrp):
    page = text(DOCS / "walkthrough.md").replace("\\\n", "")
    shutil.copytree(DOCS / "examples", ".", dirs_exist_ok=True)
    sessions = re.findall(r"```console\n\$ jrp (.*?)\n(.*?)```", page, re.S)
    assert len(sessions) == 6
    for command, shown in sessions:
        assert set(shown.splitlines()) <= set(jrp(command).out.splitlines())
    orders = Path("orders.csv").read_text(encoding="utf-8-sig")
    assert orders.startswith(re.search(r"```csv\n(.*?)```", page, re.S)[1])


def test_the_input_page_prints_what_it_shows(jrp, capsys):
    page = text(DOCS / "input.md").replace("\\\n", "")
    shutil.copy(DOCS / "examples" / "export.csv", ".")
    command, shown = re.search(r"```console\n\$ jrp (.*?)\n(.*?)```", page, re.S).groups()
    assert main(shlex.split(command)) == 0
    assert set(shown.splitlines()) <= set(capsys.readouterr().out.splitlines())


def test_the_reference_has_every_option_and_json_key(jrp):
    def keys(content):
        parts = content.values() if isinstance(content, dict) else content
        yield from content if isinstance(content, dict) else ()
        for part in parts:
            yield from keys(part) if isinstance(part, dict | list) else ()

    shop = "produce.csv --major-cost 35 --start-date 2027-03-01 --json --sales sales.csv"
    shop += " --set minor_cost=3 --set holding_rate=0.25"
    shutil.copytree(DOCS / "examples", ".", dirs_exist_ok=True)
    names = set(jrp_excel.__all__)
    for command in ("check", "solve --calendar c.csv", "order", "replay"):
        names.update(keys(jrp(f"{command} {shop}").json))
        names.update(
            re.findall(r"^  (?:-o PATH, )?--(?!no-)([\w-]+)", jrp(f"{command} -h").out, re.M)
        )
    names = {name.replace("-", "_") for name in names} - {"output"}
    spans = " ".join(re.findall(r"`([^`\n]+)`", text(DOCS / "reference.md")))
    assert names <= set(re.findall(r"\w+", spans.replace("--", "").replace("-", "_")))


def test_the_references_python_runs(jrp, capsys):
    shutil.copytree(DOCS / "examples", ".", dirs_exist_ok=True)
    exec(re.search(r"```python\n(.*?)```", text(DOCS / "reference.md"), re.S)[1])
    assert "a year" in capsys.readouterr().out and Path("order.xlsx").exists()


def test_the_model_pages_example():
    failed, tried = doctest.testfile(str(DOCS / "model.md"), False, encoding="utf-8")
    assert tried and not failed


def test_ci_runs_the_readmes_test_command():
    command = re.search(r"^.*pytest$", text(ROOT / "README.md"), re.M)[0]
    assert command in text(ROOT / ".ci" / "run").splitlines()


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text(page)):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)$", text(target), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
