"""Slow work on each supplier, with word of how far it has come."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from jrp_excel.runner import Runner

Answer = TypeVar("Answer")
Heard = Callable[[int, int], None]  # steps done, of so many


def unheard(done: int, total: int) -> None:
    """For work that nobody watches."""


def for_each(
    stage: str, work: Callable[..., Answer], items: Sequence[object], runner: Runner
) -> tuple[Answer, ...]:
    """Progress counts items, or the steps that ``work`` tells of if there is only one."""
    if len(items) == 1 and runner.progress:
        return (work(items[0], heard=partial(runner.progress, stage)),)
    return tuple(runner.map(stage, work, items))
