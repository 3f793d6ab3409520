"""``jrp addin``, ``install``, ``uninstall`` and ``doctor``. Each returns its exit status."""

from pathlib import Path

from jrp_excel.errors import InputError
from jrp_excel.hosts.writers.output import check_output, replacing
from jrp_workbook.build import build_addin, built_for, module_files
from jrp_workbook.doctor import examine
from jrp_workbook.places import (
    ADDIN_NAME,
    MAC_CURE,
    MAC_REFUSAL,
    NO_EXCEL,
    STORE_CURE,
    STORE_REFUSAL,
    Places,
    places,
)
from jrp_workbook.target import Target, xlwings_file


def addin(path: Path | None, modules: Path | None, force: bool) -> int:
    """Build the add-in for this interpreter, or its modules as .bas files, or both."""
    target = Target.here()
    if path or not modules:
        path = path or Path(ADDIN_NAME)
        check_output(path, ".xlam", force=force, inputs=(), objection=_not_ours)
        _write(path, build_addin(target))
        print(f"Wrote {path}, which starts {target.interpreter}.")
    if modules:
        files = {modules / name: content for name, content in module_files(target).items()}
        for file, content in files.items():
            if not force and file.is_file() and file.read_bytes() != content:
                raise InputError(f"{file} exists. Choose another folder, or add --force.")
        for file, content in files.items():
            _write(file, content)
        print(f"Wrote {len(files)} modules to {modules}. Import them all in Excel's VBA editor.")
    return 0


def install() -> int:
    """Put an add-in for this interpreter where Excel loads it, over any earlier one."""
    where, target = _own_places(), Target.here()
    _write(where.addin, build_addin(target))
    if where.is_diverted():
        where.addin.unlink()  # or it would hide from us the file that Excel sees
        raise InputError(f"{STORE_REFUSAL} {STORE_CURE}")
    if where.script:
        script = xlwings_file(f"xlwings-{target.xlwings_version}.applescript")
        _write(where.script, script.read_bytes())
    print(f"Installed {where.addin}, which starts {target.interpreter}.")
    if failed := [check for check in examine(where) if check.cure]:
        print(*failed, sep="\n")
        return 1
    print("Start Excel again, open the JRP tab and click Self-test.")
    return 0


def uninstall() -> int:
    """Remove what ``install`` put in place."""
    files = [file for file in _own_places() if file and file.exists()]
    for file in files:
        try:
            file.unlink()
        except OSError as error:
            raise InputError(f"Cannot remove {file}. Close Excel and try again.") from error
        print(f"Removed {file}.")
    if not files:
        print("The add-in is not installed.")
    return 0


def doctor() -> int:
    """Print each check, with the cure for any that fails."""
    where = places()
    checks = list(examine(where))
    print(*checks, sep="\n")
    if where is None:
        print(NO_EXCEL)
    return int(any(check.cure for check in checks))


def _not_ours(path: Path) -> str | None:
    return None if built_for(path) else "is not a JRP add-in"


def _own_places() -> Places:
    where = places()
    if where is None:
        raise InputError(NO_EXCEL)
    if where.is_barred():
        raise InputError(f"{MAC_REFUSAL} {MAC_CURE}")
    if where.addin.exists() and (why := _not_ours(where.addin)):
        raise InputError(f"{where.addin} {why}. Move it away, then try again.")
    return where


def _write(path: Path, content: bytes) -> None:
    with replacing(path) as temporary:
        temporary.parent.mkdir(parents=True, exist_ok=True)
        temporary.write_bytes(content)
