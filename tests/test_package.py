"""The package as it is shipped: its layers, and its wheel."""

import ast
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
# Each may import only those before it.
LAYERS = [
    "errors",
    "model",
    "solvers",
    "analysis",
    "tables",
    "example",
    "report",
    "hosts",
    "result",
    "api",
    "commands",
    "cli",
]


@pytest.mark.parametrize("layer", LAYERS)
def test_data_flows_one_way(layer):
    folder = ROOT / "jrp_excel" / layer
    files = list(folder.rglob("*.py")) or [folder.with_suffix(".py")]
    imported = {
        node.module.split(".")[1]
        for file in files
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("jrp_excel.")
    }
    assert imported <= set(LAYERS[: LAYERS.index(layer) + 1])


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    """The add-in's VBA and ribbon are not Python, and so are easily left out of a wheel."""
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site := tmp_path / "site")
    script = (
        "import jrp_excel.cli as cli, jrp_udfs, jrp_workbook;"
        "assert cli.main(['demo']) == cli.main(['addin']) == 0;"
        "print(cli.__file__, jrp_udfs.__file__, jrp_workbook.__file__, sep='\\n')"
    )
    environment = os.environ | {"PYTHONPATH": str(site)}
    run = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    assert all(Path(line).is_relative_to(site) for line in run.stdout.splitlines()[-3:])
    assert (tmp_path / "jrp-demo-report.xlsx").exists() and (tmp_path / "jrp.xlam").exists()
