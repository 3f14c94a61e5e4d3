"""The method "program": write a job as an integer program, and let HiGHS solve it.

Each solution and bound that HiGHS reports is posted to the incumbent, and any better solution that
appears there goes back to HiGHS as a warm start. HiGHS works in floating point, so a solution
counts as optimal only once the bound, less a tolerance, meets its exact cost.
"""

from __future__ import annotations

from contextlib import closing

from gspdom._base import tuning
from gspdom._base.kernel import Array
from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Outcome, Reason, Stopped
from gspdom._solve.job import Job
from gspdom._solve.program.formulation import write_program
from gspdom._solve.program.process import Progress, run


def solve(job: Job, limits: Limits) -> Outcome:
    """Solve a job on any graph, under a time limit. The problem must have a vertex rule."""
    request, incumbent = job.request, job.incumbent
    sites = request.is_site, request.at_most
    program = write_program(request.graph, job.problem.rule, job.costs, *sites)
    incumbent.post(bound=program.proved_bound(program.trivial_bound))
    known = None  # the cost of the best solution that HiGHS has

    def warm_start() -> Array | None:
        """The columns of the incumbent's solution, if that is better than any that HiGHS has."""
        nonlocal known
        if not (best := incumbent.best) or (known is not None and known <= best.cost):
            return None
        known = best.cost
        return program.columns(best.labels)

    with closing(run(program.arrays, program.label_columns, limits, warm_start)) as reports:
        while isinstance(report := next(reports), Progress):
            labels = None if report.chosen is None else program.labels(report.chosen)
            if (cost := incumbent.post(labels, program.proved_bound(report.bound))) is not None:
                known = cost if known is None else min(known, cost)
            if incumbent.is_optimal:
                return incumbent.outcome(Stopped(Reason.OVERTAKEN))
    if isinstance(report, Infeasible):
        return report
    if report.reason is Reason.ROUNDING and (best := incumbent.best):
        incumbent.is_final |= (best.cost - best.bound) * tuning.NEGLIGIBLE_GAP < job.costs.low_cost
    return incumbent.outcome(report)
