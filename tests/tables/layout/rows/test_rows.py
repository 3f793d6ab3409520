"""The table is found among titles, notes, totals and other sheets, and no product is lost."""

import pytest

from jrp_excel.errors import InputError
from jrp_excel.tables.cells.grid import Book, Grid, Request, Uncached, marker
from jrp_excel.tables.problem import read_problem
from tests.tables.making import CLEAN, HEADER, ROWS, contents, fault, faults, products, read, table

SUMS = [2050, 13.5, 10.25]


@pytest.mark.parametrize(
    "rows",
    [
        [["Product demand"], [], ["Exported by", "ERP"], *CLEAN],
        [["Product", "Demand", "Costs"], *CLEAN],
        [[None, *row[:2], "", *row[2:]] for row in CLEAN],
        [["Product", "Demand", "Costs"], [None, None, "Minor cost", "Holding cost"], *ROWS],
        [["Product", "Annual", "Minor", "Holding"], ["name", "demand", "cost", "cost"], *ROWS],
        [["Supplier", "North"], ["Code", *HEADER], *([i, *row] for i, row in enumerate(ROWS))],
        [row[::-1] for row in CLEAN],
        [HEADER, ROWS[0], [], ["", " ", None], *ROWS[1:], ["", "", "", ""]],
        [HEADER, ROWS[0], HEADER, *ROWS[1:]],
        [*CLEAN, ["Total", *SUMS]],
        [*CLEAN, ["TOTAL:", 2100, 1, 1]],
        [*CLEAN, ["合计", Uncached()]],
        [*CLEAN, [None, *SUMS]],
        [*CLEAN, ["Total produce", 2050], ["Average", 683.3, 4.5, 3.4]],
        [HEADER, ["Total", *SUMS], *ROWS],
        [HEADER, *ROWS[:2], ["Greens total", 2000, 7.5, 3.25], ROWS[2], ["Grand total", *SUMS]],
        [*CLEAN, ["Source: last year's till data"]],
        [*CLEAN, [], ["Checked", "by the buyer"], ["Printed", "on Monday"]],
    ],
)
def test_what_is_not_a_product_is_left_out(rows):
    assert contents(read(rows)) == contents(read(CLEAN))


def test_what_was_left_out_is_said():
    problem = read([["Title"], *CLEAN, ["Total", *SUMS], ["* estimated"]])
    assert problem.source[0] == 'Read 3 products from "Data", rows 3 to 5.'
    assert sorted(warning[:8] for warning in problem.warnings) == ["Data!A6:", "Data!A7:"]


@pytest.mark.parametrize(
    "name", ["Colgate Total", "Total 0%", "Total (2% fat)", "Dim sum", "Total"]
)
@pytest.mark.parametrize("place", [1, 2, 4])
def test_a_product_with_total_in_its_name_is_a_product(name, place):
    rows = [*CLEAN[:place], [name, 300, 2, 2], *CLEAN[place:]]
    assert products(rows).names[place - 1] == name


def test_a_product_that_happens_to_add_up_is_kept_with_a_warning():
    problem = read([*CLEAN, ["Colgate Total", 2050, 2, 2]])
    assert len(problem.suppliers[0].products) == 4
    assert "If it is a total" in problem.warnings[0]


def test_a_product_without_numbers_is_not_taken_for_a_note():
    assert faults([*CLEAN, ["Plums"]])[0].startswith('Data!B5: demand is blank for "Plums"')
    assert "B5" in faults([*CLEAN, ["Baby spinach, washed and ready to eat, 200 g"]])[0]
    assert "B6" in faults([*CLEAN, [], ["Plums", "n/a", "n/a", "n/a"]])[0]
    assert fault([*CLEAN, [None, 7, 1, 1]]).startswith("Data!A5: product is blank")


def test_no_demand_is_left_out_with_a_warning():
    problem = read(table(demand=[5, 0, 7], minor_cost=[1, None, 1]))
    assert problem.suppliers[0].products.names == ("Kale", "Figs")
    assert problem.rows[0].tolist() == [0, 2] and len(problem.table["product"]) == 3
    assert problem.warnings == ('Left out for having no demand: "Leeks".',)
    assert "nothing to plan" in fault(table(demand=0))


def test_cells_are_named_by_their_place_on_the_sheet():
    book = Book((Grid("Stock", table(demand=[1, "x", 3]), top=9, left=26),))
    with pytest.raises(InputError, match=r"^Stock!AB12: demand"):
        read_problem(book, Request({"major_cost": 1}))


def test_the_table_is_found_on_another_sheet():
    problem = read([["Step", "Instruction"], [1, "Order"]], sheets={"Third": CLEAN})
    assert contents(problem) == contents(read(CLEAN)) and '"Third"' in problem.source[0]


def test_two_tables_need_a_choice():
    other = table(demand=9)
    assert "--sheet" in fault(CLEAN, sheets={"Old": other})
    assert products(CLEAN, sheets={"Old": other}, sheet="old").demand[0] == 9
    assert products(CLEAN, sheets={"products": other}).demand[0] == 9
    assert 'The sheets are "Data", "Old"' in fault(CLEAN, sheets={"Old": other}, sheet="New")


def test_result_sheets_are_never_input():
    sheets = {"Plan": [[marker("Plan")], *table(demand=9)]}
    assert products(CLEAN, sheets=sheets).demand[0] == 1200
    assert "holds results" in fault(CLEAN, sheets=sheets, sheet="Plan")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([], "no product table"),
        ([HEADER], "no products under this header"),
        ([list(column) for column in zip(*CLEAN, strict=True)], "Transpose"),
    ],
)
def test_no_usable_table(rows, words):
    assert words in fault(rows)


def test_a_setting_beside_the_table_is_not_silently_missed():
    assert "--time-unit" in read([["Time unit", "day"], *CLEAN]).warnings[0]
