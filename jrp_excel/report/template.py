"""The workbook that a new user fills in."""

from jrp_excel import example
from jrp_excel.model.fields import COLUMNS
from jrp_excel.model.settings import PER_SUPPLIER, Settings
from jrp_excel.report.canvas.sheet import Sheet
from jrp_excel.report.sheets.inputs import products_sheet, settings_sheet, suppliers_sheet

_EMPTY_SUPPLIERS = 12


def template_sheets() -> list[Sheet]:
    """Products, Settings and Suppliers, filled with the illustrative example."""
    settings = Settings(**example.SETTINGS)
    blank = [None] * len(example.PRODUCTS["product"])
    return [
        products_sheet(
            {name: example.PRODUCTS.get(name, blank) for name in COLUMNS},
            settings,
            "The figures are illustrative, in kilograms: replace them with yours, a row for each "
            "product. The grey columns are optional, so clear those that you do not need. Select a "
            "cell to see what it means. The cost of a delivery and the time unit are on Settings.",
        ),
        settings_sheet(
            vars(settings),
            "Only major_cost is needed, but check time_unit. A blank value means the default.",
        ),
        suppliers_sheet([[None] * (1 + len(PER_SUPPLIER))] * _EMPTY_SUPPLIERS),
    ]
