"""A workbook saved by any release opens whole. Each folder holds what one format version wrote."""

import json
from pathlib import Path

import pytest

import jrp_excel
from jrp_excel.model.settings import FORMAT_VERSION

HERE = Path(__file__).parent


def assert_kept(then, now):
    """Later releases may add keys, but keep every figure."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert_kept(value, now[key])
    elif isinstance(then, list):
        for pair in zip(then, now, strict=True):
            assert_kept(*pair)
    else:
        assert now == (pytest.approx(then, rel=1e-7, abs=1e-9) if type(then) is float else then)


@pytest.mark.parametrize("kind", ["template", "report"])
@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_saved_workbook_gives_the_plan_that_it_gave(version, kind):
    path = HERE / f"version{version}" / f"{kind}.xlsx"
    then = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
    assert_kept(then, jrp_excel.solve(path).to_dict())
