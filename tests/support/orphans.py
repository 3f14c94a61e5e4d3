"""Waiting for a process that is not our child."""

import time
from contextlib import suppress

import psutil


def await_end(pid):
    """Fail unless it ends within a minute. It may stay a zombie, as not every system reaps it."""
    with suppress(psutil.NoSuchProcess):
        for _ in range(6000):
            if psutil.Process(pid).status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.01)
        assert psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
