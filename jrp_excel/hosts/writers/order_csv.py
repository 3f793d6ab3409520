"""Today's order lines of any number of shops as one CSV file, for an ERP to take in."""

import csv
import io
from collections.abc import Collection, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from jrp_excel.hosts.writers.output import Output, check_output

_OF_ORDER = ("supplier", "order_date", "delivery_date")
_OF_LINE = ("code", "product", "cases", "quantity", "value", "description")
FIELDS = ("shop", *_OF_ORDER, *_OF_LINE)
# The mark at the start makes Excel read the file as UTF-8.
ENCODING = "utf-8-sig"


def order_csv_output(path: Path, force: bool, inputs: Collection[Path]) -> Output:
    check = partial(check_output, suffix=".csv", force=force, inputs=inputs, objection=_objection)
    return Output(path, check)


def order_csv(shops: Iterable[tuple[str, Mapping[str, Any]]]) -> bytes:
    """The file's content, from each shop's name and the JSON of its orders."""
    text = io.StringIO(newline="")
    writer = csv.writer(text)
    writer.writerow(FIELDS)
    for shop, content in shops:
        for order in content["orders"]:
            for line in order["lines"]:
                cells = shop, *(order[key] for key in _OF_ORDER), *(line[key] for key in _OF_LINE)
                if line["quantity"]:
                    writer.writerow(map(csv_field, cells))
    return text.getvalue().encode(ENCODING, "replace")


def csv_field(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.12g}"
    # A spreadsheet would run these as formulas, even between quotes.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value


def is_order_csv(path: Path) -> bool:
    """Whether we wrote this file, going by its header."""
    with path.open(encoding=ENCODING, errors="replace") as file:
        return file.readline(1000).rstrip() == ",".join(FIELDS)


def _objection(path: Path) -> str | None:
    return None if is_order_csv(path) else "already exists, and is not jrp-excel's order lines"
