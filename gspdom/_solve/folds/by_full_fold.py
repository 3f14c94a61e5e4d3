"""The full fold: the same two passes, on a circuit that has every move of the wide part too."""

from __future__ import annotations

from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Outcome, Solved, Stopped
from gspdom._fold.circuit.minplus import minimize, trace_back
from gspdom._fold.decomposition.full_fold import with_joins
from gspdom._fold.decomposition.prepare import Decomposed
from gspdom._solve.job import Job


def solve(job: Job, limits: Limits) -> Outcome:
    """For a graph with a wide part."""
    if not isinstance(job.decomposed, Decomposed):
        return job.decomposed
    circuit = with_joins(job.circuit, job.decomposed, limits)
    if isinstance(circuit, Stopped):
        return circuit
    cost_tables = minimize(circuit, job.costs, job.cost_tables)
    return Solved(trace_back(cost_tables)[0]) if cost_tables.feasible else Infeasible()
