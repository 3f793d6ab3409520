"""A cure, worded for where the user is. Python is the place until a front end names another."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

Place = Literal["python", "terminal", "workbook", "formula"]
PLACE: ContextVar[Place] = ContextVar("place", default="python")


@contextmanager
def worded_for(place: Place) -> Iterator[None]:
    token = PLACE.set(place)
    try:
        yield
    finally:
        PLACE.reset(token)


def flag(name: str) -> str:
    """The command-line flag of a setting."""
    return "--" + name.replace("_", "-")


def setting_cure(name: str, value: str = "VALUE") -> str:
    """How to give a setting. It follows "add" or "give"."""
    if PLACE.get() == "formula" and name == "major_cost":
        return "the major_cost argument"
    return _worded(name, value, f"{name}={_literal(value)}")


def switch_cure(name: str) -> str:
    """How to turn a setting on."""
    return flag(name) if PLACE.get() == "terminal" else _worded(name, "yes", f"{name}=True")


def column_cure(name: str, header: str) -> str:
    """How to read a column from this header."""
    header = " ".join(header.split())
    return _worded("column", f"{name}={header}", f"columns={{{name!r}: {header!r}}}")


def value_cure(name: str, value: str) -> str:
    """How to give every product this value."""
    return _worded("set", f"{name}={value}", f"values={{{name!r}: {_literal(value)}}}")


def force_cure() -> str:
    """The end of a sentence on a file that is in the way. Excel's buttons never replace one."""
    how = {"terminal": "--force", "python": "force=True"}.get(PLACE.get())
    return f", or replace it with {how}" if how else ""


def _worded(name: str, value: str, keyword: str) -> str:
    row = f"[{name} | {value}]"
    return {
        "python": keyword,
        "terminal": f"{flag(name)} {_for_a_shell(value)}",
        "workbook": f"the Settings row {row}",
        "formula": f"the row {row} in the settings argument",
    }[PLACE.get()]


def _literal(value: str) -> str:
    return value if value.replace(".", "").isdigit() or value.isupper() else repr(value)


def _for_a_shell(text: str) -> str:
    if all(char.isalnum() or char in "=_-.:/," for char in text):
        return text
    expands = any(char in text for char in '"`!') or "$" in text.replace("$)", "")
    return f"'{text}'" if expands else f'"{text}"'
