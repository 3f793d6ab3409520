"""A chain's nightly run."""

import os
from pathlib import Path

import pytest

from tests.commands.making import DAILY, SHORT, csv_rows, rows_of, shop_folder, shop_workbook

NIGHTLY = f"order chain -o out {DAILY}"
ORDERED = {"east": "16", "north": "26", "south": "36"}


@pytest.fixture(autouse=True)
def chain(jrp):
    shop_folder("chain/north", 30)
    shop_folder("chain/south", 40)
    shop_workbook("chain/east.xlsx", 20)


def ordered(path="out/jrp-order-lines.csv"):
    return {row["shop"]: row["quantity"] for row in csv_rows(path)}


def written():
    return sorted(path.name for path in Path("out").iterdir())


def spoil(shop):
    with Path(f"chain/{shop}/sales.csv").open("a") as file:
        file.write("2027-02-28,milk,lots\n")


@pytest.mark.parametrize("workers", ["", "--jobs 2"])
def test_each_shop_gets_its_order_and_a_failure_stops_no_other(jrp, workers):
    shop_folder("chain/west", 10)
    spoil("west")
    run = jrp(f"{NIGHTLY} {workers}")
    assert (run.status, ordered()) == (2, ORDERED)
    assert [name for name in written() if "jrp" not in name] == [f"{s}-order.xlsx" for s in ORDERED]
    rows = rows_of("out/jrp-order-overview.xlsx")
    assert "3 of 4 shops done" in rows[2][0] and "worth 156" in rows[2][0]
    west, *others, total = rows[-5:]
    assert west[:2] == ("west", "No order: it failed") and "C37" in west[-1]
    assert [(row[0], row[5]) for row in others] == [("east", 32), ("north", 52), ("south", 72)]
    assert total[4:6] == (3, 156)


def test_a_shop_in_a_chain_gets_the_order_that_it_gets_alone(jrp):
    run = jrp(f"order chain --json {DAILY}")
    alone = jrp(f"order chain/east.xlsx --json {DAILY}").json
    assert (run.status, run.json["files"][0]["orders"]) == (0, alone["orders"])
    assert not list(Path().rglob("*order*"))


def test_the_next_night_does_not_read_the_last_ones_outputs(jrp):
    for _ in range(2):
        assert jrp(f"order chain {DAILY}").status == 0
        assert ordered("chain/jrp-order-lines.csv") == ORDERED
    assert Path("chain/north/north-order.xlsx").exists()


def test_yesterdays_order_does_not_pass_for_todays(jrp):
    assert jrp(NIGHTLY).status == 0
    spoil("north")
    Path("chain/east.xlsx").unlink()
    os.utime("out/east-order.xlsx", (0, 1e9))
    run = jrp(NIGHTLY)
    assert (run.status, ordered()) == (2, {"south": "36"})
    shops = [name for name in written() if "jrp" not in name]
    assert shops == ["east-order-outdated.xlsx", "north-order-outdated.xlsx", "south-order.xlsx"]
    assert "is for no shop of this run" in run.err


def test_an_overview_left_open_costs_no_shop_its_order(jrp):
    assert jrp(NIGHTLY).status == 0
    Path("out/~$jrp-order-overview.xlsx").touch()
    shop_folder("chain/north", 50)
    run = jrp(NIGHTLY)
    assert (run.status, ordered()["north"]) == (2, "46")
    assert "is open in another program" in run.err and "Do not use it" in run.err


def test_a_value_is_left_blank_where_a_price_is_missing(jrp):
    Path("chain/north/products.csv").write_text(
        "product,minor_cost,holding_cost,shelf_life_days\nmilk,0,1,1\n"
    )
    assert jrp(NIGHTLY).status == 0
    assert [row[5] for row in rows_of("out/jrp-order-overview.xlsx")[-4:]] == [32, None, 72, None]


@pytest.mark.parametrize("workers", ["", "--jobs 2"])
def test_a_chains_replays_are_listed_and_added_up(jrp, workers):
    spoil("south")
    run = jrp(f"replay chain -o out --json {DAILY} {SHORT} {workers}")
    assert run.status == 2
    assert written() == ["east-replay.xlsx", "jrp-replay-overview.xlsx", "north-replay.xlsx"]
    rows = {row[0]: row for row in rows_of("out/jrp-replay-overview.xlsx")}
    costs = [{p["policy"]: p["cost"] for p in shop["policies"]} for shop in run.json["files"][:2]]
    for column, policy in enumerate(("orders", "steady calendar", "par sheet"), 3):
        assert rows["east"][column] == pytest.approx(costs[0][policy])
        assert rows["Total"][column] == pytest.approx(sum(each[policy] for each in costs))
    assert "There is no replay for south." in rows


def test_a_chain_whose_every_replay_fails_still_gets_its_overview(jrp):
    run = jrp("replay chain -o out")
    assert (run.status, written()) == (2, ["jrp-replay-overview.xlsx"])
    assert run.out.count("bad input") == 3
