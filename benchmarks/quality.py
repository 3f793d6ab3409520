"""How close each method comes to the optimum, and how long it takes."""

import time
from statistics import median

from benchmarks import baseline, peers
from benchmarks.inputs import fresh, fresh_columns, supplier_of
from jrp_excel.solvers.rules.check import fullest_load, lightest_value
from jrp_excel.solvers.solve import solve_supplier

SIZES = (6, 20, 50, 200)
SEEDS = (1, 2, 3)


def timed(work, *arguments, repeats=1):
    """The answer, and the least time taken."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = work(*arguments)
        times.append(time.perf_counter() - start)
    return answer, min(times)


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def percent(gap):
    if abs(gap) < 2e-9:
        return "0"
    return "<0.001%" if 0 < gap < 1e-5 else f"{100 * gap:.3g}%"


def ours(method):
    return lambda supplier: solve_supplier(supplier.with_settings(method=method)).total_cost


def _row(name, method, inputs, repeats=1, largest=SIZES[-1]):
    cells = []
    for size in SIZES:
        if size > largest:
            cells.append("not run")
            continue
        suppliers = [inputs(size, seed) for seed in SEEDS]
        runs = [timed(method, supplier, repeats=repeats) for supplier in suppliers]
        gaps = [cost / ours("exact")(s) - 1 for (cost, _), s in zip(runs, suppliers, strict=True)]
        cells.append(f"{percent(median(gaps))}, {duration(median(took for _, took in runs))}")
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def _without_decay(size, seed):
    return supplier_of(fresh_columns(size, seed) | {"alpha": 0, "demand_growth": 0})


def _coupled_row(name, load, value):
    cells = []
    for size in (20, 100, 1000):
        runs = []
        for seed in SEEDS:
            free = solve_supplier(fresh(size, seed))
            rules = {
                "capacity": load * fullest_load(free),
                "min_order_value": value * lightest_value(free),
            }
            runs.append(timed(solve_supplier, fresh(size, seed, **rules)))
        gap = max(plan.gap for plan, _ in runs)
        shown = "proven" if all(plan.status == "optimal" for plan, _ in runs) else percent(gap)
        cells.append(f"{shown}, {duration(max(seconds for _, seconds in runs))}")
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def run(folder):
    ours("de")(fresh(2, 0))  # so that no row pays for imports
    print(f"| Above the optimum, and time | {' | '.join(f'{size} products' for size in SIZES)} |")
    print("|---" * (len(SIZES) + 1) + "|")
    _row("`exact`", ours("exact"), fresh, repeats=10)
    _row("`auto`", ours("auto"), fresh)
    _row("`de`", ours("de"), fresh)
    _row("`paper`", ours("paper"), fresh)
    _row("SciPy's default DE, plain encoding", peers.scipy_de, fresh, largest=50)
    _row("Plain NumPy branch and bound", baseline.solve, fresh, repeats=3)
    _row("No decay: `exact`", ours("exact"), _without_decay, repeats=10)
    if silver := peers.silver_heuristic(folder / "stockpyl"):
        _row("No decay: stockpyl's Silver heuristic", silver, _without_decay, repeats=10)
    else:
        print("stockpyl could not be installed, so its row is left out.")

    print(
        "\n| Worst gap and time | 20 products | 100 products | 1,000 products |\n|---|---|---|---|"
    )
    _coupled_row("Capacity at 60% of the free plan's load", 0.6, 0)
    _coupled_row("Minimum value at 3 times the free plan's", 0, 3)
    _coupled_row("Both, at 90% and 1.2 times", 0.9, 1.2)
