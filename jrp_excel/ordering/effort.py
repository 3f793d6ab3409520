"""How hard to look. It follows from the size of the input alone, so every run gives the same."""

from typing import NamedTuple

from jrp_excel.model.problem import Supplier


class Effort(NamedTuple):
    paths: int  # courses of demand for today's order
    tuning_paths: int
    days: int  # lived through to tune a rule
    sample: int  # products that judge delivery days
    schedules: int  # the most sets of days to try
    closely: bool  # whether the rule is tuned a second time, and each line judged at two ends

    @classmethod
    def of(cls, supplier: Supplier, products: int) -> "Effort":
        """For one supplier of an input with so many products in all."""
        # A forecast's error outweighs that of few courses. A given distribution has no other.
        given = supplier.sales is None
        size = products / 8 if given else products
        if size <= 200:
            return cls(512, 64, 21, 200, 60, given)
        if size <= 600:
            return cls(128, 32, 14, 100, 30, given)
        share = len(supplier.products) / products
        return cls(64, 16, 14, 60, 24 if share > 0.2 else 8 if share > 0.05 else 3, False)
