"""The fold by the number of sites, on the circuit of all solutions."""

from __future__ import annotations

from gspdom._fold.curve import MOST_BYTES, Curve, fold_curve
from gspdom._meter import Limits, Meter
from gspdom._methods.job import Job
from gspdom._outcome import Infeasible, Outcome, Solved, Stopped


def solve(job: Job, limits: Limits) -> Outcome:
    """For a request with `at_most`. Of equal optima it takes one with the fewest sites."""
    assert job.request.at_most is not None
    found = curve(job, job.request.at_most, limits)
    if isinstance(found, Stopped):
        return found
    return next(map(Solved, found.solutions(found.steps()[-1:])), Infeasible())


def curve(job: Job, most: int, limits: Limits) -> Curve | Stopped:
    """The tables for up to `most` sites. They take the budget even where the graph is narrow."""
    circuit, meter = job.whole_circuit(limits), Meter(limits)
    if isinstance(circuit, Stopped):  # Its estimate has at least 8 bytes for each entry.
        entries = circuit.estimate / 8 + float(job.circuit.offset[-1])
        return circuit._replace(estimate=circuit.estimate + entries * (most + 1) * MOST_BYTES)
    meter.held = sum(column.nbytes for column in circuit.gates) if job.is_wide else 0
    found = fold_curve(circuit, job.costs, job.request.is_site, most, meter)
    if isinstance(found, Stopped) and job.is_wide:
        return found._replace(width=getattr(job.wide, "width", 0))
    return found
