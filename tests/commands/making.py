"""Small shops whose right order can be worked out in the head."""

import csv
import datetime as dt
from pathlib import Path

import openpyxl

TODAY = dt.date(2027, 3, 1)
# Milk keeps for the day of its delivery alone, so the order is that day's sales less the stock.
PRODUCTS = (
    "product,code,minor_cost,unit_price,selling_price,holding_rate,shelf_life_days,case_pack\n"
    "milk,007,0,2,5,0.2,1,2\n"
)
DAILY = f"--major-cost 0 --start-date {TODAY} --delivery-days Mon,Tue,Wed,Thu,Fri,Sat,Sun"
SHORT = "--replay-days 7"


def sales(daily, days=35):
    lines = (f"{TODAY - dt.timedelta(n)},milk,{daily}\n" for n in range(days, 0, -1))
    return "date,product,quantity\n" + "".join(lines)


def tables(daily, left=4):
    stock = f"product,quantity,delivered\nmilk,{left},{TODAY}\n"
    return {"products": PRODUCTS, "sales": sales(daily), "stock": stock}


def shop_folder(path, daily):
    Path(path).mkdir(parents=True, exist_ok=True)
    for name, text in tables(daily).items():
        Path(path, f"{name}.csv").write_text(text)


def shop_workbook(path, daily):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in tables(daily).items():
        sheet = book.create_sheet(name.capitalize())
        for row in csv.reader(text.splitlines()):
            sheet.append(row)
    book.save(path)


def csv_rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def rows_of(path, sheet=None):
    book = openpyxl.load_workbook(path)
    return list((book[sheet] if sheet else book.active).values)
