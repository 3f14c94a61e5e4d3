"""Run the integer program in parallel with the other attempts at a job. The first proof wins.

A thread waits on HiGHS's process. One event stops the other attempts when the program has a proof,
and stops the program when the race is left.
"""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event

from gspdom._base import tuning
from gspdom._base.kernel import clock
from gspdom._base.meter import Limits, Meter
from gspdom._base.outcome import Outcome, Stopped
from gspdom._solve.job import Job


class Race:
    """A context manager within which the integer program runs.

    `method` is "program" or "hitting-sets". The other attempts take the event `won` as the `race`
    of their limits.
    """

    def __init__(self, job: Job, method: str, limits: Limits) -> None:
        self.method = method
        self.won, self._checker, self._limits = Event(), job.checker, limits
        limits = limits.sooner(self._checker.seconds)
        self._thread = ThreadPoolExecutor(1, "gspdom")
        self._outcome = self._thread.submit(self._run, job, limits._replace(race=self.won))

    def __enter__(self) -> Race:
        return self

    def __exit__(self, *_: object) -> None:
        self.won.set()
        self._thread.shutdown()

    def outcome(self) -> Outcome:
        """Wait for the program's outcome, but leave time to check the solution afterwards."""
        meter = Meter(self._limits.sooner(self._checker.seconds - tuning.GRACE))
        while not self._outcome.done():  # On Windows, Ctrl-C cannot end a wait without a timeout.
            if stopped := meter.stop():
                return stopped
            wait([self._outcome], tuning.POLL)
        return self._outcome.result()

    def _run(self, job: Job, limits: Limits) -> Outcome:
        """Give any folds a head start, then run the program. A proof sets `won`."""
        meter, start = Meter(limits), clock() + tuning.HEAD_START
        while clock() < start and job.problem.by_rule is not None and not meter.wait():
            pass
        if stopped := meter.stop():
            return stopped
        from gspdom._solve.program import by_hitting_sets, by_program

        outcome = None
        try:
            if self.method == "program":
                return (outcome := by_program.solve(job, limits))
            return (outcome := by_hitting_sets.solve(job, limits))
        finally:
            if not isinstance(outcome, Stopped):  # An error ends the race too.
                self.won.set()
