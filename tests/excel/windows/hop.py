"""The rig's Excel with the real way out of it: cmd.exe, xlwings' DLL, COM and a second Python.

The in-memory Excel has no COM objects, so a range travels as an array of its values.
"""

import ctypes
import subprocess

import pythoncom
from win32com.client import dynamic

from jrp_excel.hosts.excel.connection import drop_exit_hooks
from tests.excel.rig import com, extras
from tests.excel.rig.host import Excel

drop_exit_hooks()


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_int64), ("pointer", ctypes.c_void_p), ("rest", ctypes.c_void_p))


class HoppingExcel(Excel):
    def _connect_xlwings(self, monkeypatch):
        extras.add_members()

    def load_library(self, path):
        self._dll = ctypes.WinDLL(path)
        return True

    def serve(self, command):
        answer = _Variant()
        if self._dll.XLPyDLLActivateAuto(ctypes.byref(answer), command.encode("mbcs"), 1):
            return ctypes.wstring_at(answer.pointer)
        found = pythoncom.ObjectFromAddress(answer.pointer, pythoncom.IID_IDispatch)
        self._server = dynamic.DumbDispatch(found)
        self._server._FlagAsMethod("CallUDF")
        return ""

    def call_udf(self, module, name, given):
        return self._server.CallUDF(module, name, tuple(map(_for_com, given)))

    def shell(self, command):
        self.commands.append(command)
        return subprocess.run(command, stdin=subprocess.DEVNULL, timeout=150).returncode


def _for_com(value):
    if isinstance(value, com.Dispatch):
        return value.Value2
    return pythoncom.ArgNotFound if value == com.OMITTED else value
