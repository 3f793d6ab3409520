"""The Calendar sheet: the orders to place, a line for each product on each delivery."""

from collections.abc import Sequence

from jrp_excel.analysis.outcomes import Calendar, Delivery
from jrp_excel.model.problem import Supplier
from jrp_excel.report.canvas import look
from jrp_excel.report.canvas.page import Column, Page, Table, finite
from jrp_excel.report.canvas.sheet import Sheet, Style, Value
from jrp_excel.words import count

MAX_LINES = 15_000
_MAX_BANDS = 200  # each is a call to a running Excel
COLUMNS = (
    Column("Order date", "date"),
    Column("Delivery date", "date"),
    Column("Supplier"),
    Column("Product"),
    Column("Quantity", "fine", Style(bold=True)),
    Column("Cases", "whole"),
    Column("Delivery value", "money"),
    Column("Delivery load", "amount"),
    Column("Warning", style=look.WARNING),
)
_OF_DELIVERY = 3  # the last columns are the whole delivery's
FIELDS = [column.title.lower().replace(" ", "_") for column in COLUMNS]


def in_date_order(calendars: Sequence[Calendar]) -> list[tuple[Supplier, Delivery]]:
    orders = [(each.supplier, delivery) for each in calendars for delivery in each.deliveries]
    return sorted(orders, key=lambda order: order[1].ordered)


def order_lines(supplier: Supplier, delivery: Delivery) -> list[list[Value]]:
    """A row of ``COLUMNS`` for each product on the delivery."""
    names = supplier.products.names
    start = delivery.ordered, delivery.delivered, supplier.name
    end = finite(delivery.value), finite(delivery.load), "; ".join(delivery.flags) or None
    return [
        [*start, names[i], quantity, finite(cases), *end]
        for i, quantity, cases in zip(
            delivery.products.tolist(),
            delivery.quantity.tolist(),
            delivery.cases.tolist(),
            strict=True,
        )
    ]


def calendar_sheet(name: str, calendars: Sequence[Calendar]) -> Sheet:
    orders = [order for order in in_date_order(calendars) if len(order[1].products)]
    rows: list[list[Value]] = []
    spans = []
    for supplier, delivery in orders:
        lines = order_lines(supplier, delivery)
        # Stop between orders, unless the first is too long by itself.
        if rows and len(rows) + len(lines) > MAX_LINES:
            break
        for line in lines[1:]:
            line[-_OF_DELIVERY:] = [None] * _OF_DELIVERY
        start = len(rows)
        rows += lines[:MAX_LINES]
        spans.append((start, len(rows) - 1))

    page = Page(name, "Order calendar")
    page.say(
        f"{count(len(orders), 'order')}, starting from empty shelves. Products with a case pack "
        "come in whole cases, and what is left over counts towards the next order. "
        "A delivery's totals are on its first line.",
        style=look.HINT,
    )
    size = sum(len(delivery.products) for _, delivery in orders)
    if size > len(rows):
        page.say(
            f"Only the first {len(rows):,} of {size:,} lines are shown. "
            "jrp solve --calendar orders.csv writes them all.",
            style=look.WARNING,
        )
    area = page.main_table(Table(COLUMNS, rows).without_blank_columns())
    for first, last in spans[1 : 2 * _MAX_BANDS : 2]:
        band = area._replace(top=area.top + 1 + first, bottom=area.top + 1 + last)
        page.style(band, Style(fill=look.PALE_GREY))
    return page.finish()
