"""The sheets of an order and of a replay. Their names start with "Order" and "Replay"."""

from collections.abc import Collection, Sequence

from jrp_excel.model.problem import Problem
from jrp_excel.ordering.order import Order
from jrp_excel.ordering.replay.replay import Replayed
from jrp_excel.report.canvas.names import free_name
from jrp_excel.report.canvas.sheet import Sheet
from jrp_excel.report.orders.order_sheets import notes_sheet, order_sheet, overview_sheet
from jrp_excel.report.orders.replay_sheets import products_sheet, replay_sheets


def order_book(problem: Problem, orders: Sequence[Order], taken: Collection[str]) -> list[Sheet]:
    name, overview, notes = (free_name(f"Order{end}", taken) for end in ("", " overview", " notes"))
    sheets = [overview_sheet(overview, orders)] if len(orders) > 1 else []
    sheets.append(order_sheet(name, orders, len(problem.warnings), notes))
    return [*sheets, notes_sheet(notes, problem)]


def replay_book(
    problem: Problem, replays: Sequence[Replayed], taken: Collection[str]
) -> list[Sheet]:
    name, products, notes, data = (
        free_name(f"Replay{end}", taken) for end in ("", " by product", " notes", " data")
    )
    sheet, hidden = replay_sheets(name, data, replays)
    return [sheet, products_sheet(products, replays), notes_sheet(notes, problem), hidden]
