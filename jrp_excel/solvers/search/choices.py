"""One supplier's choices: the multiples, and the range of the basic cycle."""

from functools import cached_property

import numpy as np

from jrp_excel.errors import OutOfRangeError
from jrp_excel.model.cycle import LONGEST, horizon
from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Floats, Ints, Mask
from jrp_excel.model.roots import SHORTEST, cheapest_cycle
from jrp_excel.model.series import Curves
from jrp_excel.solvers.rules.ranges import Ranges, ranges_of

# Limits that meet exactly, such as a week's shelf life and a weekly step, differ by rounding.
SLACK = 1e-12


def allowed_multiples(most: int, powers_of_two: bool) -> Floats:
    return 2.0 ** np.arange(most.bit_length()) if powers_of_two else np.arange(1.0, most + 1)


def too_fast(supplier: Supplier) -> OutOfRangeError:
    name = supplier.products.names[horizon(supplier.products).argmin()]
    return OutOfRangeError(
        supplier.about(f"The decay or growth of {name} is too fast to compute. Check its units.")
    )


class Choices:
    """The rules as the searches use them: arrays by product, and a ``ladder`` of multiples."""

    def __init__(self, supplier: Supplier, ranges: Ranges | None = None) -> None:
        products, settings = supplier.products, supplier.settings
        self.products = products
        self.major_cost = supplier.major_cost
        self.ladder = allowed_multiples(settings.max_multiple, settings.powers_of_two)
        self.step = (settings.cycle_step_days or 0.0) / settings.unit_days
        self.needs_one = not settings.allow_empty_orders
        self.capacity = settings.capacity or np.inf
        self.min_value = settings.min_order_value or 0.0
        self.coupled = self.capacity < np.inf or self.min_value > 0

        ranges = ranges or ranges_of([supplier])[0]
        self.horizon, self.shortest, self.longest, self.best, self.floor = ranges
        if self.horizon.min() < 1 / LONGEST:
            raise too_fast(supplier)
        self.possible = bool((self.shortest <= self.longest * (1 + SLACK)).all())
        if self.capacity < np.inf:
            self.possible &= bool(self.load @ products.min_order <= self.capacity * (1 + SLACK))

    @cached_property
    def curves(self) -> Curves:
        # The multiples beside a best cycle give at most twice that cycle.
        longest = np.minimum(np.clip(self.joint_cycle, 2 * self.best, 3 * self.best), self.longest)
        return Curves(self.products, longest, self.floor * self.best)

    @cached_property
    def load(self) -> Floats:
        return np.nan_to_num(self.products.unit_load)

    @cached_property
    def price(self) -> Floats:
        return np.nan_to_num(self.products.unit_price)

    @cached_property
    def kinds(self) -> Ints:
        """A number for each product, shared by those that are alike in every way."""
        traits = np.vstack(
            [self.products.terms, self.shortest, self.longest, self.load, self.price]
        )
        return np.unique(traits, axis=1, return_inverse=True)[1].ravel()

    def confine(self, length: Floats) -> Floats:
        """The nearest cycles that each product's own rules allow."""
        return np.minimum(np.maximum(length, self.shortest), self.longest)

    def meets(self, short: Floats, long: Floats) -> Mask:
        """Whether each product's own rules allow some cycle from ``short`` to ``long``."""
        return (long >= self.shortest * (1 - SLACK)) & (short <= self.longest * (1 + SLACK))

    def neighbours(self, cycle: Floats) -> Floats:
        """The multiples just below and just above each product's best cycle: [side, ...]."""
        ratio, top = self.best / cycle, self.ladder[-1]
        if top == len(self.ladder):
            above = np.ceil(ratio)
            return np.array([above - 1, above]).clip(1, top)
        rung = self.ladder.searchsorted(ratio)
        return self.ladder.take((rung - 1, rung), mode="clip")

    @cached_property
    def joint_cycle(self) -> float:
        """A cycle no shorter than the cheapest one with every product on every delivery."""
        p = self.products
        fixed = self.major_cost + float(p.minor_cost.sum())
        holding = float(p.holding_cost @ p.demand)
        # Decay and growth only shorten the classic cycle, and so does each further product.
        if holding > 0:
            return max(min((2 * fixed / holding) ** 0.5, LONGEST), SHORTEST)
        burdened = p.with_columns(minor_cost=np.full(len(p), fixed))
        return float(cheapest_cycle(burdened, self.longest).min()) * (1 + 1e-6)

    @cached_property
    def span(self) -> tuple[float, float]:
        """A range of basic cycles that holds an optimum. It is empty if the rules leave none."""
        top = self.ladder[-1]
        low = max(self.shortest.max() / top, self.step)
        high = max(self.best.max(), self.joint_cycle) + self.step
        if self.min_value > 0:
            # This much of the product with the highest turnover is worth the minimum alone.
            high = max(high, self.min_value / max((self.price * self.products.demand).max(), 1e-99))
        high = min(high, self.longest.min())
        if self.capacity == np.inf:
            low = max(low, min(self.best.min() / top, high) - self.step)
        return float(low), float(high)

    def first_cuts(self, pieces: int) -> tuple[Floats, Floats]:
        """Intervals that cover the span, narrow where the optimum is likely."""
        low, high = self.span
        if not self.possible or low > high * (1 + SLACK):
            return np.zeros(0), np.zeros(0)
        low = min(low, high)
        upper = min(max(self.joint_cycle, low), high)
        lower = max(upper / 40, low)
        cuts = np.array([low, *lower * (upper / lower) ** np.linspace(0, 1, pieces + 1), high])
        wide = cuts[1:] > cuts[:-1] * (1 + 1e-15)
        wide[0] |= not wide.any()
        return self.on_steps(cuts[:-1][wide], cuts[1:][wide])

    def split(self, low: Floats, high: Floats, pieces: int) -> tuple[Floats, Floats]:
        cuts = low[:, None] * (high / low)[:, None] ** (np.arange(pieces + 1) / pieces)
        cuts[:, -1] = high
        return self.on_steps(cuts[:, :-1].ravel(), cuts[:, 1:].ravel())

    def on_steps(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """Shrink intervals to the whole steps in them, and drop those with none."""
        if not self.step:
            return low, high
        low, high = self.step_up(low), self.step_down(high)
        keep = low <= high
        return low[keep], high[keep]

    def step_up(self, cycle: Floats) -> Floats:
        return np.ceil(cycle / self.step * (1 - SLACK)) * self.step if self.step else cycle

    def step_down(self, cycle: Floats) -> Floats:
        return np.floor(cycle / self.step * (1 + SLACK)) * self.step if self.step else cycle

    def inside(self, low: Floats, high: Floats) -> Floats:
        """Where to take tangents. Costs soar on long cycles, so a wide interval's point is low."""
        return self.step_down(np.minimum(np.sqrt(low * high), 1.3 * low))
