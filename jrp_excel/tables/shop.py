"""The shop's sales and stock, matched to the rows of the product table."""

from dataclasses import dataclass, replace

import numpy as np

from jrp_excel.model.problem import Supplier
from jrp_excel.model.products import Ints
from jrp_excel.model.shop import Sales, Stock
from jrp_excel.tables.cells.grid import Book, Request
from jrp_excel.tables.layout.table import Table
from jrp_excel.tables.settings import Asked


@dataclass(frozen=True)
class Shop:
    """Products are numbered as the rows of the product table."""

    sales: Sales | None
    stock: Stock | None

    def given_to(self, supplier: Supplier, rows: Ints) -> Supplier:
        if self.sales is None and self.stock is None:
            return supplier
        sales = self.sales and self.sales.take(rows).before(supplier.settings.today)
        return replace(supplier, sales=sales, stock=self.stock and self.stock.take(rows))


def read_shop(book: Book, request: Request, asked: Asked, table: Table) -> Shop:
    counts = table.numbers("on_hand")
    rows = np.flatnonzero(~np.isnan(counts))
    return Shop(None, Stock(rows, counts[rows], np.full(len(rows), np.nan)) if len(rows) else None)
