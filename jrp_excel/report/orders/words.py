"""The sentences about orders, delivery days and replays that the sheets and the terminal share."""

import datetime as dt
from collections.abc import Callable, Sequence

import numpy as np

from jrp_excel.model.fields import WEEKDAYS
from jrp_excel.model.products import Mask
from jrp_excel.ordering.order import Order
from jrp_excel.ordering.schedule import Days
from jrp_excel.words import count, joined, money, number

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def day(date: dt.date) -> str:
    return f"{WEEKDAYS[date.weekday()]} {date.day} {_MONTHS[date.month - 1]}"


def on_days(days: Days) -> str:
    if len(days.weekdays) == 7 and days.every_weeks == 1:
        return "every day"
    weeks = f", every {days.every_weeks} weeks" if days.every_weeks > 1 else ""
    return f"on {joined([WEEKDAYS[n] for n in days.weekdays])}{weeks}"


def headline(orders: Sequence[Order]) -> str:
    if len(orders) == 1:
        return orders[0].supplier.about(verdict(orders[0]))
    sent = [order for order in orders if order.verdict == "send"]
    if not sent:
        return "Nothing to order today."
    return f"{count(len(sent), 'order')} to send today{_worth(sum(each.value for each in sent))}."


def _worth(value: float) -> str:
    return f", worth {money(value)}" if value else ""


def verdict(order: Order) -> str:
    delivered = day(order.delivered)
    if order.verdict == "send":
        lines = count(int(np.count_nonzero(order.quantity)), "product")
        return f"Order {lines} today{_worth(order.value)}, for delivery on {delivered}."
    if order.verdict == "not today":
        return (
            f"Nothing to order today. The next order is on {day(order.ordered)}, for {delivered}."
        )
    if order.verdict == "enough":
        return f"Nothing to order today: no product is worth a line on {delivered}."
    if order.verdict == "no legal order":
        return f"No order for {delivered} fits the supplier's limits."
    return f"Nothing to order today: a delivery on {delivered} is not worth its cost."


def reasons(order: Order) -> list[str]:
    """What lies behind the verdict."""
    supplier, limits, said = order.supplier, order.limits, []
    if order.verdict == "not worth it":
        wanted = float(np.nansum(order.wanted * order.of("unit_price")))
        if wanted < limits.minimum:
            said.append(
                f"Goods for {money(wanted)} are needed, and the minimum is {money(limits.minimum)}."
            )
        saves = f"save {money(order.saving)}" if order.saving > 0 else "save nothing"
        cost = f", and a delivery costs {money(supplier.major_cost)}" if supplier.major_cost else ""
        said.append(f"Against waiting for the next, it would {saves}{cost}.")
    if order.verdict == "no legal order":
        rules = [f"the minimum order value of {money(limits.minimum)}"] if limits.minimum else []
        if limits.capacity < np.inf:
            rules.append(f"the room for {number(limits.capacity)} on the delivery")
        said.append(f"The cases and the limits on each line cannot meet {joined(rules)}. Ease one.")
    if order.rhythm.chosen:
        why = (
            "More deliveries do not pay"
            if supplier.settings.delivery_days
            else "No delivery days are given"
        )
        said.append(f"{why}, so this counts on later ones {on_days(order.rhythm.days)}.")
    if order.verdict == "send" and (supplier.settings.min_order_value or 0) > order.value:
        said.append("These lines share their delivery, and its minimum value, with another order.")
    return said


def remarks(order: Order) -> list[str]:
    """A few words for each product, where its line is odd."""
    quantity, wanted, sent = order.quantity, order.wanted, order.verdict == "send"
    today, step = order.supplier.settings.today.toordinal(), np.nan_to_num(order.of("step"))
    change = order.of("forecast_change") * (order.of("change_until") >= today)
    change *= order.of("change_from") < order.following.toordinal()
    daily = np.where(order.daily > 0, order.daily, np.nan)
    lasts, gap = quantity / daily, (order.following - order.delivered).days
    counted = order.supplier.stock is not None
    large = lasts > 2 * gap + 2
    smallest = large & (quantity < order.of("min_order") + step) & (quantity > step)
    said: list[tuple[Mask, Callable[[int], str]]] = [
        (
            order.spoiling > np.maximum(0.2 * (order.on_hand + order.on_order), 0.5),
            lambda i: f"about {number(_round(order.spoiling[i]))} may spoil",
        ),
        (counted & (order.short_first > 0.25 * daily), lambda _: "runs out before the delivery"),
        (sent & (quantity < wanted), lambda i: f"cut from {number(wanted[i])} to fit the limits"),
        (
            sent & (quantity > wanted),
            lambda i: f"raised from {number(wanted[i])} to fit the limits",
        ),
        (
            (quantity > 0) & (quantity + step >= order.of("max_order") + 1e-9 * (step > 0)),
            lambda _: "the most allowed",
        ),
        (smallest, lambda _: "the least allowed"),
        (large & ~smallest, lambda i: f"{lasts[i]:.0f} days of sales"),
        (~order.orderable, lambda _: "no whole case fits its min and max order"),
        (
            order.orderable & ~order.stocked & (quantity == 0) & (daily > 0),
            lambda _: "sells too slowly to pay",
        ),
        (change != 0, lambda i: f"forecast changed by {change[i]:+.0%}"),
        (
            ~order.learned & order.learned.any() & (daily > 0),
            lambda _: "no sales yet: from its demand",
        ),
        (np.isnan(daily), lambda _: "no demand expected"),
    ]
    words: list[list[str]] = [[] for _ in quantity]
    for rows, say in said:
        for i in np.flatnonzero(rows).tolist():
            words[i].append(say(i))
    return [(text := "; ".join(each))[:1].upper() + text[1:] for each in words]


def _round(quantity: float) -> float:
    return round(quantity) if quantity >= 1 else round(quantity, 1)
