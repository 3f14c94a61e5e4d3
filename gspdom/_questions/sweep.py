"""Many graphs, in order and in bounded memory, in this process or on an executor."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain, pairwise, starmap
from typing import TYPE_CHECKING, Any, TypeAlias, cast

import networkx as nx

from gspdom._compile.problem import compile_problem
from gspdom._errors import GspdomError, InputError, NotGSPError
from gspdom._graph.batch import batch_of
from gspdom._graph.indexed import GraphLike, V
from gspdom._graph.witness import k4_witness
from gspdom._problem.registry import ProblemLike
from gspdom._questions.assemble import DEFAULT_BUDGET, infeasible, require_budget
from gspdom._questions.batches import LARGEST, solve_batch
from gspdom._questions.chunks import in_chunks, map_ahead
from gspdom._questions.solution import Solution, solution_of
from gspdom._questions.solve import Labelled, best_labels, seconds_allowed
from gspdom._request.pins import collected
from gspdom._request.request import Request, make_request, plain_costs, stacked_costs
from gspdom._request.weights import Weight, as_mapping
from gspdom._search.branch import INFEASIBLE, SOLVED

if TYPE_CHECKING:
    from concurrent.futures import Executor

_Outcome: TypeAlias = Labelled | GspdomError | None

_CHUNKS_IN_FLIGHT = 32


def solve_many(
    graphs: Iterable[GraphLike[V]],
    problem: ProblemLike,
    *,
    executor: Executor | None = None,
    weight: Weight = None,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    maximize: bool = False,
    budget: float = DEFAULT_BUDGET,
    time_limit: float | None = None,
    in_flight: int = _CHUNKS_IN_FLIGHT,
) -> Iterator[Solution[V] | GspdomError]:
    """For each graph in turn, its optimal solution or the error that `solve` would raise.

    The other arguments are those of `solve`, and apply to each graph on its own.

    Args:
        graphs: Any iterable, even an endless one. Small graphs are solved in batches if they come
            from a list or from `read_graphs`, or if there is an executor.
        problem: A `Problem`, or a registered name. A bad one raises at the call.
        executor: Any `concurrent.futures.Executor`. It is given chunks of up to 128 graphs, and
            is not shut down.
        in_flight: The most chunks that are out at once. Keep it above the number of workers.

    Examples:
        >>> [s.value for s in solve_many(map(nx.path_graph, range(1, 8)), "one-two")]
        [1, 1, 1, 2, 2, 2, 3]
    """
    if isinstance(graphs, nx.Graph | str) or not isinstance(graphs, Iterable):
        raise InputError(f"solve_many takes an iterable of graphs, not a {type(graphs).__name__}.")
    if not isinstance(in_flight, int) or in_flight < 1:
        raise InputError(f"in_flight is a number of chunks, 1 or more, not {in_flight!r}.")
    plugin = compile_problem(problem).plugin
    seconds = seconds_allowed(time_limit)
    options = (
        as_mapping(weight),
        collected(include, "include"),
        collected(exclude, "exclude"),
        maximize,
    )

    requests: deque[Request[V] | GspdomError] = deque()

    def send(graph: GraphLike[V]) -> Request[Any] | None:
        """Workers see only numbers, so the caller's own vertices come back, and need not pickle."""
        try:
            request = make_request(graph, plugin, *options, exact=False)
        except GspdomError as error:
            requests.append(error)
            return None
        requests.append(request)
        return request.numbered() if executor else request

    def receive(outcome: _Outcome) -> Solution[V] | GspdomError:
        request = requests.popleft()
        if isinstance(request, GspdomError):
            return request
        if isinstance(outcome, NotGSPError):
            outcome._find_witness = partial(k4_witness, request.graph)
        return (
            solution_of(request, *outcome)
            if isinstance(outcome, tuple)
            else cast(GspdomError, outcome)
        )

    def results() -> Iterator[Solution[V] | GspdomError]:
        chunks = in_chunks(graphs, send, _vertex_count, may_wait=executor is not None)
        work = partial(_listed if executor else _outcomes, problem, budget, seconds)
        with closing(map_ahead(work, chunks, executor, in_flight)) as outcomes:
            yield from map(receive, chain.from_iterable(outcomes))

    return results()


def _vertex_count(request: Request[Any] | None) -> int:
    return len(request.graph.vertices) if request else 0


def _listed(*arguments: Any) -> Iterable[_Outcome]:
    return list(_outcomes(*arguments))


def _outcomes(
    problem: ProblemLike, budget: float, seconds: float | None, chunk: list[Request[Any] | None]
) -> Iterator[_Outcome]:
    """The small graphs go in one batch. Each of the others is solved when its turn comes."""
    batched = _batched(chunk, problem, budget) if len(chunk) > 2 else {}
    for i, request in enumerate(chunk):
        try:
            yield (
                best_labels(request, problem, budget, seconds)
                if request and i not in batched
                else batched.get(i)
            )
        except GspdomError as error:
            yield error.with_traceback(None)  # The traceback would keep the tables alive.


def _batched(
    chunk: list[Request[Any] | None], problem: ProblemLike, budget: float
) -> dict[int, _Outcome]:
    small = {i: r for i, r in enumerate(chunk) if r and len(r.graph.vertices) <= LARGEST}
    is_plain = not any(r.weights.units is not None or r.pins is not None for r in small.values())
    each = {} if is_plain else {i: request.costs() for i, request in small.items()}
    small = {i: r for i, r in small.items() if is_plain or each[i].table.dtype.kind == "i"}
    if not small:
        return {}
    graphs, first = batch_of([r.graph for r in small.values()]), next(iter(small.values()))
    costs = (
        plain_costs(graphs.first[-1], LARGEST, first.worth, first.maximize)
        if is_plain
        else stacked_costs([each[i] for i in small])
    )
    if costs.table.dtype.hasobject:
        return {}
    try:
        require_budget(budget)
        status, labels = solve_batch(graphs, problem, costs, budget)
    except GspdomError:  # It is then reported for each graph that meets it.
        return {}
    spans = starmap(slice, pairwise(graphs.first.tolist()))
    return {
        i: (labels[span], 0) if code == SOLVED else infeasible(request, problem)
        for (i, request), code, span in zip(small.items(), status.tolist(), spans, strict=True)
        if code in (SOLVED, INFEASIBLE)
    }
