"""The parts of Excel that pyOpenVBA lacks. They record what they are told, and draw nothing."""

import math
from typing import ClassVar
from unittest.mock import patch

from pyopenvba.apps.excel._model import Application, Workbook, Worksheet
from pyopenvba.formula._calc import precise
from pyopenvba.interpreter._inventory import member_exists, type_known
from pyopenvba.interpreter._objects import MemberSpec, VBACollection, VBAObject, member, method
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAInt

# The properties that are objects, with their types.
_PARTS = {
    "Format": "ChartFormat",
    "Line": "LineFormat",
    "Fill": "FillFormat",
    "ForeColor": "ColorFormat",
    **{name: name for name in ("ChartTitle", "AxisTitle", "TickLabels", "Legend")},
}


class Record(VBAObject):
    """Takes any property that Excel's type library gives its type, and no other."""

    def __init__(self, type_name, **values):
        self.vba_type_name, self.values = type_name, values

    def __getitem__(self, name):
        return self.vba_get(name)

    def _check(self, name):
        kind = self.vba_type_name
        assert member_exists(kind, name, "excel") or not type_known(kind, "excel"), (kind, name)

    def vba_get(self, name, args=(), named=None):
        self._check(name)
        if self.vba_member(name):
            return super().vba_get(name, args, named)
        if name in _PARTS:
            return self.values.setdefault(name, Record(_PARTS[name]))
        return True if name == "HasAxis" else self.values[name]

    def vba_set(self, name, value, args=(), named=None, *, by_ref=False):
        self._check(name)
        self.values[name] = value

    @method
    def Solid(self):
        return EMPTY


class Items(VBACollection):
    def __init__(self, items=()):
        self.items = list(items)

    def vba_items(self):
        return self.items

    def vba_lookup(self, index, items):
        if isinstance(index, str):
            return next(item for item in items if item["Name"] == index)
        return super().vba_lookup(index, items)


class Chart(Record):
    def __init__(self):
        super().__init__("Chart")
        self.series, self.group = Items(), Record("ChartGroup")
        self.axes = {1: Record("Axis"), 2: Record("Axis")}

    @method
    def SetSourceData(self, Source, PlotBy):
        assert PlotBy == 2, "by columns"
        columns = Source.vba_get("Columns").vba_iterate()
        self.series = Items(Record("Series", Values=column) for column in columns)
        return EMPTY

    @method
    def SeriesCollection(self):
        return self.series

    @method
    def Axes(self, Type, AxisGroup):
        return self.axes[Type]

    @method
    def ChartGroups(self, Index=MISSING):
        return Items([self.group]) if Index is MISSING else self.group


class ChartObject(Record):
    @method
    def Delete(self):
        self["Parent"].charts.items.remove(self)
        return EMPTY


class ChartObjects(Items):
    def __init__(self, sheet):
        super().__init__()
        self.sheet, self.made = sheet, 0

    @member
    def Parent(self):
        return self.sheet

    @method
    def Add(self, Left, Top, Width, Height):
        self.made += 1
        place = {"Left": Left, "Top": Top, "Width": Width, "Height": Height}
        own = {"Name": f"Chart {self.made}", "Chart": Chart(), "Parent": self.sheet}
        self.items.append(ChartObject("ChartObject", **own, **place))
        return self.items[-1]


def _kept(owner, name, make):
    if name not in vars(owner):
        setattr(owner, name, make())
    return getattr(owner, name)


class _OfSheets(VBAObject):
    owner: ClassVar = Worksheet

    @method
    def ChartObjects(self):
        return _kept(self, "charts", lambda: ChartObjects(self))

    @member
    def PageSetup(self):
        return _kept(self, "paper", lambda: Record("PageSetup"))


class _OfBooks(VBAObject):
    owner: ClassVar = Workbook

    @member
    def Date1904(self):
        return False

    @member
    def IsAddin(self):
        return self.name.endswith(".xlam")


class _OfApplication(VBAObject):
    """These answer from ``self.host``, which is the rig."""

    owner: ClassVar = Application

    @member
    def Hwnd(self):
        return VBAInt(self.host.pid)

    @member
    def Caller(self):
        return self.host.caller

    @method
    def GetSaveAsFilename(self, InitialFilename, FileFilter=MISSING):
        assert FileFilter is MISSING or not self.host.mac
        return self.host.save_as

    @method
    def MacroOptions(self, Macro, Description, Category, ArgumentDescriptions):
        self.host.describe(Macro, Description, Category, ArgumentDescriptions.items)
        return EMPTY


def _calculate(sheet):
    """In manual mode pyOpenVBA's own goes cell by cell, where Excel follows the dependencies."""
    with patch.object(sheet.book.application, "calculation", -4105):
        sheet.book.calculator.calculate_all()
    return EMPTY


def add_members():
    Worksheet._vba_members["calculate"] = MemberSpec("Calculate", "method", _calculate)
    # pyOpenVBA copies Excel's last bit with fractions, which takes seconds for a What-if sheet.
    precise.exp, precise.ln = math.exp, math.log
    for extras in (_OfSheets, _OfBooks, _OfApplication):
        for spec in extras._vba_members.values():
            assert member_exists(extras.owner.__name__, spec.name, "excel"), spec.name
            extras.owner.vba_add_member(spec)

    def put(self, value):
        self.interactive = value

    def get(self):
        return getattr(self, "interactive", True)

    Application.vba_add_member(MemberSpec("Interactive", "property", get, put))
