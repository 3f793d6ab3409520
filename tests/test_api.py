from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pandas as pd
import pytest

import jrp_excel
from benchmarks.inputs import fresh_columns, write_csv

TABLE = pd.DataFrame(
    {
        "product": ["milk", "salt"],
        "demand": [5000, 1000],
        "minor_cost": [10, 30],
        "holding_cost": [2, 1],
    }
)


def test_a_frame_and_a_file_give_the_same_result(tmp_path):
    path = write_csv(tmp_path / "in.csv", fresh_columns(6, 1))
    from_file, from_frame = (jrp_excel.solve(source, 100) for source in (path, pd.read_csv(path)))
    pd.testing.assert_frame_equal(from_file.to_frame(), from_frame.to_frame())
    frame, (plan,) = from_file.to_frame(), from_file.plans
    assert frame["cost"].sum() + 100 / plan.cycle == pytest.approx(from_file.total_cost)
    assert from_file.status == "optimal"
    assert "proven optimal" in from_file.summary()


def test_a_timedelta_is_so_many_days():
    frame = TABLE.assign(shelf_life=pd.to_timedelta(["36 hours", None]))
    same = TABLE.assign(shelf_life=[1.5, None])
    assert jrp_excel.solve(frame, 100).to_dict() == jrp_excel.solve(same, 100).to_dict()


def test_cost_of_a_given_plan():
    result = jrp_excel.cost(TABLE, 0.1, [1, 2], 40)
    assert result.total_cost == pytest.approx(400 + 600 + 250)
    assert result.status == "feasible"
    broken = jrp_excel.cost(TABLE, 0.1, [1, 2], 40, values={"shelf_life_days": 60})
    assert (broken.status, broken.total_cost) == ("infeasible", result.total_cost)
    assert "salt is held for 73 days" in broken.summary()


@pytest.mark.parametrize(
    ("cycle", "multiples", "words"),
    [(0, [1, 1], "above 0"), (0.1, [1], "1 multiples for 2"), (0.1, [1, 1.5], "1.5 for salt")],
)
def test_a_bad_given_plan_is_refused(cycle, multiples, words):
    with pytest.raises(jrp_excel.InputError, match=words):
        jrp_excel.cost(TABLE, cycle, multiples, 40)


def test_warnings_and_misspelt_settings():
    with pytest.warns(jrp_excel.InputWarning, match="salt"):
        result = jrp_excel.solve(TABLE.assign(demand=[5000, 0]), 40, method="exact")
    assert result.to_frame()["product"].tolist() == ["milk"]
    with pytest.raises(jrp_excel.InputError, match="max_multiple"):
        jrp_excel.solve(TABLE, 40, max_multipel=3)


def test_calendar_sensitivity_and_report(tmp_path):
    result = jrp_excel.solve(
        TABLE, 40, cycle_step_days=7, start_date="2027-01-04", horizon_days=365
    )
    assert str(result.calendar()["order_date"][0]) == "2027-01-04"
    assert len(result.sensitivity()) == 9 * 6
    result.write_report(tmp_path / "out.xlsx")
    assert "Sensitivity" in openpyxl.load_workbook(tmp_path / "out.xlsx").sheetnames
    assert jrp_excel.solve(tmp_path / "out.xlsx").total_cost == pytest.approx(result.total_cost)


def test_the_input_is_never_written_to(tmp_path):
    TABLE.to_excel(path := tmp_path / "in.xlsx", index=False)
    with pytest.raises(jrp_excel.InputError, match="is an input"):
        jrp_excel.solve(path, 40, method="exact").write_report(path, force=True)


def test_any_executor_gives_the_same_result_and_progress_is_told():
    table = pd.DataFrame(fresh_columns(30, 1)).assign(product=range(30), supplier=list("abc") * 10)
    own = pd.DataFrame({"supplier": ["a"], "major_cost": [5]})
    steps = []
    options = {"suppliers": own, "method": "exact", "progress": lambda *step: steps.append(step)}
    with ThreadPoolExecutor(2) as executor:
        shared = jrp_excel.solve(table, 100, executor=executor, **options)
    assert steps == [("Solving", done, 3) for done in range(4)]
    assert shared.to_dict() == jrp_excel.solve(table, 100, **options).to_dict()
    assert [plan.supplier.major_cost for plan in shared.plans] == [5, 100, 100]
