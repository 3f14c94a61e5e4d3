"""The circuit of all solutions, which every question but `solve` folds."""

from __future__ import annotations

from typing import Any

from gspdom._base.meter import checked_limits
from gspdom._base.outcome import Infeasible, Stopped
from gspdom._fold.circuit.minplus import CostTables, minimize, optimal_part
from gspdom._fold.circuit.wiring import Circuit
from gspdom._fold.compiled.compiled_problem import compile_problem
from gspdom._problem.registry import ProblemLike
from gspdom._request.request import Request
from gspdom._solve.job import Job, make_job
from gspdom._solve.refusal import refusal

_COUNTING = "counts, lists and samples"


def circuit_for(request: Request[Any], problem: ProblemLike, budget: float) -> Circuit:
    """The circuit of all solutions. It may also have some that the pins forbid."""
    return _whole(make_job(request, compile_problem(problem)), budget)


def cost_tables_for(request: Request[Any], problem: ProblemLike, budget: float) -> CostTables:
    """The min-plus tables of that circuit, for a question that tells solutions apart."""
    compile_problem(problem).require_unique(_COUNTING)
    job = make_job(request, compile_problem(problem))
    circuit = _whole(job, budget)
    is_begun = job.has_core and not isinstance(job.decomposed, Infeasible)
    return minimize(circuit, job.costs, job.cost_tables if is_begun else None)


def space_for(request: Request[Any], problem: ProblemLike, budget: float, optimal: bool) -> Circuit:
    """The circuit of all solutions, or of the optimal ones."""
    compile_problem(problem).require_unique(_COUNTING)
    if optimal:
        return optimal_part(cost_tables_for(request, problem, budget))
    return circuit_for(request, problem, budget)


def _whole(job: Job, budget: float) -> Circuit:
    limits = checked_limits(budget)
    circuit = job.whole_circuit(limits)
    if isinstance(circuit, Stopped):
        raise refusal(job, limits, circuit, wants_one=False)
    return circuit
