"""Which suppliers share one search, and sharing those groups out."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import TypeVar

from jrp_excel.model.problem import Supplier
from jrp_excel.runner import Runner

Item = TypeVar("Item")
Answer = TypeVar("Answer")

# A group of this many products hides Python's overhead, and takes a few MB.
GROUP_SIZE = 4_000


def in_groups(
    work: Callable[[list[Item]], Sequence[Answer]],
    items: Sequence[Item],
    suppliers: Sequence[Supplier],
    runner: Runner,
    stage: str = "",
    *,
    apart: bool = False,
) -> list[Answer]:
    """An answer for each item, from ``work`` on those whose ``suppliers`` can share a `Group`.

    The groups do not depend on the runner, and so neither do the answers.
    """
    groups = [[i] for i in range(len(items))] if apart else _groups(suppliers)
    tasks = ([items[i] for i in group] for group in groups)
    done = replace(runner, progress=None).stream(stage, work, tasks, len(groups))
    answers: dict[int, Answer] = {}
    if runner.progress and items:
        runner.progress(stage, 0, len(items))
    for group, own in zip(groups, done, strict=True):
        answers.update(zip(group, own, strict=True))
        if runner.progress:
            runner.progress(stage, len(answers), len(items))
    return [answers[i] for i in range(len(items))]


def _groups(suppliers: Sequence[Supplier]) -> list[list[int]]:
    groups: list[list[int]] = []
    filling: dict[Hashable, tuple[list[int], int]] = {}  # a group's members, and its room
    for position, supplier in enumerate(suppliers):
        key, size = _shared(supplier) or position, len(supplier.products)
        members, room = filling.get(key, ([], 0))
        if size > room:
            members, room = [], GROUP_SIZE
            groups.append(members)
        members.append(position)
        filling[key] = members, room - size
    return groups


def _shared(supplier: Supplier) -> Hashable | None:
    """What a group has in common; None for a supplier with a clock or a long search of its own."""
    s = supplier.settings
    if s.time_limit is not None or s.capacity or s.min_order_value or s.method in ("de", "paper"):
        return None
    units = s.time_unit, supplier.products.onset
    return *units, s.max_multiple, s.powers_of_two, s.cycle_step_days, s.allow_empty_orders
