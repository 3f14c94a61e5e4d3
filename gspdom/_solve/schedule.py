"""Which method runs when: the selection rules of the algorithm portfolio.

A job and its limits go in, and a lazy sequence of attempts comes out, for `dispatch.py` to run.
Every choice among methods is made here, and none changes a proved optimum. The thresholds are in
`_base/tuning.py`. The methods, by the names that are logged, are:

    series-parallel  the linear-time fold of a graph with no K4 minor
    search           branch and bound, on at most 64 vertices
    enumeration      every labelling of at most 12 vertices, for a problem in logic
    full             a fold of the core's tree decomposition that keeps every entry
    pruned           a fold of it that drops the entries which others make needless
    by-sites         a fold that keeps a cost for each number of sites, for `at_most`
    greedy           a first solution, at once
    swaps            local search under `at_most`
    subgradient      a Lagrangian bound, at any density
    program          an integer program, which HiGHS solves beside the other attempts
    hitting-sets     in its place, a sequence of them from the problem's `must_hit`
    regions          large neighbourhood search with a Lagrangian bound
    presolve         reductions that shrink a wide graph, and a job for what is left
    apart            a job for each component that has a core, and one for all the others
    crowd            as "apart", for components too many to have a program and regions each
    unlimited        the job without its `at_most`, in case that limit does not bind

The log also has "batch", which is `first_attempt` made for many graphs at once by
`small_graphs.py`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import clock
from gspdom._base.meter import Limits
from gspdom._base.outcome import Infeasible, Outcome, Stopped
from gspdom._fold.compiled.compiled_problem import CompiledProblem
from gspdom._solve.job import Job

Method: TypeAlias = (
    Literal["series-parallel", "search", "enumeration", "full", "pruned", "by-sites"]  # exact
    | Literal["greedy", "swaps", "subgradient", "program", "hitting-sets", "regions"]  # timed
    | Literal["presolve", "apart", "crowd", "unlimited"]  # by making other jobs and solving those
)


class Attempt(NamedTuple):
    """A method and its limits. An integer program runs beside the attempts that follow it."""

    method: Method
    limits: Limits


Schedule: TypeAlias = Callable[[Job, Limits], Iterator[Attempt]]
"""A function that yields the attempts at a job, such as `attempts`."""

RunAttempts: TypeAlias = Callable[[Job, Limits, Schedule], Outcome]
"""The type of `dispatch.run_attempts`, which is passed to the methods that make further jobs."""


def attempts(job: Job, limits: Limits) -> Iterator[Attempt]:
    """Yield the attempts at a job, in order.

    The sequence is lazy, so the core is decomposed only if the first attempts are not enough.
    """
    if job.knapsack:
        yield from _with_a_limit_on_sites(job, limits)
        return
    if job.cannot_be_split:
        yield Attempt("enumeration", limits)
        return
    if first := first_attempt(job.problem, job.size, job.has_core, limits):
        yield first
    if not job.has_core:
        return
    if job.is_disconnected:
        together = limits.share(tuning.EXACT_SHARE)
        if _suits_one_fold(job, together):
            yield from _exact_attempts(job, together, is_small=False)
        yield Attempt("apart", limits)
        return
    yield from _first_solution_and_bound(job, limits)
    yield from _program_attempt(job, limits)
    if job.problem.by_rule is None:
        return
    has_regions = suits_regions(job, limits)
    # On a small graph the exact methods get all the time, as regions would not beat the search.
    exact = limits.share(tuning.EXACT_SHARE if has_regions and not first else 1)
    if not first and has_time_to_decompose(job, exact) and suits_presolve(job):
        yield Attempt("presolve", exact)
    if has_time_to_decompose(job, exact):
        yield from _exact_attempts(job, exact, bool(first))
    yield from _regions_attempt(job, limits)


def reduced_attempts(job: Job, limits: Limits) -> Iterator[Attempt]:
    """The schedule for what presolve has left of a graph."""
    if first := first_attempt(job.problem, job.size, job.has_core, limits):
        yield first
    if job.has_core:
        yield from _exact_attempts(job, limits, bool(first))


def must_share_time(components: int, limits: Limits) -> bool:
    """Whether the time limit is too short to give each component a program and regions."""
    is_short = limits.seconds is not None and limits.seconds < tuning.COMPONENT_SECONDS * components
    return components > 1 and is_short


def shared_attempts(job: Job, limits: Limits) -> Iterator[Attempt]:
    """The schedule for components that must share the time, taken as one job."""
    yield from _first_solution_and_bound(job, limits)
    yield from _program_attempt(job, limits)
    yield Attempt("crowd", limits)


def heuristics_alone(job: Job, limits: Limits) -> Iterator[Attempt]:
    """The schedule for the components that the exact methods of "crowd" have left unsolved."""
    yield from _first_solution_and_bound(job, limits)
    yield from _regions_attempt(job, limits)


def quick_point_attempts(job: Job, limits: Limits) -> Iterator[Attempt]:
    """The first schedule for one point of a curve that is too wide to fold.

    Its incumbent has the greedy solution already, unless sites have costs.
    """
    if not job.incumbent.best or (job.knapsack and job.knapsack.has_costs):
        yield from greedy_attempt(job, limits)
    limits = limits.sooner(job.checker.seconds)
    yield from _bound_attempt(job, limits.share(tuning.SUBGRADIENT_SHARE))
    yield Attempt("swaps", limits)


def point_attempts(job: Job, limits: Limits) -> Iterator[Attempt]:
    """The second schedule for one point of such a curve."""
    yield from _program_attempt(job, limits)
    yield from _knapsack_heuristics(job, limits)


def greedy_attempt(job: Job, limits: Limits) -> Iterator[Attempt]:
    """Yield the attempt at a first solution, if it suits the job."""
    if suits_greedy(job, limits):
        yield Attempt("greedy", limits)


def _bound_attempt(job: Job, limits: Limits) -> Iterator[Attempt]:
    """Yield the attempt at a bound by subgradients, if the rule has demands to relax."""
    if suits_greedy(job, limits) and job.demands:
        yield Attempt("subgradient", limits)


def _first_solution_and_bound(job: Job, limits: Limits) -> Iterator[Attempt]:
    """Yield the attempts that give a job without a limit on sites something to show at once."""
    yield from greedy_attempt(job, limits)
    yield from _bound_attempt(
        job, limits.cap_work(tuning.FIRST_STEPS).share(tuning.FIRST_BOUND_SHARE)
    )


def _regions_attempt(job: Job, limits: Limits) -> Iterator[Attempt]:
    """Yield the attempt by regions, if they suit the job."""
    if suits_regions(job, limits):
        yield Attempt("regions", limits)


def _program_attempt(job: Job, limits: Limits) -> Iterator[Attempt]:
    """Yield the attempt at the kind of integer program that the problem has, if HiGHS may start.

    It is left out on a graph so large that HiGHS would only take memory from the regions, and have
    nothing to show in time.
    """
    most = tuning.PROGRAM_VERTICES + tuning.PROGRAM_RATE * (limits.seconds or 0)
    if not may_start_program(limits):
        return
    if _suits_hitting_sets(job, limits):
        yield Attempt("hitting-sets", limits)
    elif job.problem.by_rule is not None and not (job.size > most and suits_regions(job, limits)):
        yield Attempt("program", limits)


def _suits_hitting_sets(job: Job, limits: Limits) -> bool:
    """Whether the problem has `must_hit`, and calling it would not crowd out the regions."""
    most = tuning.HITTING_SET_RATE * (1 + (limits.seconds or 0))
    return job.problem.has_must_hit and not (job.size > most and suits_regions(job, limits))


def _exact_attempts(job: Job, limits: Limits, is_small: bool) -> Iterator[Attempt]:
    """Yield the folds of a connected graph's core, with the search around them if `is_small`.

    The search goes first for about as long as the fold should take, and last for as long as it may.
    """
    nodes = min(job.transitions / tuning.TRANSITIONS_PER_NODE, tuning.MOST_NODES)
    if is_small and nodes > tuning.FIRST_NODES:
        yield Attempt("search", limits.cap_work(nodes))
    if job.problem.rule.connected:  # Pruning sees one terminal at a time, and not connectivity.
        yield Attempt("full", limits)
    else:
        if (repeats := _repeats(job)) > tuning.REPEATS:
            brief = limits.cap_work(job.transitions / tuning.TRANSITIONS_PER_WORK)
            if repeats > tuning.TABLE_REPEATS and job.is_narrow and job.costs.are_alike:
                yield Attempt("pruned", brief)
            yield Attempt("full", brief)
        yield Attempt("pruned", limits)
    if is_small and nodes < tuning.MOST_NODES:
        yield Attempt("search", limits.cap_work(tuning.MOST_NODES))


def _with_a_limit_on_sites(job: Job, limits: Limits) -> Iterator[Attempt]:
    """Yield the attempts at a request with `at_most`.

    The limit may not bind, and other methods reach further than "by-sites", so "unlimited" is tried
    too.
    """
    yield from greedy_attempt(job, limits)
    if job.has_core:
        yield from _program_attempt(job, limits)
    exact = limits_by_sites(job, limits)
    methods: list[Method] = ["unlimited", "by-sites"]
    # Penalties are there to be weighed against a limit, so it will bind: "by-sites" goes first.
    for method in methods[::-1] if job.request.penalties else methods:
        if has_time_to_decompose(job, exact):
            yield Attempt(method, exact)
    if not job.has_core:
        yield from _program_attempt(job, limits)
    yield from _knapsack_heuristics(job, limits)


def limits_by_sites(job: Job, limits: Limits) -> Limits:
    """The limits for the exact methods under `at_most`, in which no heuristic starts.

    On a series-parallel graph the work is about vertices × sites unless sites have costs, and no
    time limit then stops it before there is another solution to give.
    """
    knapsack, has_heuristics = job.request.knapsack, suits_greedy(job, limits)
    exact = limits.share(tuning.EXACT_SHARE if has_heuristics else 1)._replace(seconds=None)
    if job.has_core:
        return exact
    if not ((knapsack and knapsack.has_costs) or (has_heuristics and job.incumbent.best)):
        return limits.within(None)
    return exact._replace(deadline=max(exact.deadline, clock() + tuning.GRACE))


def _knapsack_heuristics(job: Job, limits: Limits) -> Iterator[Attempt]:
    """Yield what follows the folds of a job with `at_most`, if there is a time limit."""
    if not suits_greedy(job, limits):
        yield from _regions_attempt(job, limits)
        return
    if limits.deadline - clock() > job.checker.seconds:
        job.checker.calibrate()
    timely = limits.sooner(job.checker.seconds)
    yield Attempt("swaps", timely.share(tuning.SWAP_SHARE))
    yield from _bound_attempt(job, timely.share(tuning.SUBGRADIENT_SHARE))
    is_sparse = len(job.adjacency.neighbours) <= tuning.DENSE_DEGREE * job.size
    if is_sparse and suits_regions(job, limits):
        yield Attempt("regions", limits.share(1 - tuning.LAST_SWAP_SHARE))
    yield Attempt("swaps", limits.sooner(job.checker.seconds))


def first_attempt(
    problem: CompiledProblem, size: int, has_core: bool, limits: Limits
) -> Attempt | None:
    """The quick attempt that needs no tree decomposition and heeds no time limit, if one suits.

    It takes no job, so that a batch can ask about many graphs without making one for each.
    """
    if not has_core:
        return Attempt("series-parallel", limits)
    if problem.enumerates(size):
        return Attempt("enumeration", limits)
    is_small = size <= tuning.SEARCH_VERTICES and limits.budget >= tuning.SEARCH_BYTES
    if is_small and problem.by_rule is not None and problem.rule.neighbour_automaton is not None:
        return Attempt("search", Limits(limits.budget, tuning.FIRST_NODES))
    return None


def may_start_program(limits: Limits) -> bool:
    """Whether HiGHS may start: only under a time limit, and only if it is not running already."""
    return limits.seconds is not None and limits.race is None


def suits_greedy(job: Job, limits: Limits) -> bool:
    """Whether the methods of `greedy/` can take the job: under a time limit, if the rule suits."""
    return limits.seconds is not None and job.options is not None


def has_time_to_decompose(job: Job, limits: Limits) -> bool:
    """Whether the core can be decomposed within the limits, as that cannot be stopped."""
    left = max(limits.deadline - clock(), tuning.TIME_SLICE)
    return tuning.DECOMPOSE_TIME * len(job.forest.core.root) < left


def _suits_one_fold(job: Job, limits: Limits) -> bool:
    """Whether a graph's components are many and narrow, and finding that out suits the limits."""
    count = int(job.components_with_core.max())
    are_few = job.size > tuning.TOGETHER_VERTICES * (count - 1)
    # Where time is short, ordering components that prove wide would starve the heuristics.
    if are_few or job.problem.by_rule is None or must_share_time(count, limits):
        return False
    # Each piece gets a cost for each pair of states, and here they are all held at once.
    fits = 8 * len(job.request.graph.tails) * job.folded.rule.vertex.identity**2 <= limits.budget
    is_timely = clock() < limits.deadline and has_time_to_decompose(job, limits)
    if not (fits and is_timely and job.is_narrow):
        return False
    return job.transitions <= tuning.TOGETHER_TRANSITIONS * (count - 1)


def suits_presolve(job: Job) -> bool:
    """Whether the core is not narrow, and a vertex's label and its neighbours' decide its state."""
    rule = job.problem.rule
    if rule.connected or job.is_narrow or not (automaton := rule.neighbour_automaton):
        return False
    return automaton.reads_labels(rule.label_count)


def suits_regions(job: Job, limits: Limits) -> bool:
    """Whether the regions can take the job.

    They need a time limit to end them, some memory, an edge, and a rule that looks no further than
    a vertex's neighbours.
    """
    if limits.seconds is None or limits.budget < tuning.REGION_BYTES or job.problem.by_rule is None:
        return False
    rule = job.problem.rule
    return len(job.request.graph.tails) > 0 and not rule.connected and rule.vertex.keeps_labels


def _repeats(job: Job) -> float:
    """How often a join occurs on average, counted by transitions; or 0 if "full" does not suit.

    The full fold beats the pruned one if a few large joins, repeated, make up most of the
    decomposition, and all tables can be kept.
    """
    decomposed = job.decomposed
    if isinstance(decomposed, Infeasible | Stopped) or job.costs.table.dtype.hasobject:
        return 0
    entries, transitions = decomposed.domains.entries, decomposed.domains.transitions
    joins = len(transitions) - len(decomposed.core.step)
    if job.transitions <= tuning.TRANSITIONS_PER_JOIN * joins:
        return 0
    if entries.sum() > tuning.FULL_ENTRIES or job.transitions > tuning.FULL_TRANSITIONS:
        return 0
    # Joins with equal bounds on their transitions and entries are likely to be alike.
    distinct = np.unique(transitions + 1j * entries).real
    return float(job.transitions / distinct.sum())
