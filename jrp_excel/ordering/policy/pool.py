"""Several suppliers' products simulated as one: a small array is hardly quicker than a large."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np

from jrp_excel.ordering.day import Opening
from jrp_excel.ordering.effort import Effort
from jrp_excel.ordering.policy.rollout import Curves, Rollout
from jrp_excel.ordering.policy.situation import Situation
from jrp_excel.ordering.policy.tuning import Tuned, tune


class Question(NamedTuple):
    situation: Situation
    effort: Effort
    days: int  # to tune on

    @property
    def kind(self) -> Hashable:
        """All that is not given for each product."""
        situation, demand = self.situation, self.situation.demand
        terms = situation.lead, situation.deliveries, situation.service_level
        shelves = situation.goods.freshest_first, demand.mean.shape[1], demand.sd.any()
        return terms, shelves, self.effort, self.days


def weighed(questions: Sequence[Question]) -> list[tuple[Tuned, Curves]]:
    """For each, its products' rules and the costs of their lines: the same as if asked alone."""
    kinds, answers = defaultdict(list), {}
    for n, question in enumerate(questions):
        kinds[question.kind].append(n)
    for alike in kinds.values():
        _, effort, days = questions[alike[0]]
        parts = [questions[n].situation for n in alike]
        pooled = _joined(parts)
        tuned = tune(pooled, effort.tuning_paths, days, effort.closely)
        curves = Rollout(pooled, tuned, effort).curves()
        each = np.split(
            np.arange(len(pooled)), np.cumsum([len(part) for part in parts[:-1]], dtype=int)
        )
        for n, rows in zip(alike, each, strict=True):
            answers[n] = tuned.take(rows), Curves(curves.steps[rows], curves.cost[rows])
    return [answers[n] for n in range(len(questions))]


def _joined(parts: Sequence[Any]) -> Any:
    """Situations, or the same field of each, one below the other."""
    first = parts[0]
    if isinstance(first, Opening):
        quantity, delivered, due = zip(*parts, strict=True)
        return Opening(_stacked(quantity, left=True), _stacked(delivered, left=True), _stacked(due))
    if isinstance(first, np.ndarray):
        # Goods list their decay up to their longest life, and what follows is never used.
        return np.concatenate(parts) if first.ndim == 1 else _stacked(parts)
    if not hasattr(first, "take"):
        return first
    own = {f.name: _joined([getattr(part, f.name) for part in parts]) for f in fields(first)}
    return replace(first, **own)


def _stacked(parts: Sequence[Any], left: bool = False) -> Any:
    """Rows of one width, filled up with zeros."""
    width = max(part.shape[1] for part in parts)
    spare = [width - part.shape[1] for part in parts]
    pads = (((0, 0), (n, 0) if left else (0, n)) for n in spare)
    return np.concatenate(list(map(np.pad, parts, pads)))
