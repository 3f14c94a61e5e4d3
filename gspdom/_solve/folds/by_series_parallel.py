"""The paper's method: fold up the parse trees, and follow the cheapest moves back down."""

from __future__ import annotations

from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Outcome, Solved
from gspdom._fold.circuit.memoised import minimize_to_trace
from gspdom._fold.circuit.minplus import trace_back
from gspdom._solve.job import Job


def solve(job: Job, limits: Limits) -> Outcome:
    """For a graph without a wide part. It takes linear time, so no limit stops it."""
    cost_tables = minimize_to_trace(job.circuit, job.costs)
    return Solved(trace_back(cost_tables)[0]) if cost_tables.feasible else Infeasible()
