"""xlwings' own VBA, cut down to starting one fixed interpreter.

As shipped, it takes the interpreter from the active workbook or a file beside it, imports from
that workbook's folder, and puts the workbook's name in a shell command. Any workbook's formulas
can also call its functions. So only what starts Python is kept, and that is patched.
"""

import re

from jrp_excel.errors import InputError
from jrp_workbook.target import xlwings_file

# Our own copy of xlwings' AppleScript, so that uninstalling never breaks the stock add-in.
APPLESCRIPT = "jrp-excel.applescript"
_PROCEDURE = re.compile(
    r"^(?:Public |Private )?(Function|Sub) (\w+)\(.*?^End \1\n", re.MULTILINE | re.DOTALL
)
_NO_PATHS = 'PYTHONPATH = "false"\n'  # even an empty entry would add the current folder
_TAKE_PERMIT = "If Not JrpPermit Then Exit {}\n    JrpPermit = False"  # see JrpMacros.bas
_QUOTED_CONDA = 'CondaCmd = Chr(34) & CondaPath & "\\condabin\\conda" & Chr(34) & " activate "'

# Each patch is (old, new). " ... " in old stands for everything between its two ends.
_DECLARATIONS = (
    ('Attribute VB_Name = "xlwings"\n', "Option Private Module\n"),
    ('"myaddin"', '"jrp"'),
    ("        Declare PtrSafe", "        Private Declare PtrSafe"),
    ("    Declare Function", "    Private Declare Function"),
)
_KEPT: dict[str, tuple[tuple[str, str], ...]] = {
    "RunPython": (
        ("' Check for embedded Python code ... ' Call Python platform-dependent", _NO_PATHS),
        ("If OPTIMIZED_CONNECTION = True Then ... end_err_handling:\n        Else\n", ""),
        ("interpreter, PYTHONPATH)\n        End If", "interpreter, PYTHONPATH)"),
        ('Application.StatusBar = "Running..." ... happening', ""),
    ),
    "ExecuteMac": (
        ("' Transform paths", _TAKE_PERMIT.format("Sub")),
        ("ToPosixPath(PYTHON_MAC)", "PYTHON_MAC"),
        ("ActiveWorkbook.Name", "ThisWorkbook.Name"),
        (
            "On Error GoTo AppleScriptErrorHandler",
            'Application.StatusBar = "JRP: starting"\n    On Error GoTo AppleScriptErrorHandler',
        ),
        ('"xlwings-" & XLWINGS_VERSION & ".applescript"', f'"{APPLESCRIPT}"'),
        ('MsgBox "To enable', 'Application.StatusBar = False\n    MsgBox "To enable'),
        ("xlwings runpython install", "jrp install"),
    ),
    "ExecuteWindows": (
        ("Dim TempDir As String", "Dim TempDir As String\n    " + _TAKE_PERMIT.format("Function")),
        ("FileExists(", "FileExistsOnWindows("),
        (
            '"Could not find Interpreter!"',
            '"Python is no longer at " & PYTHON_WIN & ". Run \'jrp install\' again."',
        ),
        ('CondaPath = Replace(CondaPath, " ", "^ ")', ""),
        ("If CheckConda(CondaPath) ... End If", ""),
        ('CondaCmd = CondaPath & "\\condabin\\conda activate "', _QUOTED_CONDA),
        (" -B -c ", " -P -c "),
        ("ActiveWorkbook.Name", "ThisWorkbook.Name"),
    ),
    "CleanUp": (
        ("Sub CleanUp(", "Sub JrpCleanUp("),  # it is run by name, and a user may have a CleanUp
        ("KillFileOnMac ToMacPath(ToPosixPath(LOG_FILE))", "Kill LOG_FILE"),
    ),
    "XLPyCommand": (
        ("' TODO: Doesn't automatically ... ' Escaping backslashes and quotes", _NO_PATHS),
        ('(PYTHON_WIN = "python" Or PYTHON_WIN = "pythonw") And (', "("),
        ('CondaCmd & "python"', "CondaCmd & Chr(34) & PYTHON_WIN & Chr(34)"),
        (" /K ", " /C "),  # the DLL waits out its limit for as long as cmd.exe lives
        (" -B -c ", " -P -c "),
    ),
    "XLPyLoadDLL": (
        ("LoadLibrary(ParentFolder(PYTHON_WIN) +", 'LoadLibrary(GetConfig("DLL FOLDER") +'),
    ),
    "XLPy": (),
    "WScript": (),
    "FileExistsOnWindows": (),
    "ParentFolder": (),
    "ShowError": (
        ('If GetConfig("SHOW_ERROR_POPUPS" ... .Value = Content\n    Else\n', ""),
        ("#End If\n    End If", "#End If"),
    ),
    "ReadFile": (
        ("Function ReadFile(", "Private Function ReadFile("),
        ("' Read a text file", 'If TypeName(Application.Caller) = "Range" Then Exit Function'),
        ("FileName = ToMacPath(FileName)", ""),
        ("FileName = ExpandEnvironmentStrings(FileName)", ""),
    ),
    "CreateGUID": (),
}


def launcher_module() -> str:
    """The source of the add-in's ``xlwings`` module, licence included."""
    source = xlwings_file("xlwings_custom_addin.bas").read_text(encoding="ascii")
    found = {match[2]: match[0] for match in _PROCEDURE.finditer(source)}
    if missing := _KEPT.keys() - found.keys():
        raise _changed(min(missing))
    parts = [_patched(source[: source.index(found["RunPython"])], _DECLARATIONS)]
    parts += [_patched(found[name], patches) for name, patches in _KEPT.items()]
    return "\n".join(parts)


def _patched(source: str, patches: tuple[tuple[str, str], ...]) -> str:
    for old, new in patches:
        pattern = ".*?".join(re.escape(end) for end in old.split(" ... "))
        source, count = re.subn(pattern, new.replace("\\", r"\\"), source, flags=re.DOTALL)
        if not count:
            raise _changed(old)
    return source


def _changed(text: str) -> InputError:
    return InputError(
        f"Cannot build the add-in: the installed xlwings' VBA lacks {text!r}. "
        "Install jrp-excel again, which brings the version of xlwings that it needs."
    )
