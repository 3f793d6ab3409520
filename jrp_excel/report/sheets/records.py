"""The Sales and Stock sheets: empty in the template, and as they were read in a report."""

from collections.abc import Sequence

from jrp_excel.report.canvas import look
from jrp_excel.report.canvas.page import Column, Page, Table
from jrp_excel.report.canvas.sheet import Area, Sheet, Style, Validation, Value

_DATE, _TEXT = Style("yyyy-mm-dd"), Style("@")
_RULED_ROWS = 25
_PRODUCT = Column("product", "text", _TEXT), "Its name or code, as on Products."
_SALES = (
    (Column("date", "date", _DATE), "The day of the sale, such as 2027-01-31."),
    _PRODUCT,
    (Column("quantity", "exact"), "Units sold. Lines of one day add up; a return is negative."),
)
_STOCK = (
    _PRODUCT,
    (Column("quantity", "exact"), "Units on the shelf this morning, or on their way."),
    (
        Column("delivered", "date", _DATE),
        "The day it came, if you know. A future date is an order on its way.",
    ),
)


def empty_sales_sheet() -> Sheet:
    hint = (
        "Optional. Paste your past sales here, eight weeks or more if you have them, and add "
        "yesterday's each morning. Orders then follow a forecast, and demand on Products may stay "
        "blank. A till's export will do as it is: paste it over the header."
    )
    return _sheet("Sales", hint, _SALES, [[None] * 3] * _RULED_ROWS)


def empty_stock_sheet() -> Sheet:
    hint = (
        "Optional. For a plain count, use on_hand on Products and leave this sheet empty. Use it "
        "instead if you know when your stock came, or have orders on their way: a row for each "
        "batch, with the day that it came or is due."
    )
    return _sheet("Stock", hint, _STOCK, [[None] * 3] * _RULED_ROWS)


def _sheet(
    name: str, hint: str, columns: Sequence[tuple[Column, str]], rows: Sequence[Sequence[Value]]
) -> Sheet:
    page = Page(name, name, result=False)
    page.say(hint, style=look.HINT)
    area = page.table(Table([column for column, _ in columns], rows))
    page.sheet.freeze, page.sheet.print_header = (area.top + 1, 0), area.top
    for i, (column, note) in enumerate(columns):
        page.widen(i, 30 if column.kind == "text" else 16)
        if column.kind == "date":
            page.style(area._replace(left=i, right=i), Style(indent=1))
        if note:
            page.sheet.validations.append(
                Validation(Area.cell(area.top, i), "any", column.title, note)
            )
    return page.finish()
