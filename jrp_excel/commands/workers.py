"""The processes or the cluster that ``--jobs`` and ``--scheduler`` ask for."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext
from typing import TYPE_CHECKING

from jrp_excel.commands.terminal import ProgressBar
from jrp_excel.errors import InputError
from jrp_excel.runner import Runner

if TYPE_CHECKING:
    from concurrent.futures import Executor

_CONNECT_SECONDS = 10
_MOST_ON_WINDOWS = 61


@contextmanager
def running(jobs: int | None = None, scheduler: str | None = None) -> Iterator[Runner]:
    if jobs is not None and jobs < -1:
        raise InputError(f"--jobs is {jobs}. Give a number from 1 up, or none for every core.")
    if scheduler:
        workers = _cluster(scheduler)
    elif jobs not in (None, 1):
        workers = _processes(jobs)
    else:
        workers = nullcontext()  # type: ignore[assignment]
    with closing(ProgressBar()) as bar, workers as executor:
        yield Runner(bar, executor)


@contextmanager
def _processes(jobs: int | None) -> Iterator[Executor]:
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = jobs if jobs and jobs > 0 else cores or 1
    # Spawn is what Windows has, so it is used everywhere and tested everywhere.
    pool = ProcessPoolExecutor(
        min(count, _MOST_ON_WINDOWS) if os.name == "nt" else count,
        multiprocessing.get_context("spawn"),
        _start_worker,
    )
    others = set(multiprocessing.active_children())
    try:
        yield pool
    except BaseException as error:
        # Workers write no files, so they can be stopped at any moment.
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        if isinstance(error, BrokenExecutor):
            raise InputError("A worker was killed, perhaps for memory. Use fewer --jobs.") from None
        raise
    finally:
        pool.shutdown()


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    import multiprocessing

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs the dask extra, or: pip install distributed") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Give it as tcp://HOST:PORT."
        ) from None
    with client:
        yield client.get_executor(pure=False)
