"""The pruned fold region by region: a good solution and a bound, at any width."""

from __future__ import annotations

from gspdom._base.meter import Limits, Meter
from gspdom._base.outcome import Infeasible, Outcome, Reason, Stopped
from gspdom._solve.job import Job
from gspdom._solve.regions.instance import instance_of
from gspdom._solve.regions.local_search import LocalSearch
from gspdom._solve.regions.time_sharing import share_time


def solve(job: Job, limits: Limits) -> Outcome:
    """Under a time limit, for a rule that keeps its labels and asks for nothing to be connected."""
    if not job.problem.rule.vertex.edges:
        return Infeasible()
    if not limits.seconds:
        return Stopped(Reason.TIME)
    local_search = LocalSearch(instance_of(job.request.graph, job.problem.rule, job.costs))

    def stop() -> Stopped | None:
        job.checker.calibrate()
        return Meter(limits.sooner(job.checker.seconds)).stop()

    return share_time(local_search, job.incumbent, limits.sooner(job.checker.seconds), stop)
