"""The time and memory of any command."""

import os
import subprocess
import sys
from typing import NamedTuple

import numpy as np

JRP = [sys.executable, "-m", "jrp_excel"]
# A child's peak memory counts what its parent held, so a small process starts and measures it.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=open("out", "w"), check=True)
seconds, used = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
peak = used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
print(seconds, used.ru_utime + used.ru_stime, peak)
"""


class Run(NamedTuple):
    seconds: float
    processor_seconds: float
    memory: float  # the peak of the largest process, in MB


def once(folder, command, unset=()):
    """Run a command in ``folder``, where the file ``out`` gets what it prints."""
    # Installed code is compiled once. A checkout may not be, so everything gets the same cache.
    left_out = {"PYTHONDONTWRITEBYTECODE", *unset}
    settings = {name: value for name, value in os.environ.items() if name not in left_out}
    settings["PYTHONPYCACHEPREFIX"] = str(folder / "compiled")
    words = [sys.executable, "-c", _MEASURE, *map(str, command)]
    done = subprocess.run(words, cwd=folder, env=settings, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"{command} failed:\n{done.stderr}")
    return Run(*map(float, done.stdout.split()))


def middle(runs):
    """The medians. The least time would favour short runs, which can fall in a quiet moment."""
    return Run(*np.median(runs, axis=0).tolist())


def measured(folder, command, repeats):
    """The median time and memory."""
    seconds, _, memory = middle([once(folder, command) for _ in range(repeats)])
    return seconds, memory
