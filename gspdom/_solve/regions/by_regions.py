"""The pruned fold region by region: a good solution and a bound, at any width."""

from __future__ import annotations

from gspdom._base.meter import Limits, Meter
from gspdom._base.outcome import Infeasible, Outcome, Reason, Stopped
from gspdom._solve.job import Job
from gspdom._solve.regions.instance import terrain_of
from gspdom._solve.regions.local_search import Descent
from gspdom._solve.regions.time_sharing import take_turns


def solve(job: Job, limits: Limits) -> Outcome:
    """Under a time limit, for a rule that keeps its labels and asks for nothing to be connected."""
    if not job.problem.rule.vertex.edges:
        return Infeasible()
    if not limits.seconds:
        return Stopped(Reason.TIME)
    descent = Descent(terrain_of(job.request.graph, job.problem.rule, job.costs))

    def stop() -> Stopped | None:
        job.checker.rehearse()
        return Meter(limits.sooner(job.checker.seconds)).stop()

    return take_turns(descent, job.incumbent, limits.sooner(job.checker.seconds), stop)
