"""Put the VBA and the ribbon into an .xlam, starting from the empty add-in that xlwings ships."""

import io
import json
import re
import struct
import tempfile
import zipfile
from dataclasses import asdict
from pathlib import Path

from lxml import etree
from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB
from pyopenvba.vba import compress, decompress

from jrp_workbook.modules import source_file, standard_modules
from jrp_workbook.target import Target, xlwings_file

PROJECT = "JrpAddin"
_PROPERTIES = "docProps/core.xml"
_PROJECT_NAME_RECORD = 4  # [MS-OVBA] 2.3.4.2.1.6


def build_addin(target: Target) -> bytes:
    """The content of an add-in that starts ``target``."""
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, "draft.xlam")
        with ExcelFile(xlwings_file("quickstart_addin_ribbon.xlam")) as addin:
            _replace_vba(addin, target)
            addin.save(draft)
        with zipfile.ZipFile(draft) as package:
            parts = {name: package.read(name) for name in sorted(package.namelist())}
    parts["xl/vbaProject.bin"] = _renamed(parts["xl/vbaProject.bin"])
    parts["customUI/customUI.xml"] = source_file("ribbon.xml").encode()
    _make_ours(parts, target)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as package:
        for name, part in parts.items():
            package.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def built_for(path: Path) -> Target | None:
    """What an add-in was built for, or ``None`` if the file is not one of ours."""
    try:
        with zipfile.ZipFile(path) as package:
            record = etree.fromstring(package.read(_PROPERTIES)).findtext("{*}description")
        return Target(**json.loads(record))
    except (OSError, zipfile.BadZipFile, KeyError, etree.ParseError, TypeError, ValueError):
        return None


def module_files(target: Target) -> dict[str, bytes]:
    """Files to import in the VBA editor, by name."""
    return {
        f"{name}.bas": _headed(name, source).encode("ascii")
        for name, source in standard_modules(target).items()
    }


def _crlf(source: str) -> str:
    return source.replace("\n", "\r\n")


def _headed(name: str, source: str) -> str:
    return _crlf(f'Attribute VB_Name = "{name}"\n{source}')


def _replace_vba(addin: ExcelFile, target: Target) -> None:
    project = addin.vba_project()
    modules = standard_modules(target) | {"JrpRibbon": source_file("vba/JrpRibbon.bas")}
    addin.set_module("xlwings", _headed("xlwings", modules.pop("xlwings")))
    addin.set_module("ThisWorkbook", _crlf(source_file("vba/ThisWorkbook.cls")))
    for name, source in modules.items():
        project.add_module(name, _crlf(source))
    project.delete_module("RibbonMyAddin")
    project.delete_module("Dictionary")  # only xlwings' config sheet needs it
    addin.remove_reference("MSForms")  # unused, and tied to a Windows path


def _renamed(vba_project: bytes) -> bytes:
    """Rename the VBA project, for which pyOpenVBA has no call, and tidy its PROJECT stream."""
    storage = CFB.from_bytes(vba_project)
    records = decompress(storage.get_stream_in_storage("VBA", "dir"))
    start = end = kind = 0
    while kind != _PROJECT_NAME_RECORD:
        kind, size = struct.unpack_from("<HI", records, end)
        start, end = end, end + 6 + size
    name = PROJECT.encode()
    record = struct.pack("<HI", kind, len(name)) + name
    storage.write_stream_in_storage(
        "VBA", "dir", compress(records[:start] + record + records[end:])
    )
    text = re.sub(rb'(?m)^Name=".*?"', b'Name="%s"' % name, storage.get_stream("PROJECT"))
    # pyOpenVBA adds its modules' windows after a blank line, which [MS-OVBA] 2.3.1 does not allow.
    storage.write_stream("PROJECT", re.sub(rb"(\r\n)+(?!\[|\r)", b"\r\n", text))
    return storage.to_bytes()


def _make_ours(parts: dict[str, bytes], target: Target) -> None:
    """Drop the starting file's config sheet and author, and record the target."""
    unwanted = {
        "xl/workbook.xml": ("AlternateContent", "definedNames", "extLst"),
        "xl/worksheets/sheet1.xml": ("row",),
        _PROPERTIES: ("creator", "lastModifiedBy", "created", "modified"),
    }
    trees = {name: etree.fromstring(parts[name]) for name in unwanted}
    for name, tags in unwanted.items():
        etree.strip_elements(trees[name], *(f"{{*}}{tag}" for tag in tags))
    trees["xl/workbook.xml"].find("{*}sheets/{*}sheet").set("name", "JRP")
    trees[_PROPERTIES].find("{*}title").text = "JRP"
    trees[_PROPERTIES].find("{*}description").text = json.dumps(asdict(target))
    for name, tree in trees.items():
        parts[name] = etree.tostring(tree, xml_declaration=True, encoding="UTF-8", standalone=True)
