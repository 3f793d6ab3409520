"""The values that the rules leave the multiples k and the basic cycle T."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from jrp_excel.model.products import Floats
from jrp_excel.model.settings import Settings

# Limits that meet exactly, such as a week's shelf life and a weekly step, differ by rounding.
SLACK = 1e-12


@dataclass(frozen=True)
class Ladder:
    """The allowed multiples, on rungs that count from 1."""

    most: int
    powers_of_two: bool

    @classmethod
    def of(cls, settings: Settings) -> Ladder:
        return cls(settings.max_multiple, settings.powers_of_two)

    @property
    def rungs(self) -> int:
        return self.most.bit_length() if self.powers_of_two else self.most

    @property
    def top(self) -> int:
        return 2 ** (self.rungs - 1) if self.powers_of_two else self.most

    @cached_property
    def multiples(self) -> Floats:
        return self.multiple(np.arange(1.0, self.rungs + 1))

    def multiple(self, rung: Floats) -> Floats:
        return np.ldexp(0.5, rung.astype(np.intc)) if self.powers_of_two else rung

    def rung(self, ratio: Floats) -> Floats:
        """Where a ratio of two cycles lies: between rungs, as a rule, and perhaps off the ends."""
        return np.log2(ratio) + 1 if self.powers_of_two else ratio

    def below_tie(self, ratio: Floats) -> Floats:
        """The k, whole or not, whose geometric mean with the next multiple is this ratio."""
        return ratio / 2**0.5 if self.powers_of_two else np.sqrt(ratio * ratio + 0.25) - 0.5

    def below(self, ratio: Floats) -> Floats:
        """The rung at or below a ratio, or else the first."""
        return np.floor(self.rung(ratio)).clip(1, self.rungs)

    def above(self, ratio: Floats) -> Floats:
        """The rung at or above a ratio, or else the last."""
        return np.ceil(self.rung(ratio)).clip(1, self.rungs)


@dataclass(frozen=True)
class Steps:
    """The allowed basic cycles: whole multiples of ``size``, or any if that is 0."""

    size: float

    @classmethod
    def of(cls, settings: Settings) -> Steps:
        return cls((settings.cycle_step_days or 0.0) / settings.unit_days)

    def up(self, cycle: Floats) -> Floats:
        return np.ceil(cycle / self.size * (1 - SLACK)) * self.size if self.size else cycle

    def down(self, cycle: Floats) -> Floats:
        return np.floor(cycle / self.size * (1 + SLACK)) * self.size if self.size else cycle

    def nearest(self, cycle: Floats) -> Floats:
        return np.round(cycle / self.size) * self.size if self.size else cycle
