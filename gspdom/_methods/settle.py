"""Make the attempts at a job in their order, until one has a proof."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack

import numpy as np

from gspdom._kernel import clock
from gspdom._meter import Limits, Meter
from gspdom._methods import order, series_parallel
from gspdom._methods.job import Job, make_job
from gspdom._methods.log import log_attempt, log_progress
from gspdom._methods.parts import Part, components, glued, united
from gspdom._outcome import Infeasible, Outcome, Solved, Stopped, Why, combined


def settle(job: Job, limits: Limits) -> Outcome:
    """The first proof, or else all that the attempts have found."""
    outcome = _attempt_each(job, limits)
    return outcome if limits.seconds is None else job.checker.checked(outcome)


def _attempt_each(job: Job, limits: Limits) -> Outcome:
    outcome, race = None, None
    with ExitStack() as stack:
        for method, own in order.attempts(job, limits):
            log_attempt(job.size, method)
            if method == "program":
                from gspdom._methods.race import Race

                race = stack.enter_context(Race(job, own))
                continue
            ended = _solver(method)(job, own._replace(race=race.won) if race else own)
            log_attempt(job.size, method, ended)
            if isinstance(ended, Solved) and limits.seconds is not None:
                log_progress(job.request, ended.labels)
            if not isinstance(outcome := combined(outcome, ended), Stopped):
                return outcome
        if race:
            log_attempt(job.size, "program", ended := race.outcome())
            outcome = combined(outcome, ended)
    assert outcome is not None
    return outcome


def _solver(method: order.Method) -> Callable[[Job, Limits], Outcome]:
    if method == "series-parallel":
        return series_parallel.solve
    if method == "regions":  # Most calls need none of these.
        from gspdom._methods import regions

        return regions.solve
    from gspdom._methods import by_sites, full, pruned, search

    solvers = {"search": search.solve, "pruned": pruned.solve, "full": full.solve, "apart": _apart}
    solvers |= {"by-sites": by_sites.solve, "unlimited": _unlimited}
    return solvers[method]


def _unlimited(job: Job, limits: Limits) -> Outcome:
    """Settle the job without its limit on sites, and see whether that decides it."""
    request = job.request
    outcome = settle(job.without_limit(), limits)
    if isinstance(outcome, Stopped):
        return Stopped(outcome.why, outcome.detail)  # Its estimate would not do for the limit.
    if isinstance(outcome, Infeasible) or not request.has_too_many_sites(outcome.labels):
        return outcome
    return Infeasible() if request.is_by_size else Stopped(Why.WORK, "too many sites")


def _apart(job: Job, limits: Limits) -> Outcome:
    """Settle each component on its own. The small ones have their first attempt together."""
    from gspdom._methods.batch import settle_small
    from gspdom._methods.race import Race

    parts = components(job)
    quick = settle_small([part.request for part in parts], job.given, limits)
    found = [(parts[i], outcome) for i, outcome in quick.items()]
    rest = [part for i, part in enumerate(parts) if i not in quick]
    if any(isinstance(outcome, Infeasible) for outcome in quick.values()):
        return Infeasible()
    if not order.share_a_program(job, len(rest), limits):
        return glued(np.arange(job.size), found + _in_turn(job, rest, limits))
    union = united(job, rest)
    whole = make_job(union.request, job.given)
    log_attempt(whole.size, "program")
    with Race(whole, limits) as race:
        outcome = glued(union.vertices, _in_turn(job, rest, limits._replace(race=race.won)))
        ended = race.outcome() if isinstance(outcome, Stopped) else None
    if ended is not None:
        outcome = combined(outcome, whole.checker.checked(ended))
    return glued(np.arange(job.size), [*found, (union, outcome)])


def _in_turn(job: Job, parts: Sequence[Part], limits: Limits) -> list[tuple[Part, Outcome]]:
    """Each gets an equal share of the time that is left. Those that run out share what remains.

    They must begin afresh, so that is done only if it gives them more than they had.
    """
    outcomes: dict[int, Outcome] = {}
    waiting, least = list(range(len(parts))), min(limits.seconds or 0, 1e-9)  # for an easy solution
    while waiting:
        late: dict[int, float] = {}
        for turn, i in enumerate(waiting):
            share = max((limits.deadline - clock()) / (len(waiting) - turn), least)
            own = limits if limits.seconds is None else limits.within(share)
            ended = settle(make_job(parts[i].request, job.given), own)
            outcome = outcomes[i] = combined(outcomes.get(i), ended)
            if isinstance(outcome, Infeasible):
                return [(parts[i], outcome)]
            if isinstance(outcome, Stopped) and (outcome.why is Why.TIME or clock() > own.deadline):
                late[i] = share
            elif isinstance(outcome, Stopped) and not outcome.best:
                limits = limits.at_most(0)  # The rest are only surveyed, for the refusal's sake.
        share = (limits.deadline - clock()) / max(1, len(late))
        is_over = len(late) == len(waiting) or Meter(limits).stop()
        waiting = [] if is_over else [i for i, had in late.items() if had < share]
    return [(parts[i], outcome) for i, outcome in outcomes.items()]
