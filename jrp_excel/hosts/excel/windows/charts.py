"""The steps that draw a described chart."""

from __future__ import annotations

from xlwings import constants as xl

from jrp_excel.hosts.excel.windows.script import Ref
from jrp_excel.report.canvas.sheet import SERIES_COLORS, Area, Chart

_TYPES = {
    "lines": xl.ChartType.xlXYScatterLinesNoMarkers,
    "stacked": xl.ChartType.xlBarStacked,
    "tornado": xl.ChartType.xlBarClustered,
}
_DOT_SIZE = 9
_FLAT_STYLE = 227  # what Excel gives a chart that is inserted by hand


def rgb(color: str) -> int:
    return int.from_bytes(bytes.fromhex(color), "little")


def draw_chart(sheet: Ref, wanted: Chart) -> Ref:
    """Gives the number of series that Excel made of the data."""
    data, source = sheet.script.sheet(wanted.source_sheet), wanted.source
    place = sheet.get("Range", wanted.place.ref)
    frame = map(place.get, ("Left", "Top", "Width", "Height"))
    chart = sheet.get("ChartObjects").get("Add", *frame).get("Chart")
    # Excel would guess what a numeric first column is, so it gets the series alone, then the x's.
    values = data.get("Range", source._replace(left=source.left + 1).ref)
    chart.get("SetSourceData", values, xl.RowCol.xlColumns)
    chart.set(ChartStyle=_FLAT_STYLE)
    x = data.get("Range", source._replace(top=source.top + 1, right=source.left).ref)
    numbers = range(source.right - source.left)
    for i in numbers:
        chart.get("SeriesCollection").get("Item", i + 1).set(XValues=x)
    chart.set(ChartType=_TYPES[wanted.kind], HasTitle=True, HasLegend=wanted.has_legend)
    chart.get("ChartTitle").set(Text=wanted.title)
    if wanted.has_legend:
        chart.get("Legend").set(Position=xl.LegendPosition.xlLegendPositionBottom)
    for i in numbers:
        _paint(chart.get("SeriesCollection").get("Item", i + 1), wanted, i)
    _set_axes(chart, wanted, sheet.get("Range", Area.cell(*wanted.place[:2]).ref))
    return chart.get("SeriesCollection").get("Count")


def _paint(series: Ref, wanted: Chart, i: int) -> None:
    color = rgb(SERIES_COLORS[i % len(SERIES_COLORS)])
    if wanted.kind == "lines" and i in wanted.dots:
        series.set(
            ChartType=xl.ChartType.xlXYScatter,
            MarkerStyle=xl.MarkerStyle.xlMarkerStyleCircle,
            MarkerSize=_DOT_SIZE,
            MarkerForegroundColor=color,
            MarkerBackgroundColor=color,
        )
        return
    paint = series.get("Format").get("Line" if wanted.kind == "lines" else "Fill")
    paint.set(Visible=True)
    paint.get("ForeColor").set(RGB=color)
    if wanted.kind == "tornado":
        series.set(InvertIfNegative=False)


def _set_axes(chart: Ref, wanted: Chart, covered: Ref) -> None:
    x, y = (
        chart.get("Axes", kind, xl.AxisGroup.xlPrimary)
        for kind in (xl.AxisType.xlCategory, xl.AxisType.xlValue)
    )
    for axis, title, code, limits in (
        (x, wanted.x_title, wanted.x_format, wanted.x_range),
        (y, wanted.y_title, wanted.y_format, wanted.y_range),
    ):
        axis.set(HasTitle=bool(title))
        if title:
            axis.get("AxisTitle").set(Text=title)
        if limits:
            axis.set(MinimumScale=float(limits[0]), MaximumScale=float(limits[1]))
        # An axis takes formats in Excel's own language, so a cell under the chart translates.
        covered.set(NumberFormat=code)
        axis.get("TickLabels").set(NumberFormatLocal=covered.get("NumberFormatLocal"))
    covered.set(NumberFormat="General")
    if wanted.kind != "lines":  # first category on top, with the values still along the bottom
        x.set(ReversePlotOrder=True, Crosses=xl.AxisCrosses.xlAxisCrossesMaximum)
    if wanted.kind == "tornado":
        chart.get("ChartGroups", 1).set(Overlap=100)
        x.set(TickLabelPosition=xl.Constants.xlLow)
