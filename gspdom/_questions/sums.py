"""Questions that are one fold in one semiring."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

import numpy as np

from gspdom._base import tuning
from gspdom._base.kernel import is_compiling
from gspdom._base.meter import checked_limits
from gspdom._base.tuning import DEFAULT_BUDGET
from gspdom._errors import InputError
from gspdom._fold.circuit.generic import fold_total
from gspdom._fold.circuit.wiring import Circuit
from gspdom._fold.compiled.compiled_problem import compile_problem
from gspdom._fold.polynomials import modular, terms
from gspdom._fold.polynomials.exponents import smaller_exponents
from gspdom._fold.polynomials.kronecker import trimmed
from gspdom._fold.polynomials.packed import PackedPolynomials
from gspdom._fold.semiring import Semiring, require_semiring
from gspdom._frozen import brief
from gspdom._graph.graph_like import GraphLike, V
from gspdom._problem.label_values import as_exponents
from gspdom._problem.registry import ProblemLike, resolve
from gspdom._questions.all_solutions import circuit_for, space_for
from gspdom._request.arguments import make_request
from gspdom._request.per_vertex import Weight
from gspdom._request.request import Request
from gspdom.semirings import COUNTING, MAX_PLUS

T = TypeVar("T")

_BYTES_PER_ITEM = 8  # of a tuple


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
    require_semiring(semiring, value)
    request = make_request(graph, problem, include=include, exclude=exclude)
    if not compile_problem(problem).is_unique and not _is_idempotent(semiring):
        compile_problem(problem).require_unique("a sum in a semiring where one + one is not one")
    return over_derivations(request, problem, semiring, value, budget)


def over_derivations(
    request: Request[V],
    problem: ProblemLike,
    semiring: Semiring[T],
    value: Callable[[V, int], T],
    budget: float,
) -> T:
    """`fold`, in which a solution counts once for each of its derivations."""
    circuit = circuit_for(request, problem, budget)
    allowed, names = request.prices(int), request.graph.vertices
    return fold_total(circuit, semiring, lambda v: {k: value(names[v], k) for k in allowed(v)})


def _is_idempotent(semiring: Semiring[Any]) -> bool:
    return bool(np.all(semiring.add(semiring.one, semiring.one) == semiring.one))


def count(
    graph: GraphLike[Any],
    problem: ProblemLike,
    *,
    optimal: bool = False,
    weight: Weight = None,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    maximize: bool = False,
    exempt: Iterable[Hashable] = (),
    budget: float = DEFAULT_BUDGET,
) -> int:
    """The exact number of solutions, or with `optimal=True` of the optimal ones.

    The other arguments are those of `solve`.

    Examples:
        >>> triangle = [(1, 2), (2, 3), (3, 1)]
        >>> count(triangle, "one-two"), count(triangle, "one-two", optimal=True)
        (7, 3)
    """
    request = make_request(
        graph,
        problem,
        weight=weight,
        include=include,
        exclude=exclude,
        maximize=maximize,
        exempt=exempt,
    )
    circuit = space_for(request, problem, budget, optimal)
    return _total(request, circuit)


def polynomial(
    graph: GraphLike[Any],
    problem: ProblemLike,
    *,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    exempt: Iterable[Hashable] = (),
    budget: float = DEFAULT_BUDGET,
) -> tuple[int, ...]:
    """How many solutions there are of each value: item `k` counts those of value `k`.

    There is no trailing 0, so no solution gives `()`. The arguments are those of `solve`.

    Raises:
        InputError: A label's value is negative or a fraction, or so large that the tuple would fit
            neither `budget` nor the default one.

    Examples:
        >>> polynomial([(1, 2), (2, 3)], "domination")
        (0, 1, 3, 1)
    """
    request = make_request(graph, problem, include=include, exclude=exclude, exempt=exempt)
    exponents = as_exponents(request.label_values, resolve(problem).name)
    circuit = space_for(request, problem, budget, optimal=False)
    room = checked_limits(budget).budget
    _require_room_for_result(request, circuit, exponents, max(room, DEFAULT_BUDGET))
    total = _total(request, circuit)
    if not total:
        return ()
    small = smaller_exponents(exponents, circuit.vertex_count)
    degree = max(small.exponents) * circuit.vertex_count
    if _suits_kernels(circuit, degree, total.bit_length()):
        return small.undone(trimmed(_in_kernels(request, circuit, small.exponents, total, room)))
    ring = PackedPolynomials.holding(total)
    powers = request.prices(lambda label: ring.power(small.exponents[label]))
    return small.undone(ring.coefficients(fold_total(circuit, ring, powers)))


def _require_room_for_result(
    request: Request[Any], circuit: Circuit, exponents: Sequence[int], room: float
) -> None:
    """Refuse a polynomial whose tuple of coefficients would itself take more than `room` bytes."""
    if _BYTES_PER_ITEM * max(exponents) * circuit.vertex_count <= room:
        return
    degree = fold_total(circuit, MAX_PLUS, request.prices(exponents.__getitem__))
    if _BYTES_PER_ITEM * degree > room:
        raise InputError(
            f"The polynomial has degree {brief(degree)}, and so many coefficients do not fit the "
            "budget. Give the labels smaller values, or raise budget (--budget)."
        )


def _total(request: Request[Any], circuit: Circuit) -> int:
    """No more solutions than labellings: that is the bound for the primes."""
    labels = len(request.label_values.units)
    if _suits_kernels(circuit, 0, circuit.vertex_count * (labels - 1).bit_length()):
        bound = labels**circuit.vertex_count
        room = math.inf if bound.bit_length() < tuning.SCALAR_BITS else 0
        return _in_kernels(request, circuit, [0] * labels, bound, room)[0]
    return int(fold_total(circuit, COUNTING, request.prices(lambda _: 1)))


def _in_kernels(
    request: Request[Any], circuit: Circuit, exponents: Sequence[int], bound: int, room: float
) -> list[int]:
    """Term by term if that is less work and has the room, and otherwise in lanes."""
    given = circuit, request.allowed(), exponents, bound
    room -= sum(column.nbytes for column in circuit.operations)
    return (room > 0 and terms.coefficients(*given, room)) or modular.coefficients(*given)


def _suits_kernels(circuit: Circuit, degree: int, bits: int) -> bool:
    """Every step works in every lane, while in Python the many small pieces have small numbers."""
    lanes = (degree + 1) * (bits // modular.PRIME_BITS + 1)
    is_wide = circuit.transition_count > tuning.DENSE_TRANSITIONS * circuit.vertex_count
    is_worth_it = lanes <= tuning.FEW_LANES or (is_wide and degree < tuning.MOST_TERMS)
    return is_compiling() and circuit.transition_count > tuning.KERNEL_TRANSITIONS and is_worth_it
