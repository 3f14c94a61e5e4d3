"""Questions that are one fold in one semiring."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

from gspdom._errors import InputError
from gspdom._fold.generic import Semiring, fold_total, require_semiring
from gspdom._graph.indexed import GraphLike, V
from gspdom._problem.registry import ProblemLike
from gspdom._questions.assemble import DEFAULT_BUDGET, circuit_for, space_for
from gspdom._questions.packed import PackedPolynomials
from gspdom._questions.request import make_request
from gspdom._questions.weights import Weight
from gspdom.semirings import COUNTING

T = TypeVar("T")


def fold(
    graph: GraphLike[V],
    problem: ProblemLike,
    semiring: Semiring[T],
    value: Callable[[V, int], T],
    *,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    budget: float = DEFAULT_BUDGET,
) -> T:
    """The sum, over all solutions, of the product of `value(vertex, label)` over all vertices.

    It takes a linear number of semiring operations. `value` is asked about label 0 too. The other
    arguments are those of `solve`.

    Examples:
        >>> from gspdom.semirings import MIN_PLUS
        >>> fold([(1, 2), (2, 3)], "one-two", MIN_PLUS, lambda vertex, label: vertex * label)
        2
    """
    require_semiring(semiring)
    if not callable(value):
        raise InputError(f"value must be a function of a vertex and a label, not {value!r}.")
    request = make_request(graph, None, include, exclude)
    circuit = circuit_for(request, problem, budget)
    allowed, names = request.prices(range(circuit.label_count)), request.graph.vertices
    return fold_total(circuit, semiring, lambda v: {k: value(names[v], k) for k in allowed(v)})


def count(
    graph: GraphLike[Any],
    problem: ProblemLike,
    *,
    optimal: bool = False,
    weight: Weight = None,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    maximize: bool = False,
    budget: float = DEFAULT_BUDGET,
) -> int:
    """The exact number of solutions, or with `optimal=True` of the optimal ones.

    The other arguments are those of `solve`.

    Examples:
        >>> triangle = [(1, 2), (2, 3), (3, 1)]
        >>> count(triangle, "one-two"), count(triangle, "one-two", optimal=True)
        (7, 3)
    """
    request = make_request(graph, weight, include, exclude, maximize)
    circuit = space_for(request, problem, budget, optimal)
    return int(fold_total(circuit, COUNTING, request.prices([1] * circuit.label_count)))


def polynomial(
    graph: GraphLike[Any],
    problem: ProblemLike,
    *,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    budget: float = DEFAULT_BUDGET,
) -> tuple[int, ...]:
    """How many solutions there are of each value: item `k` counts those whose labels sum to `k`.

    There is no trailing 0, so no solution gives `()`. The arguments are those of `solve`.

    Examples:
        >>> polynomial([(1, 2), (2, 3)], "domination")
        (0, 1, 3, 1)
    """
    request = make_request(graph, None, include, exclude)
    circuit = circuit_for(request, problem, budget)
    total = fold_total(circuit, COUNTING, request.prices([1] * circuit.label_count))
    if not total:
        return ()
    ring = PackedPolynomials.holding(total)
    powers = map(ring.power, range(circuit.label_count))
    return ring.coefficients(fold_total(circuit, ring, request.prices(powers)))
