"""Orders against answers that are known: the newsvendor, value iteration and published optima."""

import itertools

import numpy as np
import pytest
from scipy import stats

from tests.ordering.making import quantities, table

MOST = 8  # units in an order or a lot; the best policies stay below it


@pytest.mark.parametrize("shortage_cost", [1, 2, 6, 18])
def test_goods_that_last_a_day_get_the_newsvendors_quantile(shortage_cost):
    goods = table(demand=100, demand_sd=30, shelf_life_days=1, shortage_cost=shortage_cost)
    best = stats.gamma.ppf(shortage_cost / (shortage_cost + 2), (100 / 30) ** 2, scale=9)
    assert quantities(goods)[0] == pytest.approx(best, abs=4)


@pytest.mark.parametrize("level", [0.9, 0.98])
def test_without_a_shortage_cost_the_service_level_is_kept(level):
    goods = table(demand=100, demand_sd=30, shelf_life_days=1)
    quantity = quantities(goods, service_level=level)[0]
    served = stats.gamma((100 / 30) ** 2, scale=9).expect(lambda wanted: min(wanted, quantity))
    assert served / 100 == pytest.approx(level, abs=0.25 * (1 - level))


def test_known_demand_gets_the_economic_order_quantity():
    # sqrt(2 * 10 * 3.6 / 0.02) is 60, and the cost is flat around it.
    goods = table(minor_cost=3.6, holding_cost=0.02, case_pack=10)
    assert quantities(goods)[0] in (50, 60, 70)


class Chain:
    """The problems of De Moor, Gijsbrechts and Boute (2022), doi:10.1016/j.ejor.2021.10.045.

    Demand is gamma with mean 4 and deviation 2, rounded. A unit costs 3 to buy, 5 if short and 1 a
    night to hold. A state is the orders due and then the stock, the newest first.
    """

    def __init__(self, life, lead, waste_cost, freshest_first):
        self.life, self.lead, self.waste_cost, self.fresh = life, lead, waste_cost, freshest_first
        width = lead - 1 + life
        self.states = np.array(list(itertools.product(range(MOST + 1), repeat=width)))
        digits = (MOST + 1) ** np.arange(width)[::-1]
        self.chance = np.diff(stats.gamma.cdf([0, *np.arange(25) + 0.5], 4))
        way = 1 if freshest_first else -1
        due, stock = self.states[:, : lead - 1], self.states[:, lead - 1 :]
        costs, following = [], []
        for wanted in range(25):
            left = np.clip(stock[:, ::way].cumsum(axis=1) - wanted, 0, stock[:, ::way])[:, ::way]
            short = wanted - (stock - left).sum(axis=1)
            costs.append(5 * short + waste_cost * left[:, -1] + left[:, :-1].sum(axis=1))
            following.append(np.hstack([due, left[:, :-1]]) @ digits[1:])
        self.cost, self.following, self.place = self.chance @ costs, np.array(following), digits[0]

    def daily_cost(self, choices):
        """Relative value iteration, with the best of each state's choices [choice, state]."""
        value = np.zeros(len(self.states))
        for _ in range(120):
            ahead = [3 * n + self.chance @ value[self.following + n * self.place] for n in choices]
            step = self.cost + np.min(ahead, axis=0)
            value = (value + step - step[0]) / 2
        return step[0]

    def our_orders(self):
        """Each state is a product. Its costs differ from the paper's by a constant."""
        goods = table(
            len(self.states),
            demand=4,
            demand_sd=2,
            unit_price=3,
            holding_cost=1,
            shortage_cost=2.5,
            spoilage_cost=self.waste_cost + 2,
            shelf_life_days=self.life,
            case_pack=1,
            max_order=MOST,
        )
        lots = [
            (f"p{i}", held, self.lead - 1 - n)
            for i, state in enumerate(self.states.tolist())
            for n, held in enumerate(state)
        ]
        given = {"lead_time_days": self.lead, "freshest_first": self.fresh}
        return quantities(goods, lots=lots, **given).astype(int)


# Table 3 of Farrington, Wong, Li and Utley (2025), doi:10.1007/s10479-025-06551-6, as quoted in
# github.com/NimaMan/invman: 365 days, discounted by 0.99 a day.
@pytest.mark.parametrize(
    ("problem", "published"),
    [((2, 1, 7, 1), 1553), ((2, 1, 10, 0), 1463), ((2, 2, 7, 1), 1551), ((3, 1, 7, 0), 1424)],
)
def test_orders_cost_within_a_hundredth_of_the_optimum(problem, published):
    chain = Chain(*problem)
    best = chain.daily_cost(range(MOST + 1))
    assert best * (1 - 0.99**365) / 0.01 == pytest.approx(published, rel=0.003)
    assert best - 1e-6 <= chain.daily_cost([chain.our_orders()]) < 1.008 * best
