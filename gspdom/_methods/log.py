"""What the logger `gspdom` hears: choices at DEBUG, and progress under a time limit at INFO."""

from __future__ import annotations

import logging

from gspdom._kernel import Array
from gspdom._methods.job import Job
from gspdom._outcome import Outcome, Stopped

LOG = logging.getLogger("gspdom")


def log_attempt(job: Job, method: str, ended: Outcome | None = None) -> None:
    """That a method is chosen, or how it has ended."""
    if LOG.isEnabledFor(logging.DEBUG):
        text = "chosen" if ended is None else type(ended).__name__.lower()
        if isinstance(ended, Stopped):
            text += f" ({ended.detail or ended.why.name.lower()})"
        LOG.debug("%s vertices, %s: %s", f"{job.size:,}", method, text)


def log_progress(job: Job, labels: Array, gap: int = 0) -> None:
    """A better solution, or a better bound."""
    if LOG.isEnabledFor(logging.INFO):
        value, bound = job.request.value(labels), job.request.value(labels, gap)
        LOG.info("%s vertices: value %s, bound %s", f"{job.size:,}", value, bound)
