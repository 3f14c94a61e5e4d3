"""Make the attempts at a job in their order, until one has a proof."""

from __future__ import annotations

import logging
from collections.abc import Callable, Sequence
from contextlib import ExitStack

import numpy as np

from gspdom._kernel import clock
from gspdom._meter import Limits
from gspdom._methods import order, series_parallel
from gspdom._methods.job import Job, make_job
from gspdom._methods.parts import Part, components, glued, united
from gspdom._outcome import Infeasible, Outcome, Stopped, combined

_log = logging.getLogger("gspdom")


def settle(job: Job, limits: Limits) -> Outcome:
    """The first proof, or else all that the attempts have found."""
    outcome, race = None, None
    with ExitStack() as stack:
        for method, own in order.attempts(job, limits):
            _tell(job, method, "chosen")
            if method == "program":
                from gspdom._methods.race import Race

                race = stack.enter_context(Race(job, own))
                continue
            ended = _solver(method)(job, own._replace(race=race.won) if race else own)
            _tell(job, method, ended)
            if not isinstance(outcome := combined(outcome, ended), Stopped):
                return outcome
        if race:
            _tell(job, "program", ended := race.outcome())
            outcome = combined(outcome, ended)
    assert outcome is not None
    return outcome


def _solver(method: order.Method) -> Callable[[Job, Limits], Outcome]:
    if method == "series-parallel":
        return series_parallel.solve
    from gspdom._methods import full, pruned, search  # Most calls need none of these.

    return {"search": search.solve, "pruned": pruned.solve, "full": full.solve, "apart": _apart}[
        method
    ]


def _apart(job: Job, limits: Limits) -> Outcome:
    """Settle each component on its own. The small ones have their first attempt together."""
    from gspdom._methods.batch import settle_small
    from gspdom._methods.race import Race

    parts = components(job)
    quick = settle_small([part.request for part in parts], job.given, limits)
    found, rest = (
        [(parts[i], quick[i]) for i in quick],
        [p for i, p in enumerate(parts) if i not in quick],
    )
    if any(isinstance(outcome, Infeasible) for outcome in quick.values()):
        return Infeasible()
    if len(rest) < 2 or not order.share_a_program(len(rest), limits):
        return glued(np.arange(job.size), found + _in_turn(job, rest, limits))
    union = united(job, rest)
    _tell(whole := make_job(union.request, job.given), "program", "chosen")
    with Race(whole, limits) as race:
        outcome = glued(union.vertices, _in_turn(job, rest, limits._replace(race=race.won)))
        if isinstance(outcome, Stopped):
            outcome = combined(outcome, race.outcome())
    return glued(np.arange(job.size), [*found, (union, outcome)])


def _in_turn(job: Job, parts: Sequence[Part], limits: Limits) -> list[tuple[Part, Outcome]]:
    """Each gets an equal share of the time that is left. Those that run out share what remains."""
    outcomes: dict[int, Outcome] = {}
    waiting = list(range(len(parts)))
    while waiting:
        late = []
        for turn, i in enumerate(waiting):
            share = (limits.deadline - clock()) / (len(waiting) - turn)
            own = limits if limits.seconds is None else limits.within(share)
            ended = settle(make_job(parts[i].request, job.given), own)
            outcome = outcomes[i] = combined(outcomes.get(i), ended)
            if isinstance(outcome, Infeasible):
                return [(parts[i], outcome)]
            if isinstance(outcome, Stopped) and clock() >= own.deadline:
                late.append(i)
            elif isinstance(outcome, Stopped) and not outcome.best:
                limits = limits.at_most(0)  # The rest are only surveyed, for the refusal's sake.
        waiting = late if len(late) < len(waiting) and clock() < limits.deadline else []
    return [(parts[i], outcome) for i, outcome in outcomes.items()]


def _tell(job: Job, method: order.Method, news: Outcome | str) -> None:
    if _log.isEnabledFor(logging.DEBUG):
        text = news if isinstance(news, str) else type(news).__name__.lower()
        if isinstance(news, Stopped):
            text += f" ({news.why.name.lower()}{': ' * bool(news.detail)}{news.detail})"
        _log.debug("%s vertices, %s: %s", f"{job.size:,}", method, text)
