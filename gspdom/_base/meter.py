"""What an attempt may use, and the meter that counts its work, its memory and its time."""

from __future__ import annotations

import math
import time
from threading import Event
from typing import NamedTuple

from gspdom._base import tuning
from gspdom._base.kernel import clock
from gspdom._base.numbers import native
from gspdom._base.outcome import Reason, Stopped
from gspdom._errors import InputError


class Limits(NamedTuple):
    """Work is counted and not timed, so without `seconds` every machine has the same outcome."""

    budget: float  # bytes
    work: float = math.inf
    seconds: float | None = None  # the time limit, as it was when it was set
    deadline: float = math.inf  # on the kernels' clock
    race: Event | None = None  # It is set once one of the methods that run side by side has won.
    halt: Event | None = None  # Once it is set, the time has run out.

    def within(self, seconds: float | None) -> Limits:
        """With this time limit, from now."""
        deadline = math.inf if seconds is None else clock() + seconds
        return self._replace(seconds=seconds, deadline=deadline)

    def sooner(self, seconds: float) -> Limits:
        """With the deadline so much earlier."""
        return self._replace(deadline=self.deadline - seconds)

    def at_most(self, work: float) -> Limits:
        """With no more work than this."""
        return self._replace(work=min(self.work, work))

    def for_fold(self, estimate: float) -> Limits:
        """A fold that is sure to fit the budget may finish. Any other must do so soon."""
        if estimate <= self.budget:
            return self._replace(budget=math.inf)
        patience = tuning.WORK_PER_BYTE * min(max(self.budget, tuning.DEFAULT_BUDGET), 1e300)
        return self.at_most(patience)


def checked_limits(budget: object) -> Limits:
    """The limits of the caller's `budget`."""
    budget = native(budget)
    if not (isinstance(budget, int | float) and budget >= 0):
        raise InputError(f"budget is a number of bytes, not {budget!r}.")
    return Limits(budget)


class Meter:
    """A method reports to it after each slice of work, and asks before the next."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.work: float = 0
        self.held: float = 0  # bytes that stay in use
        self.peak: float = 0

    def spend(self, work: float, memory: float = 0) -> None:
        """Count some more work, which needed this much memory beside what is held."""
        self.work += work
        self.peak = max(self.peak, self.held + memory)

    def rest(self) -> Meter:
        """A meter of its own for one piece of work, with the limits that are left."""
        budget, work = self.limits.budget - self.held, self.limits.work - self.work
        return Meter(self.limits._replace(budget=budget, work=work))

    def stop(self, *, is_done: bool = False) -> Stopped | None:
        """Why the method must stop, if it must. One that is done need only have kept the budget."""
        limits = self.limits
        if max(self.peak, self.held) > limits.budget:
            return Stopped(Reason.MEMORY)
        if is_done:
            return None
        if limits.race and limits.race.is_set():
            return Stopped(Reason.OVERTAKEN)
        if clock() >= limits.deadline or (limits.halt and limits.halt.is_set()):
            return Stopped(Reason.TIME)
        return Stopped(Reason.WORK) if self.work >= limits.work else None

    def wait(self) -> Stopped | None:
        """The same after a short sleep, which the end of a race cuts shorter."""
        (self.limits.race.wait if self.limits.race else time.sleep)(tuning.POLL)
        return self.stop()
