"""Calls on Excel's objects, written down first and then carried out together.

The add-in's JrpScript.bas takes a whole script in one call. Where that is not to be had, as in a
worksheet function or with an older add-in, each step is a call of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import pythoncom
import pywintypes
import xlwings as xw

# Excel reads formats, formulas and lists in the caller's language. This is what VBA states.
_ENGLISH = 1033
_USE = pythoncom.DISPATCH_METHOD | pythoncom.DISPATCH_PROPERTYGET
_PUT = pythoncom.DISPATCH_PROPERTYPUT
_MOST_ARGUMENTS = 5
# Asking for a member's number is a call too. The way to an object settles its type.
_MEMBER_IDS: dict[tuple[str, ...], Any] = {}


class Ref(NamedTuple):
    """What a step will give: an object to take further steps on, or a value to pass to one."""

    script: Script
    number: int
    way: tuple[str, ...] = ()  # the members that lead here from the workbook

    def get(self, member: str, *arguments: Any) -> Ref:
        """Read a property, or call a method."""
        return self.script.add(_USE, self, member, arguments)

    def set(self, **properties: Any) -> None:
        for member, value in properties.items():
            self.script.add(_PUT, self, member, [value])


class _Step(NamedTuple):
    part: int
    kind: int
    owner: Ref
    member: str
    arguments: Sequence[Any]

    def row(self) -> tuple[Any, ...]:
        """For VBA. A letter for each argument says if it is a value, or a step's result."""
        sources = "".join("r" if isinstance(one, Ref) else "v" for one in self.arguments)
        given = [one.number if isinstance(one, Ref) else one for one in self.arguments]
        padding = [0] * (_MOST_ARGUMENTS - len(given))
        return self.part, self.kind, self.owner.number, self.member, sources, *given, *padding


class Script:
    """Steps in parts. When Excel refuses a step, the rest of its part is left out."""

    def __init__(self, workbook: Any, perform: Callable[[list[Any]], Any] | None) -> None:
        self._workbook, self._perform = workbook, perform
        self._steps: list[_Step] = []
        self._parts = ["Excel refused a call."]
        self._answers: Sequence[Any] = ()
        self.book = Ref(self, 0)

    def part(self, refusal: str = "") -> None:
        """Start a part, with what to say if Excel refuses it."""
        self._parts.append(refusal)

    def sheet(self, name: str) -> Ref:
        return self.book.get("Worksheets").get("Item", name)

    def add(self, kind: int, owner: Ref, member: str, arguments: Sequence[Any]) -> Ref:
        self._steps.append(_Step(len(self._parts) - 1, kind, owner, member, arguments))
        return Ref(self, len(self._steps), (*owner.way, member))

    def run(self) -> list[str]:
        """Carry out the steps, and say what Excel refused."""
        if not self._steps:
            return []
        refused, self._answers = self._in_the_addin() or self._one_by_one()
        return [self._parts[part] for part in refused if self._parts[part]]

    def run_whole(self) -> None:
        """Carry out the steps, which must not be refused."""
        if refused := self.run():
            raise xw.XlwingsError(refused[0])

    def answer(self, ref: Ref) -> Any:
        return self._answers[ref.number]

    def _in_the_addin(self) -> tuple[list[int], Sequence[Any]] | None:
        if self._perform:
            with suppress(pywintypes.com_error):  # it traps its own errors, so it did not start
                if done := self._perform([step.row() for step in self._steps]):
                    return [*map(int, done[0].split())], done[1]
        return None

    def _one_by_one(self) -> tuple[list[int], Sequence[Any]]:
        refused: list[int] = []
        results = [self._workbook._oleobj_]
        for step in self._steps:
            results.append(None)
            if step.part not in refused[-1:]:
                given = [results[a.number] if isinstance(a, Ref) else a for a in step.arguments]
                try:
                    results[-1] = _invoke(results[step.owner.number], step, given)
                except pywintypes.com_error:
                    refused.append(step.part)
        return refused, results


def _invoke(owner: Any, step: _Step, given: Sequence[Any]) -> Any:
    way = (*step.owner.way, step.member)
    if way not in _MEMBER_IDS:
        _MEMBER_IDS[way] = owner.GetIDsOfNames(0, step.member)
    return owner.Invoke(_MEMBER_IDS[way], _ENGLISH, step.kind, step.kind == _USE, *given)
