"""The integer program: write it, let HiGHS work on it, and post what its doubles prove."""

from __future__ import annotations

from contextlib import closing

from gspdom._base import tuning
from gspdom._base.kernel import Array
from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Outcome, Stopped, Why
from gspdom._solve.job import Job
from gspdom._solve.program.formulation import write_program
from gspdom._solve.program.process import Progress, run


def solve(job: Job, limits: Limits) -> Outcome:
    """For any graph, under a time limit."""
    request, board = job.request, job.board
    sites = request.is_site, request.at_most
    program = write_program(request.graph, job.problem.rule, job.costs, *sites)
    board.post(bound=program.least(program.easy_bound))
    known = None  # the cost of the best solution that HiGHS has

    def hint() -> Array | None:
        nonlocal known
        if not (best := board.best) or (known is not None and known <= best.cost):
            return None
        known = best.cost
        return program.columns(best.labels)

    with closing(run(program.arrays, program.label_columns, limits, hint)) as reports:
        while isinstance(report := next(reports), Progress):
            labels = None if report.chosen is None else program.labels(report.chosen)
            if (cost := board.post(labels, program.least(report.bound))) is not None:
                known = cost if known is None else min(known, cost)
            if board.is_closed:
                return board.outcome(Stopped(Why.OVERTAKEN))
    if isinstance(report, Infeasible):
        return report
    if report.why is Why.ROUNDING and (best := board.best):
        board.is_final |= (best.cost - best.bound) * tuning.NEGLIGIBLE < job.costs.modest
    return board.outcome(report)
