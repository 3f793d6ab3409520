"""The shortcuts for long and plain tables give what the careful way gives."""

import itertools
import random

import numpy as np
import pytest

from jrp_excel.errors import InputError
from jrp_excel.tables.cells.names import fold, folded
from jrp_excel.tables.cells.numerals import plain_decimals
from jrp_excel.tables.products.units import convert
from tests.tables.making import as_text, contents, export, read, text_file


def test_plain_decimals_are_what_float_gives():
    draw = random.Random(3)
    lines = ["", "5.", ".5", "007", "999999999999999", ".00000000000001"]
    lines += [
        f"{draw.random() * 10 ** draw.randint(-3, 7):.{draw.randint(0, 7)}f}" for _ in range(5000)
    ]
    np.testing.assert_array_equal(
        plain_decimals("\n".join([*lines, ""])), [float(line or "nan") for line in [*lines, ""]]
    )
    assert np.isnan(plain_decimals("\n")).tolist() == [True, True]


@pytest.mark.parametrize("odd", [".", "1.2.3", "-1", "1e3", "1 000", "1234567890123456"])
def test_anything_else_is_left_to_the_careful_way(odd):
    assert plain_decimals(f"1\n{odd}\n2.5") is None


@pytest.mark.parametrize("odd", ["Kale", "a  b", " a", "a\tb", "a\nb", "Straße", "e\u0301", ""])
def test_names_fold_together_as_they_do_one_by_one(odd):
    assert folded(["Red Onion", odd]) == ["red onion", fold(odd)]


def test_a_long_text_file_reads_as_its_cells_do(tmp_path):
    draw = random.Random(4)
    rows = [["supplier", "product", "demand", "minor_cost", "holding_cost", "max_order"]]
    for n in range(700):
        numbers = (round(draw.uniform(1, 900), draw.randint(0, 4)) for _ in range(3))
        rows.append([f"S{n // 25}", f"P{n % 25}", *numbers, draw.choice([None, 5000])])
    wanted = contents(read(rows))
    assert contents(read(text_file(tmp_path, as_text([*rows, rows[9]])))) == wanted


def test_a_table_in_one_unit_needs_no_step_for_each_row(monkeypatch):
    def outcomes():
        for demand, price, units, size in itertools.product(
            ["Demand", "Demand (kg)", "Demand (units)", "Demand (cases)", "Demand (pcs)"],
            ["Unit cost", "Price", "Cost per kg", "Case price"],
            [None, ("kg", "KG"), ("kg", "each"), ("g", ""), ("box", "head"), ("6x1L", "-")],
            [None, "Case size", "Case size (kg)"],
        ):
            columns = [("Item", "a", "b"), (demand, 5, 9), (price, 2, 6), ("MOQ", 1, 2)]
            columns += [("UoM", *units)] if units else []
            columns += [(size, 6, 12)] if size else []
            try:
                problem = export([list(row) for row in zip(*columns, strict=True)])
                yield contents(problem), problem.table.get("unit"), problem.warnings
            except InputError as error:
                yield str(error)

    quick = list(outcomes())
    monkeypatch.setattr(convert, "_in_one_unit", lambda *_: False)
    assert quick == list(outcomes())
