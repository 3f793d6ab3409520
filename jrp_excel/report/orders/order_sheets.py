"""The Order sheet, with a printed page for each supplier, and the sheets that go with it."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from jrp_excel.errors import column_letters
from jrp_excel.model.problem import Problem
from jrp_excel.model.products import Floats
from jrp_excel.ordering.order import Order
from jrp_excel.report.canvas import look
from jrp_excel.report.canvas.page import Column, Page, Table, finite
from jrp_excel.report.canvas.sheet import Area, Formula, Sheet, Style, Value
from jrp_excel.report.orders import words
from jrp_excel.words import count, first

_MOST_WARNINGS = 500
_HINT = "Type over the yellow cells, and the totals follow. The forecast runs until the delivery of"


def order_sheet(name: str, orders: Sequence[Order], warnings: int, notes_name: str) -> Sheet:
    today = orders[0].supplier.settings.today
    page = Page(name, f"Order of {words.day(today)} {today.year}")
    if warnings:
        page.say(
            f"{count(warnings, 'thing')} to check in the input: see {notes_name}.",
            style=look.WARNING,
        )
    columns = _columns(orders)
    # Orders to send come first. With several, one that is not due needs no page.
    shown = sorted(orders, key=lambda order: order.verdict != "send")
    shown = [order for order in shown if order.verdict != "not today"] or shown[:1]
    for n, order in enumerate(shown):
        if n:
            page.sheet.page_breaks.append(page.next_row)
        page.say(order.supplier.about(words.verdict(order)), style=look.HEADLINE)
        hint = f"{_HINT} {words.day(order.following)}."
        page.say(" ".join([*words.reasons(order), hint]), style=look.HINT)
        area = _lines(page, order, columns)
        if len(shown) == 1:
            page.sheet.freeze, page.sheet.print_header = (area.top + 1, 0), area.top
    return page.finish(landscape=max(len(order.index) for order in shown) <= 24)


def _columns(orders: Sequence[Order]) -> list[Column]:
    """The same for every supplier, since they share the sheet's columns."""
    suppliers = [order.supplier for order in orders]
    cases, prices = (
        any(not np.isnan(order.of(name)).all() for order in orders)
        for name in ("case_pack", "unit_price")
    )
    wanted = {
        Column("Code"): any(each.codes for each in suppliers),
        Column("Product"): True,
        Column("Description"): any(each.descriptions for each in suppliers),
        Column("On hand", "amount"): True,
        Column("On order", "amount"): True,
        Column("Forecast", "amount"): True,
        Column("Cases", "whole", Style(bold=True)): cases,
        Column("Case size", "fine"): cases,
        Column("Quantity", "fine", Style(bold=True)): True,
        Column("Unit"): any(each.units for each in suppliers),
        Column("Price", "money"): prices,
        Column("Value", "money"): prices,
        Column("Load", "amount"): any(each.settings.capacity for each in suppliers),
        Column("Note"): True,
    }
    return [column for column, shown in wanted.items() if shown]


def _lines(page: Page, order: Order, columns: Sequence[Column]) -> Area:
    """Ordered products come first, and the others follow so that a buyer can add them."""
    supplier, titles = order.supplier, [column.title for column in columns]
    at = {title: column_letters(n) for n, title in enumerate(titles)}
    loose = np.isnan(order.of("case_pack"))
    rank = np.lexsort((loose, order.quantity == 0))
    top = page.next_row + 2  # the first line's number

    def texts(all_: Sequence[str]) -> list[Value]:
        return [all_[i] or None if all_ else None for i in order.index[rank].tolist()]

    def figures(values: Floats) -> list[Value]:
        return list(map(finite, values[rank].tolist()))

    def times(factors: Sequence[Value], formula: str, results: Floats) -> list[Value]:
        return [
            None if factor is None else Formula(formula.format(row=row, factor=factor), result)
            for row, (factor, result) in enumerate(
                zip(factors, results[rank].tolist(), strict=True), top
            )
        ]

    quantity, remarks = order.quantity, words.remarks(order)
    packs, prices, loads = (
        figures(order.of(name)) for name in ("case_pack", "unit_price", "unit_load")
    )
    ordered = f"={at['Quantity']}{{row}}*"
    in_cases = times(packs, f"={at.get('Cases')}{{row}}*{at.get('Case size')}{{row}}", quantity)
    cells = {
        "Code": texts(supplier.codes),
        "Product": texts(supplier.products.names),
        "Description": texts(supplier.descriptions),
        "On hand": figures(order.on_hand),
        "On order": figures(order.on_order),
        "Forecast": figures(order.forecast),
        "Cases": figures(order.cases),
        "Case size": packs,
        "Quantity": [a or b for a, b in zip(in_cases, figures(quantity), strict=True)],
        "Unit": texts(supplier.units),
        "Price": prices,
        "Value": times(
            prices, f"{ordered}{at.get('Price')}{{row}}", quantity * order.of("unit_price")
        ),
        "Load": times(loads, ordered + "{factor!r}", quantity * order.of("unit_load")),
        "Note": [remarks[i] or None for i in rank.tolist()],
    }
    rows = list(zip(*(cells[title] for title in titles), strict=True))
    totals = [
        [each.get(title) for title in titles] for each in _totals(order, at, top, top + len(rows))
    ]
    area = page.table(Table(columns, rows), totals)
    page.style(Area(area.bottom + 1, 0, area.bottom + len(totals), area.right), look.TOTAL)

    row = area.top + 1
    for is_loose, run in groupby(loose[rank].tolist()):
        column, size = titles.index("Quantity" if is_loose else "Cases"), len(list(run))
        page.style(Area(row, column, row + size - 1, column), look.TYPE_HERE)
        row += size
    return area


def _totals(order: Order, at: dict[str, str], top: int, row: int) -> list[dict[str, Value]]:
    """The sums, in the row of this number, and below them each limit and whether it is kept."""
    sums = {"Cases": float(np.nansum(order.cases)), "Value": order.value, "Load": order.load}
    total: dict[str, Value] = {
        title: Formula(f"=SUM({at[title]}{top}:{at[title]}{row - 1})", value)
        for title, value in sums.items()
        if title in at
    }
    rows = [total | {"Product": "Total"}]
    if minimum := order.limits.minimum:
        value, limit = f"{at['Value']}{row}", f"{at['Value']}{row + len(rows)}"
        check = f'IF(ROUND({value}-{limit},6)<0,"BELOW THE MINIMUM","Reached")'
        text = f'=IF({value}=0,"No order",{check})'
        note = Formula(text, "Reached" if order.value else "No order")
        rows.append({"Product": "Minimum value", "Value": minimum, "Note": note})
    if order.limits.capacity < np.inf:
        load, limit = f"{at['Load']}{row}", f"{at['Load']}{row + len(rows)}"
        note = Formula(f'=IF(ROUND({load}-{limit},6)>0,"OVER THE CAPACITY","Fits")', "Fits")
        rows.append({"Product": "Capacity", "Load": order.limits.capacity, "Note": note})
    return rows


def overview_sheet(name: str, orders: Sequence[Order]) -> Sheet:
    page = Page(name, "Today's orders")
    page.say(words.headline(orders), style=look.HEADLINE)
    page.gap()
    columns = (
        Column("Supplier"),
        Column("Order on", "date"),
        Column("Delivery", "date"),
        Column("Products", "whole"),
        Column("Value", "money"),
        Column("What to do"),
    )
    rows: list[list[Value]] = [
        [
            order.supplier.title,
            order.ordered,
            order.delivered,
            int(np.count_nonzero(order.quantity)),
            order.value,
            "Send it." if order.verdict == "send" else words.verdict(order),
        ]
        for order in orders
    ]
    page.main_table(Table(columns, rows))
    page.gap()
    page.say("These are the figures as worked out, without what is typed over.", style=look.HINT)
    return page.finish()


def notes_sheet(name: str, problem: Problem) -> Sheet:
    page = Page(name, "How the input was read")
    if problem.warnings:
        page.heading("Check in the input")
        page.say(*first(problem.warnings, _MOST_WARNINGS), style=look.WARNING)
    page.heading("What was read")
    page.say(*problem.source)
    return page.finish()
