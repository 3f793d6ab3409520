"""Read, solve, Result: the one path that Python, the commands, the buttons and formulas take."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from jrp_excel.model.problem import Problem
from jrp_excel.result import Result
from jrp_excel.runner import HERE, Runner
from jrp_excel.solvers.rules.given_plan import given_plan, judged
from jrp_excel.solvers.solve import solve_all
from jrp_excel.tables.cells.grid import Book, Request
from jrp_excel.tables.problem import read_problem


@dataclass(frozen=True)
class Source:
    """An input. ``accept`` sees the problem before any work, to show it or to refuse it."""

    book: Book
    request: Request = field(default_factory=Request)
    files: tuple[Path, ...] = ()  # which no output may replace
    accept: Callable[[Problem], None] | None = None

    def read(self) -> Problem:
        problem = read_problem(self.book, self.request)
        if self.accept:
            self.accept(problem)
        return problem


def solve(source: Source, runner: Runner = HERE) -> Result:
    problem = source.read()
    return Result(problem, solve_all(problem, runner), runner, source.files)


def cost(source: Source, cycle: float, multiples: Sequence[float]) -> Result:
    problem = source.read()
    return Result(problem, (judged(given_plan(problem, cycle, multiples)),), HERE, source.files)
