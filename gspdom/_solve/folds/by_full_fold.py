"""The method "full": dynamic programming over a tree decomposition, keeping every entry.

It takes a job whose graph has a core, and gives an optimum. The joins of the core are added to the
circuit as further steps, so that the min-plus fold and the traceback of "series-parallel" serve the
whole graph. Joins that repeat share one transition table.
"""

from __future__ import annotations

from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Outcome, Solved, Stopped
from gspdom._fold.circuit.minplus import minimize, trace_back
from gspdom._fold.decomposition.full_fold import with_joins
from gspdom._fold.decomposition.prepare import Decomposed
from gspdom._solve.job import Job


def solve(job: Job, limits: Limits) -> Outcome:
    """Solve a job whose graph has a core, or stop if its joins exceed the limits."""
    if not isinstance(job.decomposed, Decomposed):
        return job.decomposed
    circuit = with_joins(job.circuit, job.decomposed, limits)
    if isinstance(circuit, Stopped):
        return circuit
    cost_tables = minimize(circuit, job.costs, job.cost_tables)
    return Solved(trace_back(cost_tables)[0]) if cost_tables.feasible else Infeasible()
