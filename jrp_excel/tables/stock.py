"""A table of stock to lots: on the shelf, with their age if it is known, or on their way."""

import re

import numpy as np

from jrp_excel.errors import Fault, InputError
from jrp_excel.model.fields import COLUMNS, words
from jrp_excel.model.products import Floats, Ints, Mask
from jrp_excel.model.shop import Stock
from jrp_excel.tables.cells.grid import Grid
from jrp_excel.tables.layout.header_row import IGNORE
from jrp_excel.tables.records.catalogue import NO_ROW
from jrp_excel.tables.records.dating import (
    UNREAD,
    read_days,
    refuse_undated,
    share_of_dates,
    written,
)
from jrp_excel.tables.records.products import belongs, product_columns, read_products
from jrp_excel.tables.records.quantities import is_numbers, read_quantities
from jrp_excel.tables.records.sheet import HEAD_ROWS, Context, Sheet, header_above_products
from jrp_excel.tables.records.words import DATE, MONEY, QUANTITY, RecordWords, counted, labelled
from jrp_excel.words import count

_ON_HAND = COLUMNS["on_hand"]
STOCK_WORDS = RecordWords(
    "stock",
    counted(
        "quantity",
        (*words("on hand|count|counted qty|qty counted|counted quantity"), *_ON_HAND.aliases),
        (
            *QUANTITY,
            *_ON_HAND.fallbacks,
            *words(
                "counted|closing stock|balance|available|left|lagerbestand|existencias|voorraad"
            ),
        ),
    ),
    counted(
        "on_order", words("qty on order|on order qty|quantity on order|incoming|in transit|在途")
    ),
    labelled(
        "delivered",
        "delivered on|delivery date|date delivered|delivery|received|received on|received date|"
        "date received|receipt date|arrived|arrival|arrival date|date in|goods in|geliefert|"
        "lieferdatum|wareneingang|livré le|date de livraison|date de réception|fecha de entrega|"
        "到货日期|入库日期|进货日期|收货日期",
    ),
    labelled(
        "expires",
        "expires on|expiry|expiry date|expiration|expiration date|exp|exp date|use by|use by date|"
        "best before|best before date|best by|sell by|sell by date|bbd|bbe|mhd|haltbar bis|"
        "ablaufdatum|dlc|date de péremption|caducidad|fecha de caducidad|scadenza|tht|到期日|"
        "到期日期|过期日期|有效期至|保质期至",
    ),
    labelled("due", "due date|due on|eta|arrives|expected|expected date|expected delivery"),
    labelled("counted_on", "count date|date counted|stock date|as of|as at|盘点日期"),
    labelled("date", "|".join(DATE)),
)
_DATES = ("delivered", "expires", "due", "counted_on", "date")
_BY_CONTENT = ("product", "code", "supplier", "unit")
_NEAR_DAYS = 21  # beyond a shelf life, within which a lot's date is plausible
_NO_LOT_DATE = re.compile(r"last|order|updat|print|export|creat|modif", re.IGNORECASE)


def read_stock(grid: Grid, context: Context, date_order: str = "") -> Stock | None:
    """Read a table of stock, with the dates likely in the order of the sales' dates."""
    header = header_above_products(grid, STOCK_WORDS, context)
    if header is None:
        if not any(map(any, grid.rows[:HEAD_ROWS])):
            return None
        text = "There is no header row: add one, such as product, quantity, delivered."
        raise InputError([Fault(text, grid.name)])
    sheet = Sheet("Stock", header, context)
    if sheet.is_empty():
        return None
    sheet.assign(_BY_CONTENT)
    if not (columns := product_columns(sheet)):
        raise sheet.missing("product", why=", and no name or code of the product table")
    named = read_products(sheet, columns)
    if "quantity" not in sheet.columns:
        numbers = (i for i in sheet.spare() if is_numbers(sheet.cells[i]))
        raise sheet.missing(
            "quantity", next((i for i in numbers if not MONEY.search(sheet.text(i))), None)
        )
    counts, ordered = (_quantities(sheet, name, named.rows) for name in ("quantity", "on_order"))
    if not belongs(sheet, named, np.where(np.isnan(counts), ordered, counts)):
        return None

    known, today = named.rows != NO_ROW, context.settings.today.toordinal()
    index = sheet.columns["quantity"].index
    sheet.warn_at(known & (counts < 0), index, "The quantity is below 0, and counts as 0.")
    uncounted = known & np.isnan(counts) & np.isnan(ordered)
    sheet.warn_at(uncounted, index, "The quantity is blank, and counts as 0.")
    life = np.maximum(np.floor(context.catalogue.table.numbers("shelf_life_days") + 1e-9), 1)
    life = np.where(known, life[named.rows], np.nan)
    dates = _dates(sheet, known & ((counts > 0) | (ordered > 0)), life, date_order)
    delivered, due = dates["delivered"], dates["due"]
    if "on_order" not in sheet.columns:
        delivered = np.where(np.isnan(delivered), due, delivered)
    else:  # a future date beside both quantities is that of the order
        coming = (ordered > 0) & (delivered > today)
        due, delivered = np.where(coming, delivered, due), np.where(coming, np.nan, delivered)
        text = "This order has no date after today, so it is taken to arrive tomorrow."
        sheet.warn_at(known & (ordered > 0) & ~(due > today), sheet.columns["on_order"].index, text)
    delivered, expired = _aged(sheet, delivered, dates["expires"], life, known & (counts > 0))
    lots, orders = known & ~np.isnan(counts), known & (ordered > 0)
    sheet.describe(count(int(lots.sum() + orders.sum()), "line"))
    # An expired lot stays, with nothing in it, to show that its product was counted.
    return Stock(
        np.concatenate([named.rows[lots], named.rows[orders]]).astype(np.intp),
        np.concatenate([np.where(expired, 0, np.maximum(counts, 0))[lots], ordered[orders]]),
        np.concatenate(
            [np.where(expired, np.nan, delivered)[lots], np.fmax(due, today + 1)[orders]]
        ),
    )


def _quantities(sheet: Sheet, name: str, rows: Ints) -> Floats:
    if (column := sheet.columns.get(name)) is None:
        return np.full(len(rows), np.nan)
    sheet.taken[column.index] = name
    return read_quantities(sheet, column, sheet.cells[column.index], rows)


def _dates(sheet: Sheet, held: Mask, life: Floats, order: str) -> dict[str, Floats]:
    """Each kind of date as ordinals, with NaN for blanks."""
    today = sheet.context.settings.today
    places = {name: column.index for name, column in sheet.columns.items() if name in _DATES}
    if not places.keys() & {"delivered", "expires", "date"}:
        others = (i for i in sheet.spare() if i not in places.values())
        for index in (i for i in others if share_of_dates(sheet.cells[i], today) > 0.5):
            if not _NO_LOT_DATE.search(sheet.text(index)):
                text = (
                    f"These dates were not used. If they are of delivery, add "
                    f"{sheet.cure('delivered', index)}; if of expiry, "
                    f"{sheet.cure('expires', index)}"
                )
                sheet.warn(-1, index, text)
    reach = int(np.nan_to_num(life, nan=60).max(initial=0)) + _NEAR_DAYS
    dates = dict.fromkeys(_DATES, np.full(len(held), np.nan))
    for name, index in places.items():
        back, ahead = (_NEAR_DAYS, reach) if name == "expires" else (reach, _NEAR_DAYS)
        near = today.toordinal() - back, today.toordinal() + ahead
        cells = sheet.cells[index]

        def at(line: int, index: int = index) -> tuple[int, int]:
            return line, index

        dated = read_days(sheet, cells, at, near, order)
        refuse_undated(sheet, cells, dated, held & (dated.days == UNREAD), at)
        order = dated.order or order
        dates[name], sheet.taken[index] = np.where(dated.days > 0, dated.days, np.nan), name
    if "date" in places:
        _settle_plain_date(sheet, places, dates, held)
    if (old := held & (dates["counted_on"] < today.toordinal() - 1)).any():
        line = int(old.argmax())
        text = f"This count is of {written(dates['counted_on'][line])}, but is taken as today's."
        sheet.warn(line, places.get("counted_on", places.get("date", 0)), text)
    return dates


def _settle_plain_date(
    sheet: Sheet, places: dict[str, int], dates: dict[str, Floats], held: Mask
) -> None:
    """Under "Date", one day for all lines is that of the count, and several are the deliveries'."""
    index, days = places["date"], dates["date"][held]
    name = "counted_on" if "delivered" in places or len(set(days.tolist())) < 2 else "delivered"
    dates[name], sheet.taken[index] = dates["date"], name
    if name == "delivered":
        text = (
            "These were read as the days of delivery. If they are of expiry, add "
            f"{sheet.cure('expires', index)}; if of counts, keep only the last count, and add "
            f"{sheet.cure(IGNORE, index)}"
        )
        sheet.warn(-1, index, text)
    elif "delivered" not in places and (days > sheet.context.settings.today.toordinal()).any():
        raise sheet.missing("delivered", index, f", and {sheet.named(index)} is after today")


def _aged(
    sheet: Sheet, delivered: Floats, expires: Floats, life: Floats, held: Mask
) -> tuple[Floats, Mask]:
    """Each lot's day of delivery, and whether it has expired. It is on sale on its expiry day."""
    today = sheet.context.settings.today.toordinal()
    implied = np.minimum(expires - life + 1, today)
    too_old = today - delivered >= life
    # The printed date wins where it ends a lot sooner, or keeps one that would seem expired.
    printed = ~np.isnan(implied) & ~(delivered > today) & (too_old | ~(delivered <= implied))
    delivered = np.where(printed, implied, delivered)
    expired = held & ((expires < today) | (today - delivered >= life))
    places = {name: index for index, name in sheet.taken.items()}
    index = places.get("expires", places.get("delivered", 0))
    sheet.warn_at(expired, index, "This lot is past its shelf life, and does not count.")
    unknown = held & (expires >= today) & np.isnan(life)
    sheet.warn_at(unknown, index, "This expiry is not used, as the product has no shelf_life_days.")
    return delivered, expired
