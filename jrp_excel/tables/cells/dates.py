"""One cell of a long column of dates, with each day that it could mean."""

import datetime as dt
import re
import unicodedata
from functools import lru_cache
from numbers import Real
from typing import Any, NamedTuple

from jrp_excel.model.fields import DAYS
from jrp_excel.tables.cells.numerals import unwrapped

ORDERS = ("day-first", "month-first", "year-first")
_EXCEL_ZERO, _UNIX_ZERO = dt.date(1899, 12, 30).toordinal(), dt.date(1970, 1, 1).toordinal()
_FIRST_YEAR, _LAST_YEAR = 1990, 2099
# In English, German, French, Spanish, Italian, Dutch and Portuguese, without accents.
_MONTHS = [
    names.split()
    for names in (
        "january januar janner janvier enero gennaio januari janeiro",
        "february februar fevrier febrero febbraio februari fevereiro",
        "march marz maerz mrz mars marzo maart mrt marco",
        "april avril abril aprile",
        "may mai mayo maggio mei maio",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august aout agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember decembre diciembre dicembre dezembro",
    )
]
_CLOCK = re.compile(
    r"(?:t|上午|下午)?(?<![\d:])(\d\d?[:h]\d\d(?::\d\d(?:[.,]\d+)?)?|(?<=\d{8}t)\d{6})"
    r" ?(?:[ap]\.? ?m\b\.?|uhr)? ?(z\b|utc|gmt|[a-z]{1,3}t\b)? ?([-+]\d\d?(?::?\d\d)?)?"
    r"(?: ?[\[(][\w/ ]+[])])?"
)
_WEEK_WORD = r"(?:weeks?|wk|w|kw|cw|woche|semaine|semana|sem|s)"
_WEEK = re.compile(
    rf"(\d{{4}})\W*(?:{_WEEK_WORD}|年第?)\W*(\d\d?)(?:(?<=\d)周|(?<![年第]\d)(?<![年第]\d\d))"
    rf"|{_WEEK_WORD}\W*(\d\d?)\W+(\d{{4}})"
)
_RANGE = re.compile(r" (?:-|–|to|bis|au) |[~至–]|(?<=\d{4}-\d\d-\d\d)/")
_ENDING = re.compile(r"\bw/?e\b|\bend(?:ing|ed)?\b")
_STARTING = re.compile(r"\bw/?[cb]\b|\bweek\b")
_FILLER = re.compile(
    r"st|nd|rd|th|er|of|at|um|a|klo?|de|del|[mtwecbг]|week|end\w*|start\w*|commencing|beginning|[年月日号]+|"
    r"日?(?:星期|周)\w|(?:mo|tu|we|th|fr|sa|su|di|mi|do|so|lu|ma|me|je|ve|ju|vi|gi|wo|vr|za|zo)"
    r"(?:[a-z]?|\w*(?:day|tag|dag|di|es|woch|che|ado|ingo|ato|ica|rs?))"
)


class Stamp(NamedTuple):
    """A date's ordinal in each of `ORDERS`, or 0 where it cannot be read that way."""

    days: tuple[int, int, int]
    period: float = 0.0  # the days of the week or month that starts then
    timed: bool = False
    utc: bool = False


def stamp(cell: Any) -> Stamp | None:
    """A time counts for the day that is written, whatever its zone."""
    if isinstance(cell, str):
        return _written(cell) if len(cell) < 80 else None
    if isinstance(cell, dt.date):
        timed = isinstance(cell, dt.datetime) and cell.time() != dt.time()
        utc = timed and isinstance(cell, dt.datetime) and cell.tzname() == "UTC"
        return _sure(_ordinal(cell.year, cell.month, cell.day), timed=timed, utc=utc)
    return _counted(float(cell)) if isinstance(cell, Real) else None


def is_time(cell: Any) -> bool:
    """Whether this is a time of day with no date."""
    if isinstance(cell, dt.datetime):
        return cell.year < 1905  # Excel's first day
    if isinstance(cell, str):
        return _CLOCK.fullmatch(cell.strip().lower()) is not None
    return isinstance(cell, dt.time)


def lacks_year(cell: Any) -> bool:
    text = cell.strip() if isinstance(cell, str) else ""
    if not text or text.isdigit() or stamp(text):
        return False
    return any(map(stamp, (f"{text} 2024", f"2024年{text}")))


def month_named(word: str) -> int:
    """The month that this word names or shortens, or 0."""
    found = [n for n, names in enumerate(_MONTHS, 1) if any(x.startswith(word) for x in names)]
    return found[0] if len(found) == 1 and len(word) > 2 else 0


def _sure(day: int, period: float = 0.0, timed: bool = False, utc: bool = False) -> Stamp | None:
    return Stamp((day, day, day), period, timed, utc) if day else None


def _ordinal(year: int, month: int, day: int) -> int:
    try:
        return dt.date(year, month, day).toordinal() if _FIRST_YEAR <= year <= _LAST_YEAR else 0
    except (ValueError, OverflowError):
        return 0


def _counted(number: float) -> Stamp | None:
    """Excel's count of days, yyyymm, yyyymmdd with or without a time, or Unix time."""
    if 36_526 <= number < 73_051:  # the years 2000 to 2099
        return _sure(_EXCEL_ZERO + int(number), timed=not number.is_integer())
    if not (1e5 < number < 1e14 and number.is_integer()):
        return None
    digits = f"{number:.0f}"
    if len(digits) == 6:
        return _sure(_ordinal(int(digits[:4]), int(digits[4:]), 1), DAYS["month"])
    if len(digits) in (8, 12, 14):
        day = _ordinal(int(digits[:4]), int(digits[4:6]), int(digits[6:8]))
        return _sure(day, timed=len(digits) > 8)
    if len(digits) in (10, 13) and 1.2e9 < (seconds := int(digits[:10])) < 2e9:
        return _sure(_UNIX_ZERO + seconds // 86_400, timed=True, utc=True)
    return None


def _written(text: str) -> Stamp | None:
    text = unwrapped(text).removeprefix("'").lower()
    if not text.isascii():
        text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    if re.fullmatch(r"\d{5,}(?:[.,]\d+)?", text):
        return _counted(float(text.replace(",", ".")))
    text = re.sub(r"(?<=\d{4} )(\d\d?)\.(\d\d)(?:\.\d\d)?$", r"\1:\2", text)  # a Nordic 14.30
    clock = _CLOCK.search(text)
    if clock is None:
        return _without_time(text)
    found = _without_time(f"{text[: clock.start()]} {text[clock.end() :]}".strip())
    timed = bool(clock[1].strip("0:.,h"))
    utc = timed and clock[2] in ("z", "utc") and not clock[3]
    return found and Stamp(found.days, found.period, timed, utc)


@lru_cache(maxsize=4096)
def _without_time(text: str) -> Stamp | None:
    if week := _WEEK.fullmatch(text):
        year, number = (week[1], week[2]) if week[1] else (week[4], week[3])
        try:
            return _sure(dt.date.fromisocalendar(int(year), int(number), 1).toordinal(), 7.0)
        except ValueError:
            return None
    if len(ends := _RANGE.split(text)) == 2 and (spanned := _spanned(*ends)):
        return spanned
    found = _day_or_month(text)
    if found and not found.period and (_ENDING.search(text) or _STARTING.search(text)):
        # A bare "we" is as likely a Wednesday.
        back = 6 if _ENDING.search(text) else 0
        first, second, third = (day and day - back for day in found.days)
        return found if text.startswith("we ") else Stamp((first, second, third), 7.0)
    return found


def _spanned(start: str, end: str) -> Stamp | None:
    """A week or a month, given by its first and last day."""
    first, last = _day_or_month(start), _day_or_month(end)
    if first and last:
        for period, lengths in ((7.0, (5, 6)), (DAYS["month"], range(27, 31))):
            pairs = zip(first.days, last.days, strict=True)
            one, two, three = (a if b - a in lengths else 0 for a, b in pairs)
            if one or two or three:
                return Stamp((one, two, three), period)
    return None


def _day_or_month(text: str) -> Stamp | None:
    numbers, words = re.findall(r"\d+", text), re.findall(r"[^\W\d_]+", text)
    # The last one, since "mar" before a month is a Tuesday.
    month = [0, *filter(None, map(month_named, words))][-1] if len(numbers) < 3 else 0
    if not all(month_named(word) or _FILLER.fullmatch(word) for word in words):
        return None
    values, sizes = list(map(int, numbers)), list(map(len, numbers))
    if month:
        return _with_named_month(month, values, sizes)
    if sizes == [8]:
        return _counted(float(values[0]))
    if len(sizes) == 2 and 4 in sizes and not re.fullmatch(r"\d+[.,]\d|\d{4}[.,]\d+", text):
        month, year = sorted(values)
        return _sure(_ordinal(year, month, 1), DAYS["month"])
    if len(sizes) != 3:
        return None
    first, middle, last = values
    if sizes[0] == 4:
        return _sure(_ordinal(first, middle, last))
    short = sizes[2] == 2
    year = last + 2000 * short
    year_first = _ordinal(2000 + first, middle, last) if sizes[0] == 2 and sizes[2] < 3 else 0
    days = (_ordinal(year, middle, first), _ordinal(year, first, middle), year_first)
    return Stamp(days) if any(days) else None


def _with_named_month(month: int, values: list[int], sizes: list[int]) -> Stamp | None:
    if sizes == [4]:
        return _sure(_ordinal(values[0], month, 1), DAYS["month"])
    if len(sizes) != 2:
        return None
    day, year = reversed(values) if sizes[0] == 4 else values
    return _sure(_ordinal(year + 2000 * (sizes[1] == 2 and sizes[0] < 4), month, day))
