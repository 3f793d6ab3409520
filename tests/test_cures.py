"""An error's cure is worded for where the user is, and works there."""

import pandas as pd
import pytest

import jrp_excel
from jrp_excel.cures import column_cure, setting_cure, value_cure, worded_for

TABLE = pd.DataFrame({"product": ["milk"], "Sold units": [50], "holding_cost": [2]})


def test_python_is_told_keywords_that_work():
    with pytest.raises(jrp_excel.InputError) as caught:
        jrp_excel.solve(TABLE)
    said = str(caught.value)
    for cure in "columns={'demand': 'Sold units'}", "values={'minor_cost': 5}", "major_cost=VALUE":
        assert cure in said
    assert "--" not in said
    cured = jrp_excel.solve(TABLE, 40, columns={"demand": "Sold units"}, values={"minor_cost": 5})
    assert cured.status == "optimal"


@pytest.mark.parametrize(
    ("place", "expected"),
    [
        ("terminal", ["--major-cost VALUE", '--column "demand=Sold units"', "--set beta=2"]),
        (
            "workbook",
            ["[major_cost | VALUE]", "row [column | demand=Sold units]", "[set | beta=2]"],
        ),
        ("formula", ["major_cost argument", "Sold units] in the settings argument", "argument"]),
    ],
)
def test_each_place_has_its_own_words(place, expected):
    with worded_for(place):
        cures = (
            setting_cure("major_cost"),
            column_cure("demand", "Sold units"),
            value_cure("beta", "2"),
        )
    assert all(map(str.endswith, cures, expected))
