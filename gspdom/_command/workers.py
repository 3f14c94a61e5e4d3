"""The pool of worker processes behind `--jobs`, which end when the command does."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.process import BaseProcess
from typing import Any

from gspdom._command.logs import show_logs


class _Pool(ProcessPoolExecutor):
    """A pool whose futures cannot be cancelled.

    On Python 3.11, ending the workers after a cancellation prints a traceback.
    """

    def submit(self, fn: Any, /, *args: Any, **kwargs: Any) -> Future[Any]:
        future = super().submit(fn, *args, **kwargs)
        future.cancel = lambda: False  # type: ignore[method-assign]
        return future


@contextmanager
def workers(jobs: int, *, is_verbose: bool = False) -> Iterator[Executor | None]:
    """Yield a pool, or None for one job. After an error or Ctrl-C, running work is not awaited."""
    if jobs == 1:
        yield None
        return
    other_children = set(multiprocessing.active_children())
    with _Pool(jobs, initializer=_prepare_worker, initargs=(is_verbose,)) as pool:
        try:
            yield pool
        except BaseException:
            _terminate(pool, set(multiprocessing.active_children()) - other_children)
            raise


def _terminate(pool: Any, processes: Iterable[BaseProcess]) -> None:
    """End the pool's processes at once."""
    for process in processes:
        process.terminate()
    # The pool waits for ever for the rest of a half-sent result, unless this end is closed too.
    with suppress(AttributeError):
        pool._result_queue._writer.close()


def _prepare_worker(is_verbose: bool) -> None:
    """Set up logging, output and signals in a new worker."""
    show_logs(is_verbose)
    sys.stdout = sys.stderr  # for what a plugin prints
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle.
    threading.Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    """Wait for the command's process to end, even by a kill, and then end this one."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
