"""Leave out the rows that cannot be read, where the user asks for it."""

from collections.abc import Callable
from dataclasses import replace

from jrp_excel.cures import switch_cure
from jrp_excel.errors import Fault, InputError
from jrp_excel.model.problem import Problem
from jrp_excel.tables.findings import Findings
from jrp_excel.words import count

_AS_WARNINGS = 20  # front ends show only so many warnings, but all of what was read


def without_bad_rows(
    read: Callable[[Findings], Problem], findings: Findings, wanted: bool
) -> Problem:
    """Read with these findings. If it is ``wanted``, read again without the rows at fault."""
    start = findings.copy()
    bad: dict[int, Fault] = {}
    while True:
        try:
            return _listing(read(findings), bad, findings)
        except InputError as error:
            more = {row: fault for fault in reversed(error.faults) for row in fault.rows}
            rows = more.keys() | bad.keys()
            if rows == bad.keys() or len(rows) >= findings.rows:
                raise
            if not wanted:
                advice = (
                    f"To leave out {count(len(rows), 'such row')} and plan the other "
                    f"{findings.rows - len(rows):,}, add {switch_cure('skip_bad_rows')}"
                )
                raise InputError(error.faults, advice) from None
            bad = more | bad
            findings.restart(start, frozenset(bad))


def _listing(problem: Problem, bad: dict[int, Fault], findings: Findings) -> Problem:
    if not bad:
        return problem
    lines = tuple(f"Left out {findings.row_names[row]}. {bad[row]}" for row in sorted(bad))
    if len(lines) <= _AS_WARNINGS:
        return replace(problem, warnings=lines + problem.warnings)
    names = ", ".join(findings.row_names[row] for row in sorted(bad))
    warning = f"Left out {count(len(bad), 'row')} that could not be read: {names}."
    return replace(problem, source=problem.source + lines, warnings=(warning, *problem.warnings))
