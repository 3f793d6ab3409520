"""Whole commands, in time and memory, beside the plain NumPy baseline."""

import json
import timeit
from statistics import median

import numpy as np

from benchmarks import baseline
from benchmarks.inputs import MAJOR_COST, fresh_columns, supplier_of, write_suppliers
from benchmarks.measure import JRP, middle, once
from benchmarks.quality import duration, timed

_SOLVE = f"solve in.csv --major-cost {MAJOR_COST}"


def _command(folder, line, repeats):
    return middle([once(folder, [*JRP, *line.split()]) for _ in range(repeats)])


def _show(work, run, remark=""):
    times = f"{duration(run.seconds)} | {duration(run.processor_seconds)}"
    print(f"| {work} | {times} | {run.memory:.0f} MB | {remark} |", flush=True)


def _show_growth(work, tenth, whole):
    _, longer, more = np.divide(whole, tenth)
    _show(work, whole, f"{longer:.1f} times the processor time, {more:.1f} times the memory")


def _scale(folder, work, larger, suppliers, each):
    columns = write_suppliers(folder / "in.csv", suppliers, each)
    printed = _command(folder, f"{_SOLVE} --json", 7)
    parts = [
        supplier_of({name: values[at : at + each] for name, values in columns.items()})
        for at in range(0, suppliers * each, each)
    ]
    cost, plain = timed(lambda: sum(map(baseline.solve, parts)))
    found = json.loads((folder / "out").read_text())["total_cost"]
    if abs(found / cost - 1) > 2e-9:
        raise SystemExit(f"The baseline found {cost}, but the command {found}.")
    _show(
        work,
        printed,
        f"{plain / printed.seconds:.1f} times the baseline's speed ({duration(plain)})",
    )
    if suppliers > 1:
        _show("The same with `--jobs`", _command(folder, f"{_SOLVE} --json --jobs", 3))
    _show(
        "The same with its report, no sensitivity",
        _command(folder, f"{_SOLVE} --no-sensitivity", 1),
    )
    reported = _command(folder, _SOLVE, 1)
    _show("The same with its report and sensitivity", reported)

    write_suppliers(
        folder / "in.csv", *((suppliers * 10, each) if suppliers > 1 else (1, each * 10))
    )
    _show_growth(larger, printed, _command(folder, f"{_SOLVE} --json", 3))
    _show_growth("The same with its report and sensitivity", reported, _command(folder, _SOLVE, 1))


def _worksheet_function():
    from jrp_udfs import JRP_COST

    columns = fresh_columns(100, 1)
    values = np.array(list(columns.values())).T.tolist()
    rows = [["product", *columns], *([f"P{i}", *row] for i, row in enumerate(values))]
    k = [[1.0 + i % 5] for i in range(100)]
    times = timeit.repeat(lambda: JRP_COST(0.01, k, rows, MAJOR_COST), number=1, repeat=500)
    time = duration(median(times))
    print(f"| `JRP_COST` on 100 products, Python side | {time} | | | median of 500 |")


def run(folder):
    _command(folder, "demo", 1)  # so that no row pays for compiling
    print("| Work | Time | Processor time | Memory | |\n|---|---|---|---|---|")
    _show("`jrp --help`", _command(folder, "--help", 10))
    _show("`jrp demo`, with sensitivity and report", _command(folder, "demo", 5))
    _worksheet_function()
    _scale(folder, "10,000 products, CSV to JSON", "100,000 products, CSV to JSON", 1, 10_000)
    _scale(
        folder,
        "1,000 suppliers of 25, CSV to JSON",
        "10,000 suppliers of 25, CSV to JSON",
        1000,
        25,
    )
