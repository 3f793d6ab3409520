"""Results go to stdout; warnings and progress to stderr."""

import errno
import json
import os
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TextIO

from jrp_excel.errors import InputError
from jrp_excel.words import first, printable

_PATIENCE = 0.7
_MOST_LINES = 40
_ITEMS_AT_ONCE = 50
_READER_GONE = (errno.EPIPE, errno.EINVAL)  # Windows gives the second


def show(text: str, stream: TextIO | None = None, end: str = "\n") -> None:
    """Print. If the reader has gone, as ``head`` does, the report must still be written.

    Raises
    ------
    InputError
        If results are lost in any other way, as on a full disk.
    """
    stream = stream or sys.stdout
    try:
        print(text, file=stream, end=end, flush=True)
    except OSError as error:
        _silence(stream)
        if stream is not sys.stderr and error.errno not in _READER_GONE:
            raise InputError(
                f"Cannot print the results: {error.strerror or error}. "
                "Mend that, or send them elsewhere."
            ) from None


def _silence(stream: TextIO) -> None:
    """Or what is left in its buffer would fail again as Python exits."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), stream.fileno())


def tell(lines: Iterable[str], prefix: str = "", capped: bool = False) -> None:
    """Print to stderr, with control characters made harmless."""
    for line in first(list(lines), _MOST_LINES) if capped else lines:
        show(printable(prefix + line), sys.stderr)


def print_json(content: dict[str, Any]) -> None:
    """One line, as `json.dumps` gives it. A long list goes out in parts, to save memory."""
    encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode
    show("{", end="")
    for number, (key, value) in enumerate(content.items()):
        show(f"{', ' * (number > 0)}{encode(key)}: ", end="")
        if not isinstance(value, list) or len(value) <= _ITEMS_AT_ONCE:
            show(encode(value), end="")
            continue
        for start in range(0, len(value), _ITEMS_AT_ONCE):
            part = encode(value[start : start + _ITEMS_AT_ONCE])[1:-1]
            show((", " if start else "[") + part, end="")
        show("]", end="")
    show("}")


class ProgressBar:
    """A bar for each stage that proves long; where stderr is no terminal, few and plain updates."""

    def __init__(self) -> None:
        self._bar: Any = None
        self._since = time.monotonic()

    def __call__(self, stage: str, done: int, total: int) -> None:
        try:
            self._update(stage, done, total)
        except OSError:  # nobody is watching, which is no reason to stop
            _silence(sys.stderr)

    def _update(self, stage: str, done: int, total: int) -> None:
        if done == 0:
            self.close()
            self._since = time.monotonic()
        on_screen = sys.stderr.isatty()
        patience = _PATIENCE if on_screen else 5 * _PATIENCE
        if self._bar is None and done < total and time.monotonic() - self._since > patience:
            from tqdm import tqdm

            interval = 0.1 if on_screen else 10
            self._bar = tqdm(
                desc=stage, total=total, initial=done, leave=False, mininterval=interval
            )
        if self._bar is not None:
            self._bar.update(done - self._bar.n)
        if done == total:
            self.close()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None
