"""The colours, text styles and number formats of every sheet."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from jrp_excel.report.canvas.sheet import SERIES_COLORS, Style
from jrp_excel.words import HUGE, TINY, decimals

GREEN, MID_GREEN, PALE_GREEN = SERIES_COLORS[0], "CBE3DA", "E6F1ED"
GREY, PALE_GREY, LINE = "66706D", "F1F3F2", "D9DEDC"
RED = "B3261E"

TITLE = Style(bold=True, size=18, color=GREEN)
SMALL_PRINT = Style(size=8, color="8C9491", valign="top")
HEADLINE = Style(bold=True, size=15, fill=PALE_GREEN, valign="center")
HEADING = Style(bold=True, size=12, color=GREEN, valign="bottom")
BODY = Style(valign="top")
HINT = Style(size=10, color=GREY, valign="top")
WARNING = Style(color=RED, valign="top")
HEADER = Style(bold=True, color="FFFFFF", fill=GREEN, wrap=True)
QUIET_HEADER = HEADER._replace(fill=GREY)
ROW = Style(line=LINE, valign="center")
TOTAL = Style(bold=True, fill=PALE_GREEN)
TYPE_HERE = Style(color="1A4FA3", fill="FFF8DC")

# An amount shows three digits of a typical value, and a fine one four of the smallest.
Kind = Literal[
    "text", "whole", "amount", "fine", "money", "exact", "percent", "change", "step", "date"
]
_FIXED: dict[Kind, tuple[str, int]] = {
    "whole": ("#,##0", 7),
    "exact": ("General", 11),
    "percent": ("0.0%", 7),
    "change": ("+0.00%;-0.00%;0.00%", 9),
    "step": ("+0.0%;-0.0%;0.0%", 8),
    "date": ("ddd yyyy-mm-dd", 15),
}
UNMEASURED = ("text", "exact", "date")  # whose format does not depend on the values


def number_format(kind: Kind, values: Sequence[float]) -> tuple[str, int]:
    """A format that suits these values, and the characters that the longest then takes."""
    sizes = np.abs(np.array(values, dtype=float))
    sizes = np.sort(sizes[sizes > 0]) if sizes.any() else np.zeros(1)
    smallest, typical, largest = sizes[[0, (len(sizes) - 1) // 2, -1]].tolist()
    if kind in _FIXED:
        code, room = _FIXED[kind]
        if kind in UNMEASURED:
            return code, room
        if largest < HUGE:
            return code, max(room, len(f"{largest:+,.2%}" if "%" in code else f"{largest:,.0f}"))
    if largest >= HUGE or 0 < largest < TINY:
        return "0.00E+00", 10
    places = min(decimals(smallest / 10 if kind == "fine" else typical), 7)
    if kind == "money":
        places = places and max(places, 2)
    else:  # no more decimals than the values have
        exact = (n for n in range(places) if (abs(sizes - sizes.round(n)) <= 1e-9 * sizes).all())
        places = next(exact, places)
    return ("#,##0." + "0" * places).rstrip("."), len(f"{-largest:,.{places}f}")
