"""Tell totals from products, some of which have "total" in their names."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from jrp_excel.model.products import Floats, Mask

_NEVER_A_NAME = (
    r"(?:grand|sub|sous)[ -]?totals?|total général|(?:gesamt|zwischen)summe|averages?|"
    r"[合总小]\s*计|汇总|平均值?"
)
_ALL = r"all(?: products| items| suppliers)?|overall|全部|总和"
_TOTAL = rf"{_NEVER_A_NAME}|total[se]?|totaal|sum|summe|gesamt|^(?:{_ALL})$"
_LABEL = r"\W*(?:{})(?:\s*[(（]\d+ ?[^\W\d]*[)）])?\W*"  # "Total:", "Total (12 items)"
_SURE_LABEL = re.compile(_LABEL.format(_NEVER_A_NAME), re.IGNORECASE)
_ANY_LABEL = re.compile(_LABEL.format(_TOTAL), re.IGNORECASE)
_MENTION = re.compile(rf"(?<![a-z])(?:{_TOTAL})(?![a-z])", re.IGNORECASE)
# For a quick first look.
_HINTS = ("tota", "sum", "gesamt", "average", "\nall", "overall", "计", "总", "全部", "平均")


def mentions_total(text: str) -> bool:
    return _MENTION.search(text) is not None


def total_rows(
    rows: Sequence[Sequence[Any]], names: list[str], columns: list[Floats]
) -> tuple[list[int], list[int]]:
    """Give the positions of the totals, and of products that might be taken for totals.

    ``columns`` are the numbers of ``rows``, the one that a total is sure to add up first.
    """
    joined = "\n".join(["", *names]).lower()
    if not columns or (all(names) and not any(hint in joined for hint in _HINTS)):
        return [], []
    table = np.array(columns)
    usually_filled = np.isnan(table).mean(axis=1) <= 0.5
    known = np.nan_to_num(table)
    totals: list[int] = []
    doubtful: list[int] = []
    before = np.cumsum(known, axis=1) - known
    start, earlier = 0, np.zeros(len(columns))  # where this group starts, and the sum before it
    for position, name in enumerate(names):
        texts = [name] if name else [cell for cell in rows[position] if isinstance(cell, str)]
        mentioned = any(map(mentions_total, texts))
        if name and not mentioned:
            continue
        own = table[:, position]
        group = before[:, position] - before[:, start]
        # A total at the very top adds up what follows.
        whole = earlier + group if position else known[:, 1:].sum(axis=1)
        adds_up = _close(own, group) | _close(own, whole)
        gaps = bool(np.isnan(own[usually_filled]).any())
        # One product can equal another by chance; several do not add up in every column.
        several = len(names) > 2 if position == 0 else position > 1 and position != start + 1
        proven = adds_up[0] and (gaps or (several and (adds_up | ~(own > 0)).all()))
        labelled = any(map(_ANY_LABEL.fullmatch, texts))
        if any(map(_SURE_LABEL.fullmatch, texts)) or (labelled and not name):
            is_total: Any = True
        elif labelled:
            last = position > 0 and all(
                map(_ANY_LABEL.fullmatch, names[position + 1 : position + 4])
            )
            too_small = own[0] < known[0, start:position].max(initial=0)
            is_total = adds_up[0] or np.isnan(own[0]) or (not too_small and (gaps or last))
        else:
            is_total = proven and (mentioned or several)
            is_total |= not name and mentioned and (adds_up[0] or gaps)
        if is_total:
            totals.append(position)
            start, earlier = position + 1, earlier + group
        elif name and (adds_up[0] or labelled):
            doubtful.append(position)
    return totals, doubtful


def _close(one: Floats, other: Floats) -> Mask:
    """Equal but for the rounding of an export."""
    return (np.abs(one - other) <= 1e-3 * other) & (other > 0)
