"""Write a file without losing anything: check first, then replace in one step."""

import os
import shutil
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from jrp_excel.cures import force_cure
from jrp_excel.errors import InputError


def check_output(
    path: Path,
    suffix: str,
    *,
    force: bool,
    inputs: Iterable[Path],
    objection: Callable[[Path], str | None],
) -> None:
    """Refuse a path that cannot or must not be written.

    ``objection`` says why an existing file should stay. Only that is overruled by ``force``.
    """
    if path.suffix.lower() != suffix:
        raise InputError(f"Cannot write {path}: the name must end in {suffix}.")
    with _explained(path):
        target = _target(path)
        if not target.parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {target.parent}.")
        if target.exists():
            _check_existing(path, target, inputs)
            if not force and (why := objection(target)):
                raise InputError(f"{path} {why}. Choose another name{force_cure()}.")
        probe = _temporary(target)
        try:
            probe.touch(exist_ok=False)
        finally:
            probe.unlink(missing_ok=True)


def _check_existing(path: Path, target: Path, inputs: Iterable[Path]) -> None:
    if not target.is_file():
        raise InputError(f"Cannot write {path}: it is a folder or a device. Choose another name.")
    if any(Path(source).exists() and target.samefile(source) for source in inputs):
        raise InputError(f"{path} is an input, which is never written to. Choose another name.")
    # Excel and LibreOffice leave these beside an open file. Only Windows enforces the lock.
    for name in (f"~${target.name}", f".~lock.{target.name}#"):
        if os.path.lexists(target.with_name(name)):
            raise InputError(
                f"{path} is open in another program. Close it, or choose another name. "
                f"If it is closed, delete the leftover hidden file {name} beside it."
            )
    if not target.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
        raise InputError(f"Cannot write {path}: it is read-only. Choose another name.")
    target.open("r+b").close()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a temporary path to write, which takes the place of ``path`` if the block ends well.

    Raises
    ------
    InputError
        If the system refuses, as on a full disk. What was at ``path`` is then as it was.
    """
    target = _target(path)
    temporary = _temporary(target)
    try:
        with _explained(path):
            yield temporary
            with temporary.open("r+b") as file:
                os.fsync(file.fileno())
            with suppress(OSError):  # a new file, or a drive without permissions
                shutil.copymode(target, temporary)
            temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _target(path: Path) -> Path:
    """The file behind any links, so that a link is written through and not replaced."""
    return Path(os.path.realpath(path))


def _temporary(target: Path) -> Path:
    return target.with_name(f".jrp-{os.urandom(6).hex()}.tmp")


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError as error:
        raise InputError(
            f"Cannot write {path}: it is open in another program, or you may not write there. "
            "Close it, or choose another place."
        ) from error
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. "
            "Nothing was replaced; mend that, or choose another place."
        ) from error
