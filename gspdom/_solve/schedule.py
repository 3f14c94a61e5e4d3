"""Which method runs when. Every choice among them is made here, and is a matter of speed alone."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import clock
from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Stopped
from gspdom._fold.compiled.compiled_problem import CompiledProblem
from gspdom._solve.job import Job

Method: TypeAlias = (
    Literal["series-parallel", "search", "full", "pruned", "by-sites"]  # exact by themselves
    | Literal["program", "regions"]  # under a time limit
    | Literal["apart", "crowd", "unlimited"]  # by way of other jobs
)


class Attempt(NamedTuple):
    """A method and its limits. The program runs beside the attempts that follow it."""

    method: Method
    limits: Limits


Schedule: TypeAlias = Callable[[Job, Limits], Iterator[Attempt]]


def attempts(job: Job, limits: Limits) -> Iterator[Attempt]:
    """The attempts in turn. The graph is surveyed only if the first ones are not enough."""
    if job.request.at_most is not None:
        yield from _with_a_limit_on_sites(job, limits)
        return
    if first := first_attempt(job.problem, job.size, job.has_core, limits):
        yield first
    if not job.has_core:
        return
    if job.components.any():
        yield Attempt("apart", limits)
        return
    yield from _program_attempt(job, limits)
    has_regions = suits_regions(job, limits)
    # A small graph keeps all its time, as regions would not pass the search.
    share = (limits.deadline - clock()) * (tuning.EXACT_SHARE if has_regions and not first else 1)
    if tuning.DECOMPOSE_TIME * len(job.forest.core.root) < max(share, tuning.TIME_SLICE):
        yield from _exact_attempts(job, limits._replace(deadline=clock() + share), bool(first))
    if has_regions:
        yield Attempt("regions", limits)


def must_share_time(components: int, limits: Limits) -> bool:
    """Whether so many have too little time for a program and regions each."""
    is_short = limits.seconds is not None and limits.seconds < tuning.COMPONENT_SECONDS * components
    return components > 1 and is_short


def shared_attempts(job: Job, limits: Limits) -> Iterator[Attempt]:
    """The attempts at such components, as one job."""
    yield from _program_attempt(job, limits)
    yield Attempt("crowd", limits)


def regions_alone(job: Job, limits: Limits) -> Iterator[Attempt]:
    """The attempt at those of them that the exact methods have left."""
    yield Attempt("regions", limits)


def _program_attempt(job: Job, limits: Limits) -> Iterator[Attempt]:
    """HiGHS, unless it would only take memory from the regions and have nothing to show in time."""
    most = tuning.PROGRAM_VERTICES + tuning.PROGRAM_RATE * (limits.seconds or 0)
    if may_start_program(limits) and not (job.size > most and suits_regions(job, limits)):
        yield Attempt("program", limits)


def _exact_attempts(job: Job, limits: Limits, is_small: bool) -> Iterator[Attempt]:
    nodes = min(job.transitions / tuning.TRANSITIONS_PER_NODE, tuning.MOST_NODES)
    if is_small and nodes > tuning.FIRST_NODES:
        yield Attempt("search", limits.at_most(nodes))
    if job.problem.rule.connected:  # Pruning looks at one terminal at a time, so cannot serve it.
        yield Attempt("full", limits)
    else:
        if _repeats_itself(job):
            yield Attempt("full", limits.at_most(job.transitions / tuning.TRANSITIONS_PER_WORK))
        yield Attempt("pruned", limits)
    if is_small and nodes < tuning.MOST_NODES:
        yield Attempt("search", limits.at_most(tuning.MOST_NODES))


def _with_a_limit_on_sites(job: Job, limits: Limits) -> Iterator[Attempt]:
    """Only two methods count sites. But the limit may not bind, and the others reach further."""
    may_start = may_start_program(limits) and job.problem.by_rule is not None
    if may_start and job.has_core:
        yield Attempt("program", limits)
    own = limits._replace(seconds=None) if job.has_core else limits.within(None)
    methods: list[Method] = ["unlimited", "by-sites"]
    # Penalties are there to be weighed against a limit, so it will bind.
    yield from (Attempt(m, own) for m in (methods[::-1] if job.request.penalties else methods))
    if may_start and not job.has_core:
        yield Attempt("program", limits)
    if job.has_core and suits_regions(job, limits):
        yield Attempt("regions", limits)


def first_attempt(
    problem: CompiledProblem, size: int, has_core: bool, limits: Limits
) -> Attempt | None:
    """The attempt that needs no survey and heeds no time limit. A batch makes it for many."""
    if not has_core:
        return Attempt("series-parallel", limits)
    is_small = size <= tuning.SEARCH_VERTICES and limits.budget >= tuning.SEARCH_BYTES
    if is_small and problem.by_rule is not None and problem.rule.neighbour_automaton is not None:
        return Attempt("search", Limits(limits.budget, tuning.FIRST_NODES))
    return None


def may_start_program(limits: Limits) -> bool:
    """HiGHS runs only under a time limit, and one at a time."""
    return limits.seconds is not None and limits.race is None


def suits_regions(job: Job, limits: Limits) -> bool:
    """They need a time limit to end them, and a rule that looks no further than the neighbours."""
    if limits.seconds is None or limits.budget < tuning.REGION_BYTES:
        return False
    return not job.problem.rule.connected and job.problem.rule.vertex.keeps_labels


def _repeats_itself(job: Job) -> bool:
    """Whether a few large joins make up most of the plan, and all their tables can be kept."""
    decomposed = job.decomposed
    if isinstance(decomposed, Infeasible | Stopped) or job.costs.table.dtype.hasobject:
        return False
    entries, transitions = decomposed.domains.entries, decomposed.domains.transitions
    joins = len(transitions) - len(decomposed.core.step)
    if job.transitions <= tuning.TRANSITIONS_PER_JOIN * joins:
        return False
    if entries.sum() > tuning.FULL_ENTRIES or job.transitions > tuning.FULL_TRANSITIONS:
        return False
    # Joins with equal bounds on their transitions and entries are likely to be alike.
    distinct = np.unique(transitions + 1j * entries).real
    return bool(job.transitions > tuning.REPEATS * distinct.sum())
