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
MAC_REFUSAL = "macOS does not let this terminal into Excel's folders."
MAC_CURE = (
    "Allow it to access data from other apps when macOS asks. If macOS no longer asks, add the "
    "terminal in System Settings > Privacy & Security > Full Disk Access, and open it again."
)
STORE_REFUSAL = (
    "This Python is from the Microsoft Store, so Windows diverts the add-in to a private folder, "
    "where Excel does not look."
)
STORE_CURE = (
    "Install jrp-excel in a Python from python.org. Or run 'jrp uninstall' and 'jrp addin', and "
    "move jrp.xlam to %APPDATA%\\Microsoft\\Excel\\XLSTART with File Explorer."
)


class Places(NamedTuple):
    addin: Path  # in the folder that Excel opens at every start
    script: Path | None  # on a Mac, what lets Excel's sandbox start Python

    def is_barred(self) -> bool:
        """Whether macOS refuses Office's group container, as it may from version 15."""
        for folder in self.addin.parents if self.script else ():
            try:
                os.scandir(folder).close()
                break
            except PermissionError:
                return True
            except OSError:  # not made yet
                continue
        return False

    def is_diverted(self) -> bool:
        """Whether the add-in is in a Store app's private copy of AppData, which it alone sees."""
        parts = [part.casefold() for part in Path(os.path.realpath(self.addin)).parts]
        return ("packages", "localcache") in zip(parts, parts[2:], strict=False)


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
