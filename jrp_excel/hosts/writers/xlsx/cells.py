"""A sheet's cells as XML.

openpyxl cannot give a formula its value, refuses control characters and takes ``=1+1`` for a
formula. Its cells are also most of the time that a large report would take.
"""

import datetime as dt
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from html import escape
from itertools import zip_longest

from jrp_excel.errors import InputError, column_letters
from jrp_excel.report.canvas.sheet import Area, Formula, Sheet, Style, Value

MAX_ROWS, MAX_TEXT = 1_048_576, 32_767
_DAY_ZERO = dt.date(1899, 12, 30).toordinal()
# What XML cannot hold is written _xHHHH_, so an underscore that starts such a form must be too.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def extent(sheet: Sheet) -> Area:
    """The cells that have a value or a style."""
    bottom = max([len(sheet.rows) - 1, 0, *(area.bottom for area, _ in sheet.styles)])
    right = max([1, *map(len, sheet.rows), *(area.right + 1 for area, _ in sheet.styles)]) - 1
    if bottom >= MAX_ROWS:
        raise InputError(
            f"The {sheet.name} sheet needs {bottom + 1:,} rows, and Excel has {MAX_ROWS:,}. "
            "Split the input."
        )
    return Area(0, 0, bottom, right)


def sheet_data(sheet: Sheet, style_id: Callable[[Style], int]) -> str:
    """The ``sheetData`` element."""
    area = extent(sheet)
    letters = [column_letters(column) for column in range(area.right + 1)]
    text = cache(_text)
    parts = ["<sheetData>"]
    for row, styles in enumerate(_row_styles(sheet, area, style_id)):
        number, height = str(row + 1), sheet.heights.get(row)
        size = f' ht="{height:g}" customHeight="1"' if height else ""
        cells = [f'<row r="{number}"{size}>']
        values = sheet.rows[row] if row < len(sheet.rows) else ()
        for letter, style, value in zip_longest(letters, styles, values):
            if value is not None:
                content = text(value) if type(value) is str else _content(value)
                cells.append(f'<c r="{letter}{number}"{style}{content}</c>')
            elif style:
                cells.append(f'<c r="{letter}{number}"{style}/>')
        parts.append("".join(cells) + "</row>")
    return "".join(parts) + "</sheetData>"


def _row_styles(sheet: Sheet, whole: Area, style_id: Callable[[Style], int]) -> Iterator[list[str]]:
    """Each cell's style attribute, row by row. It changes only where an area starts or ends."""
    edges = defaultdict(list)
    for i, (area, _) in enumerate(sheet.styles):
        edges[area.top].append(i)
        edges[area.bottom + 1].append(i)
    active: set[int] = set()
    attributes = [""] * (whole.right + 1)
    for row in range(whole.bottom + 1):
        if row in edges:
            active.symmetric_difference_update(edges[row])
            styles = [Style()] * len(attributes)
            for area, style in (sheet.styles[i] for i in sorted(active)):
                for column in range(area.left, area.right + 1):
                    styles[column] = styles[column].then(style)
            attributes = [f' s="{style_id(style)}"' if any(style) else "" for style in styles]
        yield attributes


def _content(value: Value) -> str:
    if isinstance(value, float | int):
        return f"><v>{_number(value)}</v>"
    if isinstance(value, Formula):
        formula = f"<f>{escape(value.text[1:], quote=False)}</f>"
        if isinstance(value.value, str):
            return f' t="str">{formula}<v>{_escaped(value.value)}</v>'
        return f">{formula}<v>{_number(value.value)}</v>"
    if isinstance(value, dt.date):
        return f"><v>{value.toordinal() - _DAY_ZERO}</v>"
    return _text(str(value))


def _number(value: float) -> str:
    if not math.isfinite(value):
        raise ValueError(f"A cell cannot hold {value}.")
    return str(value)


def _text(text: str) -> str:
    return f' t="inlineStr"><is><t xml:space="preserve">{_escaped(text)}</t></is>'


def _escaped(text: str) -> str:
    return escape(
        _UNSAFE.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:MAX_TEXT]), quote=False
    )
