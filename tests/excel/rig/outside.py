"""What the add-in's VBA reaches outside Excel: the DLL, the shell and AppleScript."""

import re
import shlex

import xlwings as xw
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._preprocess import strip_directives

from jrp_workbook.target import xlwings_file
from tests.excel.rig import com

DECLARED = """
Function LoadLibrary(path): LoadLibrary = CreateObject("Outside").LoadLibrary(path): End Function
Function XLPyDLLActivateAuto(server, command, mode)
    Dim failure As String
    failure = CreateObject("Outside").Serve(command)
    If failure = "" Then Set server = CreateObject("Outside") Else server = failure
    XLPyDLLActivateAuto = Len(failure)
End Function
Function AppleScriptTask(file, handler, text)
    AppleScriptTask = CreateObject("Outside").Script(file, text)
End Function
Function GetAttr(path): GetAttr = CreateObject("Outside").Attributes(path): End Function
Function Environ(name): Environ = CreateObject("Outside").Temp: End Function
"""


def runnable(source, mac):
    """The source less what the interpreter cannot take: DLLs, event sinks and files."""
    source = re.sub(r"(?m)^(\s*#\w+[^\r\n']*)'[^\r\n]*", r"\1", source)
    source = strip_directives(source, constants={"Mac": mac, "MAC_OFFICE_VERSION": 16})
    source = re.sub(r"(?m)^.*Private Declare .*$|WithEvents|Kill LOG_FILE", "", source)
    return re.sub(r"(?s)FileNum = FreeFile.*?Close #FileNum", "", source)


class Outside(VBAObject):
    def __init__(self, host):
        self.host = host

    @method
    def LoadLibrary(self, path):
        return vba.VBAInt(self.host.load_library(path))

    @method
    def Temp(self):
        return self.host.temp

    @method
    def Attributes(self, path):
        if self.host.python_is_gone:
            raise vba.error(vba.ERR_FILE_NOT_FOUND)
        return vba.VBAInt(0)

    @method
    def Serve(self, command):
        return self.host.serve(command)

    @method
    def CallUDF(self, module, name, given):
        return com.to_vba(self.host.call_udf(module, name, com.to_python(given)))

    @method
    def Run(self, command, style, wait):
        return vba.VBAInt(self.host.shell(command))

    @method
    def Popup(self, text, seconds, title, style):
        self.host.messages.append(text)
        return vba.VBAInt(1)

    @method
    def Script(self, file, text):
        """Build the shell command from the text of xlwings' own AppleScript."""
        script = xlwings_file(f"xlwings-{xw.__version__}.applescript").read_text(encoding="utf-8")
        names = re.search(r"set \{(.*?)\}", script)[1].split(", ")
        given = dict(zip(names, text.split("|"), strict=True))
        expression = re.search(r"(?s)set ShellCommand to (.*?)\n\ttry", script)[1]
        pieces = re.findall(r'"((?:\\.|[^"\\])*)"|(\w+)', expression)
        command = "".join(
            given[name] if name else text.replace('\\"', '"') for text, name in pieces
        )
        words = shlex.split(command.split(" > /dev/null")[0])
        code, *rest = words[words.index("-c") + 1 :]
        return self.host.start_python(command, code, shlex.join(rest))
