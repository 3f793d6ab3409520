"""The yardstick: branch and bound in plain NumPy, one interval at a time, without rules."""

import heapq

import numpy as np

from jrp_excel.model.quadrature import rule


def rate_and_slope(products, length):
    """The cost rate of each product's cycle on 24 Gauss nodes, and its derivative by 1/τ."""
    A, m, s, h, c, alpha, beta, *_ = products.terms[:, :, None]
    nodes, weights, running, _ = rule(24)
    tau = length[..., None]
    fresh = np.minimum(tau, products.fresh_time[:, None])
    span, early = tau - fresh, fresh * nodes
    time = fresh + span * nodes
    grown, sold = np.exp(alpha * (time**beta - fresh**beta)), A * np.exp(m * time)
    spare = fresh + span * ((1 / grown) @ running.T)
    held = (fresh * A * np.exp(m * early) * early + span * sold * grown * spare) @ weights
    waste = (span * sold * (grown - 1)) @ weights
    cost = s[:, 0] + h[:, 0] * held + c[:, 0] * waste

    last = np.exp(alpha * (tau**beta - fresh**beta))
    last_spare = fresh + span * ((1 / grown) @ weights)[..., None]
    marginal = (A * np.exp(m * tau) * (h * last * last_spare + c * (last - 1)))[..., 0]
    return cost / length, cost - length * marginal


def solve(supplier):
    """Give the least cost, proven to 1e-9."""
    p, major, top = supplier.products, supplier.major_cost, supplier.settings.max_multiple
    high = np.sqrt(2 * p.minor_cost / (p.holding_cost * p.demand)).clip(max=2)
    low = high / 1000
    for _ in range(30):
        best = np.sqrt(low * high)
        floor, slope = rate_and_slope(p, best)
        low, high = np.where(slope > 0, best, low), np.where(slope > 0, high, best)

    def visit(low, high):
        middle, ends = np.sqrt(low * high), np.array([low, high])[:, None, None]
        down = np.floor(best / middle)
        k = np.clip([np.ones(len(p)), down, down + 1], 1, top)
        rate, slope = rate_and_slope(p, k * middle)
        lines = rate + slope / k * (1 / ends - 1 / middle)
        meets_best = ((k * low <= best) & (best <= k * high)).any(axis=0)
        least = np.where(meets_best, floor, lines.min(axis=1))
        bounds = major / ends.ravel() + least.sum(axis=1) + (lines[:, 0] - least).min(axis=1)
        cheapest = rate.min(axis=0)
        return bounds.min(), major / middle + cheapest.sum() + (rate[0] - cheapest).min()

    joint = np.sqrt(2 * (major + p.minor_cost.sum()) / (p.holding_cost @ p.demand))
    queue, least = [(0.0, best.min() / top, joint)], np.inf
    while queue and queue[0][0] < least * (1 - 1e-9):
        _, low, high = heapq.heappop(queue)
        middle = np.sqrt(low * high)
        for half in ((low, middle), (middle, high)):
            bound, cost = visit(*half)
            least = min(least, cost)
            heapq.heappush(queue, (bound, *half))
    return least
