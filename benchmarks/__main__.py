"""Print the tables of docs/benchmarks.md."""

import argparse
import os
import platform
import tempfile
from importlib import import_module, metadata
from pathlib import Path

PARTS = ("orders", "calendars", "quality", "speed")

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("part", nargs="?", choices=PARTS, help="run only this part")
parser.add_argument(
    "--against",
    type=Path,
    metavar="JRP",
    help="instead, compare with an older release: the path of its installed jrp command",
)
arguments = parser.parse_args()
if arguments.against and not arguments.against.is_file():
    parser.error(f"--against: there is no command at {arguments.against}")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does, and for the peers alike

versions = ", ".join(f"{name} {metadata.version(name)}" for name in ("numpy", "scipy"))
print(
    f"{platform.system()}, {os.cpu_count()} cores, Python {platform.python_version()}, {versions}"
)
with tempfile.TemporaryDirectory() as folder:
    if arguments.against:
        print()
        import_module("benchmarks.releases").run(Path(folder), arguments.against.absolute())
    else:
        for part in [arguments.part] if arguments.part else PARTS:
            print()
            import_module(f"benchmarks.{part}").run(Path(folder))
