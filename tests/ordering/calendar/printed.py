"""Seeded shops, and a life through their printed calendars that shares nothing with the product."""

import datetime as dt
import math
import warnings
from collections import defaultdict
from typing import NamedTuple

import numpy as np
import pandas as pd

import jrp_excel

WEEKS = ("Mon,Tue,Wed,Thu,Fri,Sat", "Mon,Wed,Thu,Fri", "Mon,Wed,Fri", "Tue,Fri")


class Shop(NamedTuple):
    """In days. A supplier's row and a product's have all of their terms; None means no rule."""

    products: list[dict]
    suppliers: list[dict]
    settings: dict
    stock: list[dict] | None = None

    def solve(self, **more):
        tables = {"suppliers": self.suppliers, "stock": self.stock}
        frames = {role: _frame(rows) for role, rows in tables.items() if rows is not None}
        with warnings.catch_warnings(action="ignore", category=jrp_excel.InputWarning):
            return jrp_excel.solve(_frame(self.products), **frames, **self.settings | more)


def _frame(rows):
    return pd.DataFrame(rows).dropna(axis=1, how="all")


def random_shop(seed, most_products=8):
    random = np.random.default_rng(seed)
    today = dt.date(2027, 3, 1) + dt.timedelta(int(random.integers(7)))
    settings = {
        "time_unit": "day",
        "method": "exact",
        "start_date": today,
        "cycle_step_days": int(random.random() < 0.7),
        "horizon_days": int(random.choice([7, 14, 28, 42])),
        "freshest_first": float(random.choice([0, 0, 0, 0.4, 1])),
    }
    products, suppliers = [], []
    own_leads = random.random() < 0.25
    for number in range(random.choice([1, 1, 2, 3])):
        name, size = f"S{number}", random.integers(1, most_products + 1)
        own = [_product(random, f"{name} P{i}", name, own_leads) for i in range(size)]
        products += own
        suppliers.append(_supplier(random, name, own, today))
    stock = None
    if random.random() < 0.4:
        stock = [lot for row in products for lot in _lots(random, row, today)]
    return Shop(products, suppliers, settings, stock)


def _product(random, name, supplier, own_lead):
    def sometimes(chance, value):
        return value if random.random() < chance else None

    demand = round(float(np.exp(random.uniform(np.log(0.3), np.log(60)))), 1)
    life = int(random.choice([2, 3, 4, 5, 7, 10, 21, 60]))
    price = round(random.uniform(0.5, 9), 2)
    return {
        "product": name,
        "supplier": supplier,
        "demand": demand,
        "unit_price": price,
        "holding_cost": price / 1000,
        "minor_cost": round(random.uniform(0, 5), 1),
        "shelf_life_days": sometimes(0.85, life),
        "alpha": float(random.choice([0, 0.05, 0.3])) / life**1.5,
        "beta": 1.5,
        "fresh_time": life // 4,
        "unit": str(random.choice(["kg", "kg", "each"])),
        "case_pack": sometimes(0.6, int(random.choice([4, 6, 10, 12, 24]))),
        "min_order": sometimes(0.2, math.ceil(demand * random.uniform(0.3, 1))),
        "max_order": sometimes(0.2, math.ceil(demand * random.uniform(3, 8)) + 10),
        "unit_load": round(random.uniform(0.5, 2), 2),
        "lead_time_days": sometimes(0.5 * own_lead, int(random.integers(5))),
    }


def _supplier(random, name, products, today):
    def so_many_days(column, low, high, chance):
        daily = sum(row["demand"] * row[column] for row in products)
        return math.ceil(daily * random.uniform(low, high)) if random.random() < chance else None

    closed = ",".join(str(today + dt.timedelta(int(day))) for day in random.integers(20, size=3))
    return {
        "supplier": name,
        "major_cost": int(random.choice([5, 20, 80])),
        "lead_time_days": int(random.integers(3)),
        "capacity": so_many_days("unit_load", 2.2, 6, 0.5),
        "min_order_value": so_many_days("unit_price", 0.5, 2.2, 0.4),
        "delivery_days": str(random.choice(WEEKS)) if random.random() < 0.5 else None,
        "closed_dates": closed if random.random() < 0.3 else None,
    }


def _lots(random, row, today):
    """The first lot is on the shelf, and another may be older or on its way."""
    days = [0, *random.choice([-5, -2, -1, 1, 3], random.integers(2))]
    return [
        {
            "product": row["product"],
            "quantity": math.ceil(row["demand"] * random.uniform(0.5, 4) / (1 + 3 * (day > 0))),
            "delivered": today + dt.timedelta(int(day)),
        }
        for day in days
    ]


def is_open(supplier, date):
    usual = f"{date:%a}" in (supplier["delivery_days"] or f"{date:%a}")
    return usual and str(date) not in (supplier["closed_dates"] or "")


def lead_time(row, supplier):
    return supplier["lead_time_days"] if row["lead_time_days"] is None else row["lead_time_days"]


def broken_rules(shop, lines):
    """What is wrong with these lines of `Result.calendar`, in words."""
    rows = {row["product"]: row for row in shop.products}
    terms = {row["supplier"]: row for row in shop.suppliers}
    today, broken = shop.settings["start_date"], []
    loads, values = defaultdict(float), defaultdict(float)
    for line in lines.itertuples():
        row, supplier, amount = rows[line.product], terms[line.supplier], line.quantity
        step = row["case_pack"] or (1 if row["unit"] == "each" else amount)
        lead = (line.delivery_date - line.order_date).days
        checks = {
            "part of a case": abs(amount / step - round(amount / step)) < 1e-9,
            "too little": amount >= (row["min_order"] or 0) * (1 - 1e-9) and amount > 0,
            "too much": amount <= (row["max_order"] or math.inf) * (1 + 1e-9),
            "a closed day": is_open(supplier, line.delivery_date),
            "the lead time": lead == lead_time(row, supplier) and line.order_date >= today,
        }
        broken += [f"{line}: {rule}" for rule, kept in checks.items() if not kept]
        loads[line.supplier, line.delivery_date] += amount * row["unit_load"]
        values[line.supplier, line.delivery_date] += amount * row["unit_price"]
    for lot in shop.stock or ():
        key = rows[lot["product"]]["supplier"], lot["delivered"]
        if lot["delivered"] > today and key in loads:
            loads[key] += lot["quantity"] * rows[lot["product"]]["unit_load"]
    for (name, date), load in loads.items():
        if load > (terms[name]["capacity"] or math.inf) * (1 + 1e-9):
            broken.append(f"{name} on {date}: the capacity")
        if values[name, date] < (terms[name]["min_order_value"] or 0) * (1 - 1e-9):
            broken.append(f"{name} on {date}: the minimum value")
    return broken


def live(shop, row, lines):
    """One product's units short by date, and its cost once an order of today could have come."""
    (supplier,) = (each for each in shop.suppliers if each["supplier"] == row["supplier"])
    today, fresh = shop.settings["start_date"], shop.settings["freshest_first"]
    lead, life = lead_time(row, supplier), row["shelf_life_days"] or math.inf
    end = lead + shop.settings["horizon_days"]
    own = lines[lines["product"] == row["product"]]
    ordered = [
        ((date - today).days, n) for date, n in zip(own.delivery_date, own.quantity, strict=True)
    ]
    counted = [lot for lot in shop.stock or () if lot["product"] == row["product"]]
    held = [((lot["delivered"] - today).days, lot["quantity"]) for lot in counted]
    lots = sorted([day, amount] for day, amount in held + ordered)
    # Without a count, what the shop has is taken to last until a delivery can come.
    chances = (day for day in range(lead, end) if is_open(supplier, today + dt.timedelta(day)))
    first = 0 if shop.stock is not None else next(chances, lead)

    def decay(shelf, moment):
        for lot in shelf:
            ages = [max(moment + half - lot[0], row["fresh_time"]) for half in (0, 0.5)]
            lot[1] *= math.exp(row["alpha"] * (ages[0] ** row["beta"] - ages[1] ** row["beta"]))

    short, cost = {}, row["minor_cost"] * len(ordered)
    for day in range(first, end):
        shelf = [lot for lot in lots if 0 <= day - lot[0] < life]
        morning = sum(lot[1] for lot in shelf)
        decay(shelf, day)
        lost = 0.0
        for share, queue in ((fresh, shelf[::-1]), (1 - fresh, shelf)):
            wanted = row["demand"] * share
            for lot in queue:
                taken = min(lot[1], wanted)
                lot[1], wanted = lot[1] - taken, wanted - taken
            lost += wanted
        if lost > 1e-3 * row["demand"]:
            short[str(today + dt.timedelta(day))] = lost
        noon = sum(lot[1] for lot in shelf)
        decay(shelf, day + 0.5)
        left = sum(lot[1] for lot in shelf if day + 1 - lot[0] < life)
        if day >= lead:
            cost += row["unit_price"] * (morning - (row["demand"] - lost) - left)
            cost += row["holding_cost"] * (morning + noon) / 2
    return short, cost
