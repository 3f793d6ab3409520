"""The workbook that a new user fills in."""

from jrp_excel import example
from jrp_excel.model.fields import COLUMNS
from jrp_excel.model.settings import PER_SUPPLIER, Settings
from jrp_excel.report.canvas.sheet import Sheet
from jrp_excel.report.sheets.inputs import UNFOLD, products_sheet, settings_sheet, suppliers_sheet
from jrp_excel.report.sheets.records import empty_sales_sheet, empty_stock_sheet
from jrp_excel.tables.products.illustrative import HINT, PRODUCTS

_EMPTY_SUPPLIERS = 12
# Every column that the example fills is in view too: folded away, its figures would outlive it.
_IN_VIEW = {"selling_price", "on_hand"}


def template_sheets() -> list[Sheet]:
    """The input sheets, with the illustrative products and settings.

    Sales and Stock are empty. Made-up rows would go stale, and pass for the user's own wherever a
    product kept its name.
    """
    settings = Settings(**example.SETTINGS)
    blank = [None] * len(PRODUCTS["product"])
    return [
        products_sheet(
            {name: PRODUCTS.get(name, blank) for name in COLUMNS},
            settings,
            f"{HINT}, in kilograms: replace them with yours, a row for each "
            "product. The grey columns are optional, so clear those that you do not need. Select a "
            "cell to see what it means. The cost of a delivery and the time unit are on Settings. "
            f"{UNFOLD} Among them are supplier, code and min_order.",
            COLUMNS.keys() - PRODUCTS.keys() - _IN_VIEW,
        ),
        settings_sheet(
            vars(settings),
            "Only major_cost is needed, but check time_unit. A blank value means the default.",
            landscape=True,  # two pages, but with the meanings large enough to read
        ),
        suppliers_sheet([[None] * (1 + len(PER_SUPPLIER))] * _EMPTY_SUPPLIERS),
        empty_sales_sheet(),
        empty_stock_sheet(),
    ]
