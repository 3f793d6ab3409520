"""Sets of delivery days to try, each a mask over the days."""

import numpy as np

from jrp_excel.model.products import Floats, Ints, Mask


def rhythms(possible: Mask, cycle: float, how_many: int) -> list[Mask]:
    """Evenly spread days, from about half as many as a delivery every ``cycle`` days to all."""
    days = np.flatnonzero(possible)
    span = len(possible) - days[0]
    wanted = np.geomspace(span / cycle / 1.6, span / cycle * 2.2, how_many)
    counts = np.unique(np.clip(wanted.round(), 1, span).astype(np.intp))
    found = [possible]
    for count in counts.tolist():
        found.append(mask := np.zeros_like(possible))
        mask[_nearest(days, days[0] + np.arange(count) * span / count)] = True
    return found


def changed(days: Mask, possible: Mask, random: np.random.Generator) -> Mask:
    """A neighbour: a stretch of deliveries is moved, or spread anew with one more or less."""
    open_days, used = np.flatnonzero(possible), np.append(np.flatnonzero(days), len(days))
    kind, where, length, which = random.random(4).tolist()
    first = int(where * (len(used) - 1))
    last = min(first + 1 + int(length**3 * min(len(used), 16)), len(used) - 1)
    inside, days = used[first + 1 : last + 1][: len(used) - 2 - first], days.copy()
    if kind < 0.1:
        days[open_days[int(where * len(open_days))]] ^= True
    elif kind < 0.5:
        moved = np.searchsorted(open_days, inside) + (1 if which < 0.5 else -1)
        days[inside] = False
        days[open_days[np.clip(moved, 0, len(open_days) - 1)]] = True
    else:
        start, end = used[first], used[min(last + 1, len(used) - 1)]
        gaps = max(len(inside) + (0 if which < 0.45 else 1 if which < 0.6 else 2), 1)
        moments = start + np.arange(1, gaps) * (end - start) / gaps + random.random() - 0.5
        days[inside] = False
        days[_nearest(open_days, moments)] = True
    return days


def _nearest(days: Ints, moments: Floats) -> Ints:
    return days[np.searchsorted((days[1:] + days[:-1]) / 2, moments)]
