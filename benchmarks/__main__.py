"""Print the tables of docs/benchmarks.md."""

import argparse
import os
import platform
import tempfile
from importlib import import_module, metadata
from pathlib import Path

PARTS = ("quality", "speed", "calendars")

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("part", nargs="?", choices=PARTS, help="run only this part")
chosen = parser.parse_args().part
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does, and for the peers alike

versions = ", ".join(f"{name} {metadata.version(name)}" for name in ("numpy", "scipy"))
print(
    f"{platform.system()}, {os.cpu_count()} cores, Python {platform.python_version()}, {versions}"
)
with tempfile.TemporaryDirectory() as folder:
    for part in [chosen] if chosen else PARTS:
        print()
        import_module(f"benchmarks.{part}").run(Path(folder))
