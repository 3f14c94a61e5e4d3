"""A disconnected graph, one component at a time. Each is a job of its own, for `run_attempts`."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import clock
from gspdom._base.meter import Limits, Meter
from gspdom._base.outcome import Infeasible, Outcome, Reason, Stopped, combined
from gspdom._solve import schedule
from gspdom._solve.job import Job, make_job
from gspdom._solve.small_graphs import solve_small
from gspdom._solve.subproblems import Subproblem, components, glued, united

RunAttempts: TypeAlias = Callable[[Job, Limits, schedule.Order], Outcome]


def solve(run_attempts: RunAttempts, job: Job, limits: Limits) -> Outcome:
    """The small components have their first attempt together."""
    parts = components(job)
    quick = solve_small([part.request for part in parts], job.given, limits)
    found = [(parts[i], outcome) for i, outcome in quick.items()]
    rest = [part for i, part in enumerate(parts) if i not in quick]
    if any(isinstance(outcome, Infeasible) for outcome in quick.values()):
        return Infeasible()
    if schedule.are_crowded(len(rest), limits):
        crowd = united(job, rest)
        found += [
            (crowd, run_attempts(make_job(crowd.request, job.given), limits, schedule.for_a_crowd))
        ]
    else:
        found += _in_turn(run_attempts, job, rest, limits)
    return glued(np.arange(job.size), found)


def solve_crowd(run_attempts: RunAttempts, job: Job, limits: Limits) -> Outcome:
    """Each component has the exact methods, and those that are left share the regions."""
    has_regions = schedule.suits_regions(job, limits)
    patience = tuning.EXACT_SHARE if has_regions else 1
    found = _in_turn(run_attempts, job, components(job), limits._replace(seconds=None), patience)
    if has_regions and (rest := [part for part, ended in found if isinstance(ended, Stopped)]):
        left = united(job, rest)
        found = [(part, ended) for part, ended in found if not isinstance(ended, Stopped)]
        found += [
            (left, run_attempts(make_job(left.request, job.given), limits, schedule.regions_alone))
        ]
    return glued(np.arange(job.size), found)


def _in_turn(
    run_attempts: RunAttempts,
    job: Job,
    parts: Sequence[Subproblem],
    limits: Limits,
    patience: float = 1,
) -> list[tuple[Subproblem, Outcome]]:
    """Each gets an equal share of the time that is left. Those that run out share what remains.

    They must begin afresh, so that is done only if it gives them more than they had. `patience` is
    the part of the time that may be wasted on failures, leaving out that which successes take.
    """
    outcomes: dict[int, Outcome] = {}
    waiting, least = list(range(len(parts))), min(limits.seconds or 0, 1e-9)  # for an easy solution
    wasted = 0.0

    def share_of(count: int) -> float:
        left = limits.deadline - clock()
        return max(min(left / count, patience * (left + wasted) - wasted), least)

    while waiting:
        late: dict[int, float] = {}
        for turn, i in enumerate(waiting):
            share, start = share_of(len(waiting) - turn), clock()
            own = limits.within(share)._replace(seconds=limits.seconds and share)
            if i and not least and Meter(own._replace(work=math.inf)).stop():
                break
            ended = run_attempts(make_job(parts[i].request, job.given), own, schedule.attempts)
            outcome = outcomes[i] = combined(outcomes.get(i), ended)
            if isinstance(outcome, Infeasible):
                return [(parts[i], outcome)]
            if isinstance(outcome, Stopped):
                wasted += clock() - start
                if outcome.reason is Reason.TIME or clock() > own.deadline:
                    late[i] = share
                elif not outcome.best and share == math.inf:
                    limits = limits.at_most(0)  # The rest are only surveyed, for the refusal.
        share = share_of(max(1, len(late)))
        is_over = len(late) == len(waiting) or Meter(limits).stop()
        waiting = [] if is_over else [i for i, had in late.items() if had < share]
    return [(part, outcomes.get(i, Stopped(Reason.TIME))) for i, part in enumerate(parts)]
