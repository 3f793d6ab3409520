"""Totals in any language, blocks under a table, repeats, bad rows and ranges."""

import numpy as np
import pytest

from tests.tables.making import export, refusal, rows_of, said

TABLE = "Item;Weekly demand;Unit cost\nPears;52;2.1\nLeeks;26;1.4\nFigs;9;6.5\n"
THREE = ["Pears", "Leeks", "Figs"]


@pytest.mark.parametrize(
    ("below", "words"),
    [
        ("TOPLAM;87;", "total"),
        ("Итого;87;10", "total"),
        ("المجموع;87;2.346", "total"),  # the price, weighted by demand
        ("Total;87;\nAverage;29;3.33\nCount;3;", "total"),
        ("Leeks;26;1.4", "repeats row 3"),
        ("LEEKS ;26;1.4", "repeats row 3"),
        (";;\nSummary;;\nNumber of items;3;\nDearest;Figs;", "block"),
        (";;\nAra toplam;87;\nKDV;18%;", "block"),
        (";;\nKennzahlen;;\nHöchstwert;52;6.5\nTiefstwert;9;1.4", "block"),
        (";;\nMoyenne;29;3.33\nMaximum;52;6.5", "block"),
        (";;\nSupplier;Delivery fee;Minimum\nNorth;20;100", "block"),
    ],
)
def test_what_is_no_product_is_left_out_and_said(below, words):
    problem = export(TABLE + below)
    assert problem.table["product"] == THREE and words in said(problem)


@pytest.mark.parametrize(
    "below", ["Plums;87;4.2", ";;\nPlums;30;1", ";;\nPlums;52;6.5\nKale;9;1.4"]
)
def test_products_that_look_like_them_stay(below):
    assert "Plums" in export(TABLE + below).table["product"]


def test_subtotals_below_and_above_their_groups():
    below = "Yhteensä;87;\nCod;50;16\nEel;31;14\nYhteensä;81;\nKaikki;168;"
    assert export(TABLE + below).table["product"] == [*THREE, "Cod", "Eel"]
    header, *rows = rows_of(TABLE + "Kala;81;\nCod;50;16\nEel;31;14")
    assert export([header, ["Muut", 87, None], *rows]).table["product"] == [*THREE, "Cod", "Eel"]


def test_random_tables_keep_their_products_and_lose_their_totals():
    random = np.random.default_rng(12)
    for _ in range(150):
        size = int(random.integers(3, 12))
        demand, price = random.integers(1, 60, size) * 5, random.integers(5, 99, size) / 10
        rows = [[f"P{i}", int(demand[i]), float(price[i])] for i in range(size)]
        total = ["Samtals", int(demand.sum()), float(price.sum())]
        for last in ([], [total]):
            problem = export([["Item", "Demand", "Unit cost"], *rows, *last])
            assert problem.table["product"] == [row[0] for row in rows]


BAD = TABLE + "Quinces;#N/A;3.1\nPlums;14;TBC\nBeets;19;1.1"


def test_bad_rows_stop_the_run_and_the_refusal_names_the_way_out():
    assert refusal(BAD).endswith("2 such rows and plan the other 4, add --skip-bad-rows")


@pytest.mark.parametrize(
    "asked", [{"skip_bad_rows": True}, {"sheets": {"Settings": [["skip_bad_rows", "yes"]]}}]
)
def test_bad_rows_are_left_out_on_request_and_listed(asked):
    problem = export(BAD, **asked)
    assert problem.table["product"] == [*THREE, "Beets"]
    assert 'row 5 ("Quinces"). Data!B5' in problem.warnings[0] and "TBC" in problem.warnings[1]


def test_each_of_many_bad_rows_is_listed():
    problem = export(TABLE + "\n".join(f"X{n};?;1" for n in range(60)), skip_bad_rows=True)
    assert sum(line.startswith("Left out row") for line in problem.source) == 60


def test_a_fault_of_the_whole_table_is_not_skipped():
    assert "no demand column" in refusal(TABLE.replace("Weekly demand", "X"), skip_bad_rows=True)
    assert "--skip" not in refusal("Item;Demand;Unit cost\nA;?;1\nB;?;2")


@pytest.mark.parametrize("cells", ["B2:D5", "$b$2:$d$5", "Data!B2:D5"])
def test_a_range_gives_the_table(cells):
    rows = [["Item", "Demand"], *(["x", *row, "Demand"] for row in rows_of(TABLE + "Z;?;1"))]
    assert export(rows, range=cells).table["product"] == THREE
    assert "Data!C6" in refusal(rows, range="B2:D")


def test_a_range_keeps_a_block_and_a_bad_one_is_refused():
    text = TABLE + ";;\nMoyenne;29;3.33\nMaximum;52;6.5"
    assert len(export(text, range="1:7").table["product"]) == 5
    assert "such as A3:F40" in refusal(TABLE, range="D5:A1")
