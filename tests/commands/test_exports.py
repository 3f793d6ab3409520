"""What a buyer's own columns mean for the orders that come out."""

import datetime as dt
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

COSTS = "--major-cost 40 --set minor_cost=3 --set holding_rate=25% --start-date 2027-12-08"


@pytest.fixture
def calendar(jrp):
    def make(text, flags=""):
        Path("in.csv").write_text(text)
        assert jrp(f"solve in.csv {COSTS} --json --calendar out.csv {flags}").status == 0
        return pd.read_csv("out.csv", parse_dates=["order_date", "delivery_date"])

    return make


def test_a_master_carton_makes_whole_cases(calendar):
    lines = calendar("Item,Annual demand,Unit cost,master_carton\nYogurt,9600,0.6,24\n")
    assert len(lines) and (lines.quantity == 24 * lines.cases).all()


def test_each_row_s_lead_time_holds(calendar):
    lines = calendar(
        "Item,Supplier,Annual demand,Unit cost,Lead time (days)\n"
        "Pears,Orchard,5200,2.1,2\nLeeks,Field,2600,1.4,5\n"
    )
    waits = (lines.delivery_date - lines.order_date).dt.days
    assert set(zip(lines.supplier, waits, strict=True)) == {("Orchard", 2), ("Field", 5)}


def test_whole_cases_stay_within_the_limits(calendar):
    lines = calendar(
        "Item,Annual demand,Unit cost,Min order,Max order,Case pack\n"
        "Yogurt,5200,0.6,,100,24\nJuice,2600,1.25,50,80,24\n"
    )
    sizes = lines.groupby("product").quantity
    assert sizes.max()["Yogurt"] <= 96 and set(sizes.get_group("Juice")) == {72}


def test_pieces_are_ordered_whole(calendar):
    lines = calendar(
        "Item,Weekly demand,UoM,Unit cost,Shelf life\n"
        "Melons,300,each,1.8,3\nCabbages,80,St,1.1,12\n"
    )
    assert len(lines) and (lines.quantity % 1 == 0).all()


def test_no_delivery_on_sundays_or_holidays(calendar):
    text = "Item,Weekly demand,Unit cost,Shelf life\nSpinach,200,2.4,4\n"
    days = calendar(text, "--delivery-days Mon-Sat --closed-dates 2027-12-25").delivery_date
    assert len(days) > 5 and 6 not in set(days.dt.day_of_week)
    assert dt.date(2027, 12, 25) not in set(days.dt.date)


@pytest.mark.parametrize("header", ["Item code,Item name", "SKU,Description", "Item,Bezeichnung"])
def test_code_and_name_both_reach_the_order(jrp, header):
    Path("in.csv").write_text(f"{header},Weekly demand,Unit cost\nP-0010,Pears,100,2.1\n")
    assert jrp(f"order in.csv {COSTS} --csv lines.csv").status == 0
    assert jrp(f"solve in.csv {COSTS} --no-sensitivity").status == 0
    order = openpyxl.load_workbook("in-order.xlsx").worksheets[0]
    for sheet in order, openpyxl.load_workbook("in-report.xlsx")["Calendar"]:
        text = " ".join(str(cell) for row in sheet.values for cell in row)
        assert "P-0010" in text and "Pears" in text
    assert "P-0010" in Path("lines.csv").read_text() and "Pears" in Path("lines.csv").read_text()


def test_skipped_rows_are_listed_in_the_terminal_and_the_report(jrp):
    Path("in.csv").write_text("Item,Demand,Unit cost\nPears,5200,2.1\nPlums,1400,TBC\n")
    run = jrp(f"solve in.csv {COSTS} --no-sensitivity --skip-bad-rows")
    rows = openpyxl.load_workbook("in-report.xlsx")["Assumptions"].values
    line = 'Left out row 3 ("Plums")'
    assert line in run.err and any(line in str(cell) for row in rows for cell in row)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--min-order-value 9000", "the minimum order value"),
        ("--cycle-step-days 200", "the step of the cycle"),
        ("--major-cost 0 --max-multiple 1", "the longest gap in deliveries"),
        ("--major-cost 0 --allow-empty-orders --cycle-step-days 9", "the step of the cycle"),
    ],
)
def test_a_plan_dearer_than_ordering_alone_names_its_cause(jrp, flags, cause):
    Path("in.csv").write_text("Item,Demand,Unit cost\nPears,5200,2.1\nFigs,900,6.5\n")
    plain = f"solve in.csv {COSTS} --no-sensitivity"
    assert "alone is cheaper" not in jrp(plain).out
    assert f"alone is cheaper, as it ignores {cause}" in " ".join(
        jrp(f"{plain} {flags}").out.split()
    )
