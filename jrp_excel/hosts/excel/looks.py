"""Give a live sheet its formats, filters, charts and print set-up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

import xlwings as xw

from jrp_excel.hosts.excel.charts import draw_chart
from jrp_excel.hosts.excel.native import Native
from jrp_excel.report.canvas.sheet import FONT, FONT_SIZE, Area, Sheet, Style


def decorate(native: Native, sheet: xw.Sheet, wanted: Sheet) -> list[str]:
    """Add what the figures can do without, and list the parts that Excel refused."""
    refused = []

    @contextmanager
    def attempt(part: str) -> Iterator[None]:
        try:
            yield
        except (native.error, xw.XlwingsError):
            refused.append(f"{wanted.name}: Excel refused {part}.")

    with attempt("some of the formatting"):
        _format(native, sheet, wanted)
    if wanted.table:
        with attempt("the table"):
            name, area = wanted.table
            sheet.tables.add(sheet.range(area.ref), name, table_style_name="TableStyleLight1")
    if wanted.filter:
        with attempt("the filter buttons"):
            native.add_filter(sheet.range(wanted.filter.ref))
    for rule in wanted.validations:
        with attempt(f"the input check on {rule.area.ref}"):
            native.add_validation(sheet.range(rule.area.ref), rule)
    if show_first(native, sheet.book, [wanted.name]):
        with attempt("the frozen headers"):
            sheet.show_gridlines = False
            native.freeze(sheet.book, *wanted.freeze)
    for chart in wanted.charts:
        with attempt(f'part of the chart "{chart.title}"'):
            draw_chart(native, sheet, chart)
    with suppress(native.error):  # Excel refuses all page set-up on a computer without a printer
        sheet.page_setup.print_area = wanted.print_area and wanted.print_area.fixed
        header = "" if wanted.print_header is None else "${0}:${0}".format(wanted.print_header + 1)
        native.set_up_pages(sheet, wanted.landscape, header)
    return refused


def show_first(native: Native, book: xw.Book, names: Sequence[str]) -> bool:
    """Show the first of these sheets that is not hidden, if there is one."""
    for name in names:
        if book.sheets[name].visible in (True, -1):  # "very hidden" is 2
            native.show(book.sheets[name])
            return True
    return False


def _format(native: Native, sheet: xw.Sheet, wanted: Sheet) -> None:
    font = sheet.range(Area(0, 0, len(wanted.rows) - 1, max(map(len, wanted.rows)) - 1).ref).font
    font.name, font.size = FONT, FONT_SIZE
    # Widths and merges come first, because wrapping fits the rows to them.
    for column, width in enumerate(wanted.widths):
        sheet.range(Area.cell(0, column).ref).column_width = width
    for area in wanted.merges:
        sheet.range(area.ref).merge()
    for area, style in wanted.styles:
        _style(native, sheet.range(area.ref), style, area.bottom > area.top)
    for row, height in wanted.heights.items():
        sheet.range(Area.cell(row, 0).ref).row_height = height


def _style(native: Native, cells: xw.Range, style: Style, several_rows: bool) -> None:
    if style.number_format:
        native.set_number_format(cells, style.number_format)
    of_cells = {
        "color": style.fill and "#" + style.fill,
        "horizontal_alignment": style.align,
        "vertical_alignment": style.valign,
        "wrap_text": style.wrap,
    }
    of_font = {"bold": style.bold, "size": style.size, "color": style.color and "#" + style.color}
    for name, value in of_cells.items():
        if value is not None:
            setattr(cells, name, value)
    for name, setting in of_font.items():
        if setting is not None:
            setattr(cells.font, name, setting)
    if style.indent is not None:
        native.set_indent(cells, int(style.indent))
    if style.line:
        sides = ["edge_bottom", "inside_horizontal"][: 1 + several_rows]
        cells.borders.set(sides, line_style="continuous", weight="thin", color="#" + style.line)
