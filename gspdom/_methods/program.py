"""The integer program: write it, let HiGHS work on it, and say what its doubles prove."""

from __future__ import annotations

from contextlib import closing

from gspdom._kernel import Array
from gspdom._meter import Limits
from gspdom._methods.job import Job
from gspdom._methods.log import log_progress
from gspdom._outcome import Outcome, Solved, Stopped, Why
from gspdom._problem import guard
from gspdom._program.process import Progress, run
from gspdom._program.program import write_program


def solve(job: Job, limits: Limits) -> Outcome:
    """For any graph, under a time limit."""
    request = job.request
    sites = request.is_site, request.at_most
    program = write_program(request.graph, job.problem.rule, job.costs, *sites)
    best = None
    with closing(run(program.arrays, program.label_columns, limits)) as reports:
        while isinstance(report := next(reports), Progress):
            known, best = best, program.proved(*report)
            if known is None or best[1:] != known[1:]:
                log_progress(job, best.labels, best.cost - best.bound)
            if best.bound >= best.cost:
                _check(job, best.labels)
                return Solved(best.labels)
    if best is None or not isinstance(report, Stopped) or report.why is Why.OVERTAKEN:
        return report
    _check(job, best.labels)
    return report._replace(best=best)


def _check(job: Job, labels: Array) -> None:
    plugin, graph = job.given.plugin, job.request.graph
    named = dict(zip(graph.vertices, labels.tolist(), strict=True))
    if not guard.call(plugin, "is_solution", graph.to_networkx(), named):
        raise guard.fault(
            plugin,
            "is_solution rejects a labelling that the vertex rule allows. "
            "Run gspdom.testing.check_problem on it.",
        )
