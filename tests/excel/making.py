"""Small inputs, and workbooks of them."""

import openpyxl

HEADER = ["product", "demand", "minor_cost", "holding_cost"]
# With a major cost of 40, T = 0.1 and k = (1, 2) cost 400 + (100 + 500) + (150 + 100).
TABLE = [HEADER, ["milk", 5000, 10, 2], ["salt", 1000, 30, 1]]
COST = 1250
QUICK = [["major_cost", 40], ["method", "exact"], ["sensitivity", "no"], ["horizon_days", 7]]


def workbook(path, **sheets):
    """Save sheets of rows. A pair is a value with its number format."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values, 1):
                cell = sheet.cell(row, column)
                cell.value, cell.number_format = (
                    value if type(value) is tuple else (value, "General")
                )
                if cell.data_type == "f":
                    cell.data_type = "s"
    book.save(path)
    return path
