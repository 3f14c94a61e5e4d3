"""The processes behind `--jobs`."""

import multiprocessing
import time
from concurrent.futures import BrokenExecutor
from contextlib import suppress

from gspdom._command.workers import workers


def test_an_interrupt_ends_running_and_waiting_work():
    before = set(multiprocessing.active_children())
    with suppress(KeyboardInterrupt), workers(2) as pool:
        futures = [pool.submit(time.sleep, 60) for _ in range(12)]
        futures[-1].cancel()
        raise KeyboardInterrupt
    assert all(isinstance(future.exception(0), BrokenExecutor) for future in futures)
    assert set(multiprocessing.active_children()) <= before
