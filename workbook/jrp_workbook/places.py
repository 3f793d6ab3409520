"""Where Excel looks for the add-in's files."""

import os
import platform
from pathlib import Path
from typing import NamedTuple

from jrp_workbook.launcher import APPLESCRIPT

ADDIN_NAME = "jrp.xlam"
NO_EXCEL = (
    "The add-in needs Excel on Windows or a Mac. Here, use 'jrp template' and 'jrp solve': "
    "their workbooks open in any spreadsheet program."
)


class Places(NamedTuple):
    addin: Path  # in the folder that Excel opens at every start
    script: Path | None  # on a Mac, what lets Excel's sandbox start Python


def places() -> Places | None:
    """The current user's places, or ``None`` on a system without Excel."""
    if platform.system() == "Windows":
        roaming = os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming"
        return Places(Path(roaming, "Microsoft", "Excel", "XLSTART", ADDIN_NAME), None)
    if platform.system() == "Darwin":
        library = Path.home() / "Library"
        content = library / "Group Containers/UBF8T346G9.Office/User Content.localized"
        return Places(
            content / "Startup.localized" / "Excel" / ADDIN_NAME,
            library / "Application Scripts" / "com.microsoft.Excel" / APPLESCRIPT,
        )
    return None
