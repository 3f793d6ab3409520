"""Seeded random tables: their form changes no result, and no damage crashes the reader."""

import csv
import datetime as dt
import random

import numpy as np
import pytest

from jrp_excel.errors import InputError
from jrp_excel.model.fields import COLUMNS, DAYS
from jrp_excel.model.settings import SETTINGS
from jrp_excel.solvers.solve import solve_supplier
from jrp_excel.tables.cells.grid import CellError, Percent, Uncached
from tests.hosts.readers.test_workbooks import workbook
from tests.tables.making import CLEAN, as_text, contents, products, read, table

RANGES = {
    "demand": (200, 90_000),
    "minor_cost": (1, 30),
    "unit_price": (0.5, 20),
    "holding_rate": (0.1, 0.4),
    "fresh_days": (0, 3),
    "loss_rate": (0.02, 0.3),
    "loss_days": (4, 20),
    "demand_growth": (0, 0.3),
}
ODD_CELLS = [
    *(None, "", " ", "-", "x", "Total", "1,234", "1.234", "5%", "$3", "2 weeks", "9" * 400, "٣"),
    *(0, -1, 1e-300, 1e-12, 0.5, 3, 1e12, 1e308, float("nan"), True, "0 days", "per day", "²"),
    *(Percent(0.2), CellError("#N/A"), Uncached(), dt.date(2027, 1, 1), dt.time(), [1], "set"),
    *COLUMNS,
    *SETTINGS,
]


def random_table(rng, count=8):
    columns = {"product": [f"Käse, {i}" for i in range(count)]}
    columns["supplier"] = [rng.choice(["North", "South"]) for _ in range(count)]
    for name, (low, high) in RANGES.items():
        columns[name] = [round(rng.uniform(low, high), 3) for _ in range(count)]
    return columns


def as_rows(columns):
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def yearly_costs(problem):
    plans = map(solve_supplier, problem.suppliers)
    return {plan.supplier.name: plan.total_cost * problem.settings.per_year for plan in plans}


@pytest.mark.parametrize("seed", range(40))
def test_any_way_of_saving_reads_the_same(tmp_path, seed):
    rng = random.Random(seed)
    columns = random_table(rng)
    mark, group = rng.choice([(".", ""), (".", ","), (",", ""), (",", "."), (",", "\xa0")])
    signs = str.maketrans({".": mark, ",": group})
    respell = rng.choice([str, str.upper, lambda name: f" {name.replace('_', ' ').title()} "])
    saved = {"Notes": ["see; below"] * 8}
    for name, cells in columns.items():
        sign = rng.choice(["", " €"]) if name in ("minor_cost", "unit_price") else ""
        numbers = name in RANGES
        saved[respell(name)] = [f"{c:,}".translate(signs) + sign if numbers else c for c in cells]
    rows = as_rows(dict(rng.sample(list(saved.items()), len(saved))))
    rows.insert(rng.randint(2, 9), [])
    path = tmp_path / "in.csv"
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=rng.choice(",;\t"), quoting=rng.choice([0, 1]))
        writer.writerows([["Stock list, May"]] * rng.randint(0, 2) + rows)
    assert contents(read(path)) == contents(read(as_rows(columns)))


@pytest.mark.parametrize("seed", range(4))
def test_time_unit_and_row_order_change_no_cost(seed):
    rng = random.Random(seed)
    columns = random_table(rng)
    expected = yearly_costs(read(as_rows(columns), method="exact"))
    for time_unit in DAYS:
        yearly = {"demand": "Annual demand", "demand_growth": "Growth per year"}
        header, *rows = as_rows({yearly.get(name, name): c for name, c in columns.items()})
        rng.shuffle(rows)
        found = yearly_costs(read([header, *rows], method="exact", time_unit=time_unit))
        assert found == pytest.approx(expected, rel=1e-8)


def test_a_whole_column_reads_as_its_cells_do():
    """The fast path for plain columns must agree with the path that reads cell by cell."""
    rng = random.Random(0)
    for _ in range(600):
        cells = ["".join(rng.choices("0123..,,e+- ", k=rng.randint(0, 6))) for _ in range(2)]
        outcomes = []
        for last in ("7", "7 kg"):
            try:
                outcomes.append(products(table(min_order=[*cells, last])).min_order.tolist())
            except InputError as error:
                outcomes.append(str(error))
        assert outcomes[0] == outcomes[1], cells


def test_odd_cells_give_finite_terms_or_a_clear_error():
    rng = random.Random(0)
    accepted = 0
    for _ in range(1000):
        sheets = {
            "Products": as_rows(random_table(rng, 3)),
            "Settings": [["time_unit", "week"], ["seed", 1], ["set", "beta=2"]],
            "Suppliers": [["supplier", "major_cost", "start_date"], ["North", 5, "2027-01-31"]],
        }
        for _ in range(rng.randint(1, 3)):
            row = rng.choice(rng.choice(list(sheets.values())))
            row[rng.randrange(len(row))] = rng.choice(ODD_CELLS)
        try:
            problem = read([], sheets=sheets)
        except InputError as error:
            assert error.faults
            continue
        accepted += 1
        for found in (supplier.products for supplier in problem.suppliers):
            terms = [found.demand, found.holding_cost, found.alpha, found.beta, found.fresh_time]
            assert np.isfinite(terms).all() and (found.demand > 0).all()
    assert 50 < accepted < 950


@pytest.mark.parametrize("name", ["in.csv", "in.xlsx"])
def test_damaged_bytes_are_read_or_refused(tmp_path, name):
    rng = random.Random(0)
    path = tmp_path / name
    whole = workbook(path).read_bytes() if name == "in.xlsx" else as_text(CLEAN).encode()
    refused = 0
    for _ in range(200):
        data = bytearray(whole)
        for _ in range(rng.randint(1, 4)):
            data[rng.randrange(len(data))] = rng.randrange(256)
        path.write_bytes(data)
        try:
            problem = read(path)
        except InputError:
            refused += 1
        else:  # a zip has checksums
            assert name == "in.csv" or contents(problem) == contents(read(CLEAN))
    assert refused > 50
