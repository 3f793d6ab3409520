"""Whole commands, side by side with an older release, which must find the same plans."""

import json
import math

import openpyxl

from benchmarks.inputs import MAJOR_COST, write_suppliers
from benchmarks.measure import JRP, middle, once
from benchmarks.quality import duration

_SOLVE = ["solve", "in.csv", "--major-cost", MAJOR_COST]
_JSON, _REPORT = [*_SOLVE, "--json"], [*_SOLVE, "-o", "report.xlsx", "--force"]


def _printed(folder):
    plans = json.loads((folder / "out").read_text())["plans"]
    return [(plan["status"], plan["total_cost"]) for plan in plans]


def _reported(folder):
    """The cost of each changed solve, with its note, which says if it is not proven."""
    book = openpyxl.load_workbook(folder / "report.xlsx", read_only=True)
    rows = list(book["Sensitivity"].values)
    book.close()
    top = next(i for i, row in enumerate(rows) if "New cost per year" in row)
    lines = [dict(zip(rows[top], row, strict=False)) for row in rows[top + 1 :]]
    return [(line.get("Note"), line["New cost per year"]) for line in lines]


def _check_same(work, then, now):
    pairs = zip(then, now, strict=True)
    if not now or not all(a[0] == b[0] and math.isclose(a[1], b[1]) for a, b in pairs):
        raise SystemExit(f"{work}: the releases differ in a cost or a proof.")


def _row(folder, older, work, words, answers, repeats):
    before, after = [], []
    for _ in range(repeats):  # in turns, so that a busy moment hits both
        before.append(once(folder, [older, *words], unset=["PYTHONPATH"]))
        then = answers(folder)
        after.append(once(folder, [*JRP, *words]))
        _check_same(work, then, answers(folder))
    old, new = middle(before), middle(after)
    cells = [f"{duration(run.seconds)}, {run.memory:.0f} MB" for run in (old, new)]
    ratios = old.seconds / new.seconds, old.processor_seconds / new.processor_seconds
    print("| {} | {} | {} | {:.1f} | {:.1f} |".format(work, *cells, *ratios), flush=True)


def run(folder, older):
    once(folder, [older, "demo"], unset=["PYTHONPATH"])  # so that no row pays for compiling
    once(folder, [*JRP, "demo"])
    print("| Work | The older release | This one | Times faster | In processor time |")
    print("|---|---|---|---|---|")
    write_suppliers(folder / "in.csv", 1000, 25)
    _row(folder, older, "1,000 suppliers of 25, CSV to JSON", _JSON, _printed, 5)
    _row(folder, older, "The same with its report and sensitivity", _REPORT, _reported, 3)
    write_suppliers(folder / "in.csv", 1, 10_000)
    _row(folder, older, "10,000 products, CSV to JSON", _JSON, _printed, 5)
    _row(folder, older, "The same with its report and sensitivity", _REPORT, _reported, 3)
