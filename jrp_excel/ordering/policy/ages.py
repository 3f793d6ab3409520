"""How old counted stock is likely to be.

Many ways of ordering, lean and generous, are lived through the last weeks' real sales. Those that
end with about the counted stock say how it divides among the past deliveries.
"""

from dataclasses import replace

import numpy as np

from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Floats, Ints
from jrp_excel.ordering.day import Opening, open_days
from jrp_excel.ordering.policy.rule import Rule, live
from jrp_excel.ordering.policy.situation import Situation
from jrp_excel.ordering.policy.tuning import likely_covers

_DAYS, _PATHS = 21, 6
_SAFETIES = np.array([-0.3, 0.4, 1.1, 1.9, 3.0])
_SCATTER = 0.2  # stands for all that made the real orders differ from a rule's


def likely_ages(supplier: Supplier, situation: Situation, counts: Floats) -> Floats:
    """[product, age]: how each product's count divides."""
    lead = min(int(supplier.lead_times.min()), 2)
    # Without a lead time, this morning's delivery is the one about to be ordered.
    deliveries = open_days(supplier.settings, _DAYS + 14, -_DAYS)
    deliveries[:lead] = False
    deliveries[lead] |= not deliveries[:_DAYS].any()
    past = replace(
        situation,
        demand=situation.demand.weekly(0, _DAYS + 14),
        opening=Opening.empty(len(situation)),
        lead=lead,
        deliveries=tuple(np.flatnonzero(deliveries).tolist()),
    )
    sold = _sold(supplier, past)
    covers = likely_covers(past, 7 / max(deliveries[-7:].sum(), 1))
    scatter = 1 + _SCATTER * np.random.default_rng(1).standard_normal((_DAYS, 1, _PATHS))
    shares = np.zeros((len(counts), _DAYS + 1))
    for part in past.parts(_PATHS * len(_SAFETIES) * covers.shape[1], np.flatnonzero(counts)):
        courses = (sold[part].T[:, :, None] * np.maximum(scatter, 0)).astype(np.float32)
        shares[part] = _shares(past.take(part), covers[part], courses, counts[part])
    return counts[:, None] * shares / (shares.sum(axis=1, keepdims=True) + 1e-300)


def _sold(supplier: Supplier, past: Situation) -> Floats:
    """[product, day]: the last weeks' sales, or the usual demand where they are not known."""
    sold, sales = past.demand.mean[:, :_DAYS].copy(), supplier.sales
    if sales is not None and sales.trading.any():
        days = (supplier.settings.today - sales.first).days - _DAYS + np.arange(_DAYS)
        known = (days >= 0) & (days <= np.flatnonzero(sales.trading)[-1])
        learned = past.demand.learned
        sold[np.ix_(learned, known)] = sales.sold[np.ix_(learned, days[known])]
    return sold


def _shares(past: Situation, covers: Ints, courses: Floats, counts: Floats) -> Floats:
    rule = Rule.every(_SAFETIES, covers)
    shelf = live(past, rule, courses, mornings=_DAYS + (past.lead > 0))
    total = shelf.on_hand.astype(float)
    width = 0.35 * past.demand.spread(0, 2) + 0.1 * counts[:, None] + 1e-9
    weight = (1 + ((total - counts[:, None]) / width) ** 2) ** -2 / (total + 1e-3 * width)
    shares = np.zeros((len(past), _DAYS + 1))
    for quantity, delivered in shelf.lots:
        shares[:, _DAYS - delivered[0]] = (weight * quantity).sum(axis=1)
    # Where every way of ordering ends with nothing, the count is of the last delivery.
    last = max(day for day in past.deliveries if day < _DAYS + (past.lead > 0))
    newest = np.minimum(_DAYS - last, past.goods.life - 1)
    shares[np.arange(len(past)), newest] += 1e-12
    return shares * (shares >= 0.02 * shares.sum(axis=1, keepdims=True))
