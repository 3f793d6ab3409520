"""Small inputs, and workbooks of them."""

import datetime as dt

import openpyxl

HEADER = ["product", "demand", "minor_cost", "holding_cost"]
# With a major cost of 40, T = 0.1 and k = (1, 2) cost 400 + (100 + 500) + (150 + 100).
TABLE = [HEADER, ["milk", 5000, 10, 2], ["salt", 1000, 30, 1]]
COST = 1250
QUICK = [["major_cost", 40], ["method", "exact"], ["sensitivity", "no"], ["horizon_days", 7]]

TODAY = dt.date.today()
_PRICES = ["unit_price", "selling_price", "holding_rate"]
SHOP = [
    ["product", "minor_cost", *_PRICES, "shelf_life_days", "case_pack"],
    ["milk", 0, 2, 5, 0.2, 1, 6],
    ["rolls", 0, 1, 3, 0.2, 1, 10],
]
DAILY = [["major_cost", 0], ["delivery_days", "Mon,Tue,Wed,Thu,Fri,Sat,Sun"]]
# Nothing keeps until tomorrow, so with these sales today's order is 24 milk and 40 rolls.
SOLD = {"milk": 24, "rolls": 40}


def sales(days=28):
    dates = (TODAY - dt.timedelta(n) for n in range(days, 0, -1))
    lines = [[day, name, sold] for day in dates for name, sold in SOLD.items()]
    return [["date", "product", "quantity"], *lines]


def shop(path, days=28, **more):
    return workbook(path, **{"Products": SHOP, "Settings": DAILY, "Sales": sales(days)} | more)


def workbook(path, **sheets):
    """Save sheets of rows. A pair is a value with its number format."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values, 1):
                cell = sheet.cell(row, column)
                usual = "yyyy-mm-dd" if type(value) is dt.date else "General"
                cell.value, cell.number_format = value if type(value) is tuple else (value, usual)
                if cell.data_type == "f":
                    cell.data_type = "s"
    book.save(path)
    return path
