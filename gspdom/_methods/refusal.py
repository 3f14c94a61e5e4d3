"""The errors for a request that has no answer."""

from __future__ import annotations

import math
from typing import Any

from gspdom import _tuning as tuning
from gspdom._errors import InfeasibleError, TooWideError
from gspdom._graph.witness import too_wide
from gspdom._meter import Limits
from gspdom._methods.job import Job
from gspdom._outcome import Stopped, Why
from gspdom._request.request import Request

_UNITS = (1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (1, "bytes")


def infeasible(request: Request[Any], name: str) -> InfeasibleError:
    """The error for an empty space of solutions."""
    pins = " with these vertices included and excluded. Try fewer pins" * (request.pins is not None)
    return InfeasibleError(f"The problem {name!r} has no solution on this graph{pins}.")


def refusal(job: Job, limits: Limits, stopped: Stopped, *, wants_one: bool) -> TooWideError:
    """Its remedies come in the order in which they are likely to work for this question."""
    estimate, is_past_all = math.ceil(stopped.estimate), stopped.why is Why.WIDTH
    width = f"{stopped.width}{' or more' * is_past_all}"
    text = f"The part of the graph that is not series-parallel has width {width}. "
    if stopped.why is Why.FAULT:
        text += f"The fold did not finish, and the integer program {stopped.detail}."
    elif limits.seconds is not None:
        text += "The time ran out before a solution was found. Raise time_limit (--time-limit)."
    else:
        program = "an integer program: pass time_limit=60 (--time-limit 60)"
        program = (
            f"Hand it to {program}." if wants_one else f"For one optimum, `solve` has {program}."
        )
        if is_past_all:
            budget = f"No budget takes this problem past {stopped.detail}."
        elif estimate > tuning.LARGEST_BUDGET:
            budget = "A larger budget= (--budget) may do, but no machine has one that is sure to."
        else:
            budget = (
                f"To be sure of an answer pass budget={estimate} (--budget {estimate}); "
                "much less may do."
            )
        is_near = estimate <= tuning.DEFAULT_BUDGET or not wants_one
        remedies = (budget, program) if is_near and not is_past_all else (program, budget)
        text += (
            f"For {job.problem.name!r} the tables grow too large, and the budget is "
            f"{_bytes(limits.budget)}. {' '.join(remedies)}"
        )
    return too_wide(job.request.graph, text, stopped.width, estimate)


def _bytes(amount: float) -> str:
    scale, unit = next(pair for pair in _UNITS if amount >= pair[0] or pair[0] == 1)
    return f"{amount / scale:.3g} {unit}" if amount < 1e15 else "past any machine's memory"
