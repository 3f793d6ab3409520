"""Corrections as a small CSV file, which Excel opens too."""

import csv
import io
from collections.abc import Collection, Iterable
from functools import partial
from pathlib import Path

from jrp_excel.hosts.writers.order_csv import ENCODING
from jrp_excel.hosts.writers.output import Output, check_output
from jrp_excel.tables.corrections import HEADER


def write_corrections(
    rows: Iterable[tuple[str, str]],
    path: Path,
    *,
    force: bool,
    inputs: Collection[Path],
    source: Path | None,
) -> None:
    """Only the ``source``, whose rows are among these, is replaced without ``force``."""

    def objection(target: Path) -> str | None:
        same = source is not None and source.exists() and target.samefile(source)
        return None if same else "already exists, and was not read as the corrections"

    text = io.StringIO(newline="")
    csv.writer(text).writerows([HEADER, *((name, _as_text(value)) for name, value in rows)])
    check = partial(check_output, suffix=".csv", force=force, inputs=inputs, objection=objection)
    check(path)
    Output(path, check).write(text.getvalue().encode(ENCODING, "replace"))


def _as_text(value: str) -> str:
    """Excel would make "3:40" a time and "=x" a formula. It shows ="3:40" as the text."""
    risky = value.startswith(("=", "+", "-", "@")) or (value[:1].isdigit() and ":" in value)
    return f'="{value}"' if risky and '"' not in value else " " * risky + value


def is_corrections(path: Path) -> bool:
    with path.open(encoding=ENCODING, errors="replace") as file:
        return file.readline(100).rstrip() in (",".join(HEADER), ";".join(HEADER))
