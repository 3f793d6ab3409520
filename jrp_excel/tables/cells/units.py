"""Units named in a header or beside a number, and their conversion to a field's own."""

from __future__ import annotations

import math
import re
import unicodedata
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Any

from jrp_excel.cures import setting_cure
from jrp_excel.model.fields import DAYS, Field


class UnreadableError(ValueError):
    """A value or unit cannot be used. The text says why, to follow the name of the thing."""


@dataclass(frozen=True)
class Unit:
    """What some words say about a number. Times are in days."""

    period: float = 0.0  # "per week", "weekly"
    span: float = 0.0  # "weeks", "30 days"
    counted: bool = False  # the span came with a number
    average: bool = False
    percent: bool = False
    scale: float = 0.0
    currency: str = ""
    quantity: str = ""
    per_quantity: str = ""
    unclear: str = ""  # a unit that has no safe conversion
    unknown: str = ""  # words that are no unit

    def over(self, other: Unit) -> Unit:
        """This unit, completed by the other where it is silent."""
        if self.period or self.span:
            other = replace(other, period=0.0, span=0.0, counted=False)
        names = (item.name for item in fields(self))
        return Unit(**{name: getattr(self, name) or getattr(other, name) for name in names})


NO_UNIT = Unit()


def _table(meanings: dict[Any, str]) -> dict[str, Any]:
    return {word: meaning for meaning, words in meanings.items() for word in words.split()}


_TIMES = _table(
    {
        1 / 24: "hour hours hr hrs h 小时",
        1.0: "day days d 天 日 tag tage jour jours día días dia dias",
        7.0: "week weeks wk wks w 周 星期 woche wochen semaine semaines semana semanas",
        14.0: "fortnight fortnights",
        DAYS["month"]: "month months mo mos mth mths 月 个月 monat monate mois mes meses",
        365 / 4: "quarter quarters qtr 季 季度",
        365.0: "year years yr yrs y annum 年 年度 jahr jahre année año años",
    }
)
_PERIODS = _table(
    {
        1 / 24: "hourly",
        1.0: "daily",
        7.0: "weekly",
        14.0: "fortnightly",
        DAYS["month"]: "monthly",
        365 / 4: "quarterly",
        365.0: "yearly annual annually annualised annualized pa",
    }
)
_SCALES = _table(
    {
        0.01: "cent cents pence ¢",
        1e3: "000 000s k thousand thousands 千",
        1e4: "万",
        1e6: "million millions mn mio 百万",
    }
)
_CURRENCIES = _table(
    {
        "$": "$ usd cad aud nzd sgd hkd mxn dollar dollars 美元",
        "€": "€ eur euro euros 欧元",
        "£": "£ gbp",
        "¥": "¥ cny rmb jpy yuan yen 元 円 人民币",
        "₹": "₹ inr rs",
        "kr": "kr sek nok dkk",
        "zł": "zł pln",
        **{sign: sign for sign in ("chf", "brl", "zar", "czk", "kč", "₩", "₽", "₺", "₫", "฿", "₱")},
    }
)
PACKS = _table(
    {
        "cases": "case cases cs box boxes carton cartons ctn crate crates 箱",
        "pallets": "pallet pallets 托盘",
        "dozens": "dozen dozens doz",
    }
)
_QUANTITIES = PACKS | _table(
    {
        "units": "unit units item items each ea 单位",
        "pieces": "piece pieces pc pcs 件 个",
        "kg": "kg kgs kilo kilos kilogram kilograms 千克 公斤",
        "g": "g gram grams 克",
        "tonnes": "t ton tons tonne tonnes 吨",
        "lb": "lb lbs",
        "oz": "oz",
        "斤": "斤",
        "litres": "l litre litres liter liters 升",
        "ml": "ml",
        "gallons": "gal gallon gallons",
    }
)
_WORDS = _table(
    {
        "per": "per / 每 pro par por",
        "percent": "% percent percentage pct 百分比",
        "average": "average avg mean 平均 均",
        "unclear": "working business trading workday workdays weekday weekdays 工作日 biweekly bi "
        "bimonthly semi half minute minutes seconds ‰ bps",
        "filler": "in of a the x us order line delivery money currency qty quantity rate share "
        "fraction estimated est expected forecast net optional required calendar after by "
        "excl incl ex vat 次 量",
    }
)
_CHINESE = sorted(
    (
        word
        for table in (_TIMES, _SCALES, _CURRENCIES, _QUANTITIES, _WORDS)
        for word in table
        if word >= "一"
    ),
    key=len,
    reverse=True,
)
_TOKEN = re.compile(
    rf"{'|'.join(_CHINESE)}|[一-鿿]|000s|\d+(?:,000)*|[^\W\d_一-鿿]+|[%‰/$¢-¥฿₠-₿]", re.IGNORECASE
)


def tokens(text: str) -> list[str]:
    """Split into words, numbers and signs, whatever the spacing. The case is kept."""
    text = unicodedata.normalize("NFKC", text)
    text = re.sub(r"(?i)\bp\. ?a\b\.?|/ ?a\b", " annual ", text)
    return _TOKEN.findall(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    words = [word.lower() for word in tokens(text)]
    found: dict[str, Any] = {}
    unknown: list[str] = []
    per, count = False, 0.0

    def note(key: str, value: Any) -> None:
        if found.setdefault(key, value) != value:
            found["unclear"] = text.strip()

    for word, following in zip(words, [*words[1:], ""], strict=False):
        role = _WORDS.get(word)
        if role == "per" or (word == "a" and following in _TIMES):
            per = True
            continue
        if word in _TIMES:
            # 6月 is June, where 6个月 is six months.
            days = _TIMES[word] * (count if count and word != "月" else 1)
            if per or (following in ("均", "平均") and not count):
                note("period", days)
            else:
                found["spans"] = {*found.get("spans", ()), days}
                found |= {"span": days, "counted": bool(count)}
        elif word in _PERIODS:
            note("period", _PERIODS[word])
        elif word in _SCALES:
            note("scale", 1 / _SCALES[word] if per else _SCALES[word])
        elif word[0].isdigit():
            number = float(word.replace(",", ""))
            if following in _TIMES:
                count = number if number < 1900 else 0.0  # else it names a year
                continue
            if number in (10, 100, 1e3, 1e4, 1e6) and (per or number >= 1e3):
                note("scale", 1 / number if per else number)
                continue
            if per and following in _QUANTITIES:
                found["unclear"] = text.strip()
            unknown.append(word)
        elif word in _CURRENCIES:
            note("currency", _CURRENCIES[word])
        elif word in _QUANTITIES:
            key = "per_quantity" if per else "quantity"
            if found.get(key, "units") == "units":
                found[key] = _QUANTITIES[word]
        elif role == "percent" or role == "average":
            found[role] = True
        elif role == "unclear":
            found[role] = text.strip()
        elif role is None:
            unknown.append(word)
        per, count = False, 0.0
    if len(found.pop("spans", ())) > 1 and "period" not in found:
        found["unclear"] = text.strip()
    return Unit(**found, unknown=" ".join(unknown))


def is_whole(text: str) -> bool:
    """Whether goods counted in this come only whole: it is no weight or volume."""
    return bool(text) and parse_unit(text).quantity in ("", "units", "pieces", *PACKS.values())


def factor(spec: Field, unit: Unit, time_unit: str) -> float:
    """What a number in this unit is multiplied by to be in the field's own."""
    if unit.unclear:
        raise UnreadableError(f"has a unit that is not clear: give it in {spec.unit_in(time_unit)}")
    if unit.percent and not spec.share:
        cure = f"head the column {spec.if_percent}" if spec.if_percent else "give a plain number"
        raise UnreadableError(f"is a percentage, but {spec.name} is not a share: {cure}")
    if unit.currency and "money" not in spec.unit and not spec.any_unit:
        raise UnreadableError(
            f"is money, but {spec.name} is not: give {spec.unit_in(time_unit) or 'a plain number'}"
        )
    scale = (unit.scale or 1.0) / (100 if unit.percent else 1)
    period = unit.period or unit.span
    if not period or not spec.clock:
        return scale
    if spec.clock == "rate":
        return scale * DAYS[time_unit] / period
    if spec.clock == "root":  # the variances of days add up
        return scale * math.sqrt(DAYS[time_unit] / period)
    if spec.clock == "yearly":
        return scale * DAYS["year"] / period
    if spec.clock == "fixed":
        if period != DAYS[time_unit]:
            raise UnreadableError(
                f"is not per {time_unit}, and {spec.name} is not converted: "
                f"give its unit as {setting_cure('time_unit', 'UNIT')}"
            )
        return scale
    if not unit.span or unit.counted:
        raise UnreadableError(f"is not a length of time, as {spec.name} must be")
    return scale * unit.span / (1 if spec.clock == "days" else DAYS[time_unit])
