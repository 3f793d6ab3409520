"""Tables and paragraphs as plain text."""

from collections.abc import Iterable, Sequence

from jrp_excel.words import printable, width

MAX_ROWS = 25
_NAME_WIDTH = 40


def in_columns(
    header: Sequence[str], rows: Sequence[Sequence[str]], size: int, noun: str, noted: bool = False
) -> list[str]:
    """The first rows of ``size``: a name, figures and, if ``noted``, words at the end."""
    cells = [[printable(name, _NAME_WIDTH), *rest] for name, *rest in (header, *rows)]
    notes = [row.pop() if noted else "" for row in cells]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]
    lines = []
    for (name, *rest), note in zip(cells, notes, strict=True):
        figures = [text.rjust(room + 2) for text, room in zip(rest, widths[1:], strict=True)]
        lines.append(
            f"  {name}{' ' * (widths[0] - width(name))}{''.join(figures)}  {note}".rstrip()
        )
    if size > len(rows):
        lines.append(f"  ... and {size - len(rows):,} more {noun}.")
    return lines


def in_paragraphs(parts: Iterable[Sequence[str]]) -> str:
    return "\n\n".join("\n".join(map(printable, part)) for part in parts if part)
