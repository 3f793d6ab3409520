"""Seeded, illustrative fresh products, in years. The tests use them too."""

import csv
from pathlib import Path

import numpy as np

from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Products
from jrp_excel.model.settings import Settings

MAJOR_COST = 100.0


def fresh_columns(size, seed):
    random = np.random.default_rng(seed)

    def spread(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high), size))

    price = spread(0.5, 30)
    return {
        "demand": spread(100, 45_000).round(),
        "demand_growth": random.uniform(0, 0.3, size).round(3),
        "minor_cost": random.uniform(2, 40, size).round(2),
        "holding_cost": (price * random.uniform(0.2, 0.6, size)).round(3),
        "spoilage_cost": price.round(2),
        "alpha": spread(0.5, 60).round(3),
        "beta": random.uniform(1.05, 2, size).round(2),
        "fresh_time": random.uniform(0, 0.04, size).round(4),
        "unit_price": price.round(2),
        "unit_load": random.uniform(0.2, 4, size).round(1),
    }


def supplier_of(columns, **settings):
    size = max(np.size(values) for values in columns.values())
    names = tuple(f"P{number + 1}" for number in range(size))
    settings = Settings(**{"major_cost": MAJOR_COST, "method": "exact", **settings})
    return Supplier(None, Products.of(names, settings.decay_clock == "onset", **columns), settings)


def fresh(size, seed, **settings):
    return supplier_of(fresh_columns(size, seed), **settings)


def write_csv(path, columns):
    """Write these columns, with products named P1, P2 and so on."""
    lists = [np.asarray(values).tolist() for values in columns.values()]
    with Path(path).open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["product", *columns])
        writer.writerows([f"P{i + 1}", *row] for i, row in enumerate(zip(*lists, strict=True)))
    return path


def write_suppliers(path, suppliers, each):
    """Write a table of suppliers with ``each`` products and no rules, and give its numbers."""
    columns = fresh_columns(suppliers * each, 1)
    del columns["unit_price"], columns["unit_load"]
    names = {"supplier": [f"S{i // each}" for i in range(suppliers * each)]}
    write_csv(path, columns | names if suppliers > 1 else columns)
    return columns
