"""Other ways to a plan. Each gives the exact cost of the plan that it finds."""

import subprocess
import sys

import numpy as np
from scipy.optimize import differential_evolution

from jrp_excel.model.cycle import cycles, horizon


def scipy_de(supplier):
    """SciPy's defaults on the plain encoding, T in (0, 1] and k in 1..100, with our fast cost."""
    products, size = supplier.products, len(supplier.products)
    longest = horizon(products)

    def cost(genes):
        genes = genes.reshape(size + 1, -1).T
        length = genes[:, :1] * genes[:, 1:]
        rates = cycles(products, np.minimum(length, longest)).rate * np.maximum(length / longest, 1)
        return (supplier.major_cost / genes[:, 0] + rates.sum(axis=1)).squeeze()

    return differential_evolution(
        cost,
        [(1e-6, 1)] + [(1, 100)] * size,
        integrality=[False] + [True] * size,
        maxiter=1000 if size <= 20 else 300,
        vectorized=True,
        updating="deferred",
        rng=1,
    ).fun


def silver_heuristic(folder):
    """Install stockpyl apart, since it pins an old Sphinx. Give its heuristic, or None."""
    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", folder]
    if subprocess.run([*install, "stockpyl==1.0.2"], capture_output=True).returncode:
        return None
    sys.path.append(str(folder))
    from stockpyl.eoq import joint_replenishment_problem_silver_heuristic as heuristic

    def cost(supplier):
        p = supplier.products
        columns = p.minor_cost.tolist(), p.holding_cost.tolist(), p.demand.tolist()
        return heuristic(supplier.major_cost, *columns)[-1]

    return cost
