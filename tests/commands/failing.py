"""Work that kills the process that does it. A worker has to be able to import this."""

import os
import signal
from pathlib import Path

from jrp_excel.commands.batch.job import work


def deadly(job):
    """A shop called "once" kills its first worker, and one called "always" every worker."""
    if job.fault:
        return work(job)
    name, note = Path(job.files["products"].path).name, Path(os.environ["DEATHS"])
    if name.startswith("always") or (name.startswith("once") and not note.exists()):
        note.touch()
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
    return work(job)
