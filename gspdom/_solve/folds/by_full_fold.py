"""The full fold: the same two passes, on a circuit that has every move of the wide part too."""

from __future__ import annotations

from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Outcome, Solved, Stopped
from gspdom._fold.circuit.minplus import minimize, trace
from gspdom._fold.decomposition.full_fold import with_joins
from gspdom._fold.decomposition.prepare import Wide
from gspdom._solve.job import Job


def solve(job: Job, limits: Limits) -> Outcome:
    """For a graph with a wide part."""
    if not isinstance(job.wide, Wide):
        return job.wide
    circuit = with_joins(job.circuit, job.wide, limits)
    if isinstance(circuit, Stopped):
        return circuit
    optima = minimize(circuit, job.costs, job.optima)
    return Solved(trace(optima)[0]) if optima.feasible else Infeasible()
