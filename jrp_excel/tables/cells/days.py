"""Dates and weekdays as people type them. What cannot be read, or read two ways, is ``None``."""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from jrp_excel.tables.cells.numerals import unwrapped

_WEEKS = [
    names.split()
    for names in (
        "mondays tuesdays wednesdays thursdays fridays saturdays sundays",
        "montags dienstags mittwochs donnerstags freitags samstags sonntags",
        "lundis mardis mercredis jeudis vendredis samedis dimanches",
        "lunes martes miercoles jueves viernes sabados domingos",
        "lunedi martedi mercoledi giovedi venerdi sabato domenica",
        "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
        "一 二 三 四 五 六 日",
    )
]
_PHRASES = {
    r"\b(?:daily|any(?: day)?|every day|all)\b|每天": "mon-sun",
    r"\b(?:weekdays|working days)\b|工作日": "mon-fri",
    r"\bweekends?\b|周末": "sat-sun",
    r"\bweds\b": "wed",
    r"\bmwf\b": "mon wed fri",
    r"\b(?:every|each|on|only|and|und|et|y|e|en)\b|每|周|星期|和|[.&+/|,;、]": " ",
    r"(?<=[一-六日])(?=[一-六日天])": " ",
    "天": "日",
    r"\s*(?:[-–~至到]|\b(?:to|thru|through|bis|a|au)\b)\s*": "-",
}
_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_DATE = re.compile(
    r"(?:(\d+)[-/.年](\d\d?)[-/.月](\d+)日?"
    r"|(\d\d?)(?:st|nd|rd|th)?[-. ]+([a-z]{3,9})[-., ]+(\d{4})"
    r"|([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4}))"
    r"(?:[ T]\d+(?::\d+)+)?",
    re.IGNORECASE,
)
_UNTIL = re.compile(r"[-–~至到]|\.\.|to|until|bis", re.IGNORECASE)
_BETWEEN = re.compile(r"(?:[\s,;，；、&]|and)*", re.IGNORECASE)
_LONGEST_RANGE = 366


def date(raw: Any) -> dt.date | None:
    found = dates(raw)
    return found[0] if found and len(found) == 1 else None


def dates(raw: Any) -> tuple[dt.date, ...] | None:
    """Dates and ranges of them, in order and without repeats."""
    if isinstance(raw, str):
        return _written(unwrapped(raw))
    if isinstance(raw, int | float) and 30_000 < raw < 100_000:  # Excel's count of days
        raw = dt.date(1899, 12, 30) + dt.timedelta(int(raw))
    if isinstance(raw, dt.date):
        day = _real(raw.year, raw.month, raw.day)
        return (day,) if day else None
    parts = list(map(dates, raw)) if isinstance(raw, Iterable) else [None]
    return None if None in parts else tuple(sorted({day for part in parts for day in part or ()}))


def _written(text: str) -> tuple[dt.date, ...] | None:
    matches = list(_DATE.finditer(text))
    gaps = [gap.strip() for gap in _DATE.split(text)[:: _DATE.groups + 1]]
    ranged = [bool(_UNTIL.fullmatch(gap)) for gap in gaps[1:-1]]
    others = (gap for gap, joins in zip(gaps, [False, *ranged, False], strict=False) if not joins)
    if not matches or not all(map(_BETWEEN.fullmatch, others)):
        return None
    # 01/02/2027 is two dates, unless another in the list shows the order.
    orders = (tuple(_day(match, day_first) for match in matches) for day_first in (True, False))
    readings = {tuple(filter(None, days)) for days in orders if all(days)}
    if len(readings) != 1:
        return None
    days = readings.pop()
    found = set(days)
    for first, last, joins in zip(days, days[1:], ranged, strict=False):
        if joins:
            if not 0 <= (length := (last - first).days) <= _LONGEST_RANGE:
                return None
            found.update(first + dt.timedelta(step) for step in range(length))
    return tuple(sorted(found))


def _day(match: re.Match[str], day_first: bool) -> dt.date | None:
    first, middle, last = filter(None, match.groups())
    if not match[1]:
        day, name = (first, middle) if match[4] else (middle, first)
        month = next((n for n, full in enumerate(_MONTHS, 1) if full.startswith(name.lower())), 0)
        return _real(int(last), month, int(day))
    if len(first) > 2:
        return _real(int(first), int(middle), int(last))
    day, other = (first, middle) if day_first else (middle, first)
    return _real(int(last), int(other), int(day))


def _real(year: int, month: int, day: int) -> dt.date | None:
    try:
        return dt.date(year, month, day) if 1900 < year < 3000 else None
    except (ValueError, OverflowError):
        return None


def weekdays(raw: Any) -> tuple[int, ...] | None:
    """Monday is 0. A range such as Mon-Fri counts as its days."""
    if not isinstance(raw, Iterable):
        return None
    text = raw if isinstance(raw, str) else ",".join(map(str, raw))
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.lower()))
    for pattern, plain in _PHRASES.items():
        text = re.sub(pattern, plain, text)
    english, *others = (_in_week(week, text.split()) for week in _WEEKS)
    readings = {english} if english else set(filter(None, others))
    return readings.pop() if len(readings) == 1 else None


def each_weekday(words: Iterable[str]) -> list[int]:
    """The weekday that each word names or shortens, or -1, in the language that suits most."""
    texts = (unicodedata.normalize("NFKD", word.lower()) for word in words)
    plain = [re.sub("[\u0300-\u036f.]|周|星期", "", text).replace("天", "日") for text in texts]

    def day(week: list[str], word: str) -> int:
        days = [number for number, name in enumerate(week) if name.startswith(word)]
        return days[0] if len(days) == 1 and (len(word) > 1 or not word.isascii()) else -1

    readings = ([day(week, word) for word in plain] for week in _WEEKS)
    return min(readings, key=lambda days: days.count(-1))


def _in_week(week: list[str], spans: list[str]) -> tuple[int, ...] | None:
    days: set[int] = set()
    for span in spans:
        ends = [
            [number for number, name in enumerate(week) if name.startswith(word)]
            for word in span.split("-")
        ]
        if len(ends) > 2 or any(len(end) != 1 for end in ends):
            return None
        (first,), (last,) = ends[0], ends[-1]
        days.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    return tuple(sorted(days))
