"""Slow work on each supplier, with word of how far it has come."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from jrp_excel.model.problem import Supplier
from jrp_excel.runner import Runner

Answer = TypeVar("Answer")
Heard = Callable[[int, int], None]  # steps done, of so many


def unheard(done: int, total: int) -> None:
    """For work that nobody watches."""


def for_each(
    stage: str, work: Callable[..., Answer], suppliers: Sequence[Supplier], runner: Runner
) -> tuple[Answer, ...]:
    """Progress counts suppliers, or the steps that ``work`` tells of if there is only one."""
    if len(suppliers) == 1 and runner.progress:
        return (work(suppliers[0], heard=partial(runner.progress, stage)),)
    return tuple(runner.map(stage, work, suppliers))
