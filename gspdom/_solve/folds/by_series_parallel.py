"""The method "series-parallel": the paper's dynamic programming over parse trees.

It takes a job whose graph has no K4 minor, and gives an optimum. A min-plus fold goes up the trees,
and a traceback follows the cheapest transitions down again.
"""

from __future__ import annotations

from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Outcome, Solved
from gspdom._fold.circuit.cheapest import cheapest
from gspdom._solve.job import Job


def solve(job: Job, limits: Limits) -> Outcome:
    """Solve a job whose graph has no core. That takes linear time, so `limits` are ignored."""
    operations = job.folded.pieces.operations
    is_feasible, labels = cheapest(job.forest, operations, job.size, job.brief_costs)
    return Solved(labels) if is_feasible.all() else Infeasible()
