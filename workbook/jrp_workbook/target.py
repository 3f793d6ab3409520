"""The Python that an add-in is built to start."""

from __future__ import annotations

import ctypes
import os
import sys
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from jrp_excel import __version__


@dataclass(frozen=True)
class Target:
    """What is fixed in an add-in when it is built."""

    interpreter: str
    jrp_version: str
    xlwings_version: str
    dll_folder: str
    conda_base: str = ""
    conda_env: str = ""

    @classmethod
    def here(cls) -> Target:
        """The running interpreter. Its path is not resolved, which would leave a venv."""
        xlwings = metadata.distribution("xlwings")
        dlls = [file for file in xlwings.files or () if file.suffix == ".dll"]
        beside = str(xlwings.locate_file(dlls[0])) if dlls else sys.executable
        base = _conda_base(Path(sys.prefix))
        return cls(
            interpreter=_ansi(sys.executable),
            jrp_version=__version__,
            xlwings_version=xlwings.version,
            dll_folder=_ansi(os.path.normpath(Path(beside).parent)),
            conda_base=_ansi(str(base)) if base else "",
            conda_env=_ansi(sys.prefix) if base else "",
        )


def xlwings_file(name: str) -> Path:
    """A file of the installed xlwings. Importing it would act on any running Excel at exit."""
    return Path(str(metadata.distribution("xlwings").locate_file(f"xlwings/{name}")))


def fits_code_page(path: str) -> bool:
    """Whether Windows' ANSI calls, which xlwings starts Python with, can spell this path."""
    try:
        path.encode("mbcs")
    except UnicodeEncodeError:
        return False
    except LookupError:  # not Windows
        return True
    return True


def _ansi(path: str) -> str:
    """The path, in its short form if the code page cannot spell it."""
    if not fits_code_page(path) and sys.platform == "win32":
        short = ctypes.create_unicode_buffer(32_768)
        if ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short)):
            return short.value
    return path


def _conda_base(prefix: Path) -> Path | None:
    """The conda that must activate this environment on Windows, or NumPy misses its DLLs."""
    if not (prefix / "conda-meta").is_dir():
        return None
    places = [prefix, prefix.parent.parent]
    if program := os.environ.get("CONDA_EXE"):
        places.append(Path(program).parent.parent)
    return next((base for base in places if (base / "condabin" / "conda.bat").is_file()), None)
