import pytest

from jrp_excel.example import example_book
from jrp_excel.hosts.writers.xlsx import write_workbook
from jrp_excel.report.template import template_sheets
from tests.report.making import produce, study_of, study_of_book, written


@pytest.fixture(scope="session")
def demo():
    return study_of_book(example_book(records=False))


@pytest.fixture(scope="session")
def chain():
    """Three suppliers with settings of their own. No plan meets the rules of the second."""
    columns = produce(
        9,
        supplier=["North"] * 3 + ["Clash"] * 3 + ["South"] * 3,
        shelf_life_days=[None] * 3 + [5] + [None] * 5,
        min_order=[None] * 3 + [9_000] + [None] * 5,
        case_pack=[12] * 9,
        unit_load=[1] * 9,
        current_cycle_days=[7] * 3 + [None] * 6,
    )
    suppliers = {
        "supplier": ["North", "South"],
        "major_cost": [90, None],
        "cycle_step_days": [None, 0],
        "powers_of_two": ["yes", None],
        "lead_time_days": [2, None],
    }
    return study_of(
        columns, suppliers, cycle_step_days=1, sensitivity=True, sensitivity_suppliers=1
    )


@pytest.fixture(scope="session")
def report(demo, tmp_path_factory):
    return written(demo, tmp_path_factory.mktemp("report") / "report.xlsx")


@pytest.fixture(scope="session")
def template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "template.xlsx"
    write_workbook(template_sheets(), path, kind="template")
    return path
