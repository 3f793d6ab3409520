"""The manual says what the product does."""

import doctest
import re
import shutil
from pathlib import Path

import pytest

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
