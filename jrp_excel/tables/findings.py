"""What reading has found so far, so that the user hears of every fault at once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from jrp_excel.errors import Fault, InputError


@dataclass
class Findings:
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    source: list[str] = field(default_factory=list)

    def error(self, *more: Fault) -> InputError:
        return InputError(dict.fromkeys([*self.faults, *more]))

    def stop_on_faults(self) -> None:
        if self.faults:
            raise self.error()


def quoted(text: object, most: int = 60) -> str:
    """A user's text as a message shows it: on one line, short, and harmless to a terminal."""
    shown = "".join(char if char.isprintable() else " " for char in str(text)[: most + 1])
    return f'"{shown}"' if len(shown) <= most else f'"{shown[: most - 3]}..."'


def listed(items: Sequence[object], most: int = 8) -> str:
    shown = ", ".join(map(str, items[:most]))
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def nearest(word: str, names: Iterable[str]) -> str:
    """A sentence that offers the most similar name, or nothing."""
    close = get_close_matches(word, list(names), n=1)
    return f" Did you mean {quoted(close[0])}?" if close else ""


def column_flag(name: str, header: str) -> str:
    """The flag that maps a header, ready to paste into a shell."""
    pair = f"{name}={' '.join(header.split())}"
    if all(char.isalnum() or char in "=_-.:/" for char in pair):
        return f"--column {pair}"
    expands = any(char in pair for char in '"`!') or "$" in pair.replace("$)", "")
    return f"--column '{pair}'" if expands else f'--column "{pair}"'
