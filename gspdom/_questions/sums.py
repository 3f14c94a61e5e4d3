"""`fold`, `count` and `polynomial`: the questions whose answer is a sum over all solutions.

Each evaluates the circuit of a graph and a problem in a semiring. `fold` takes the caller's
semiring. Counts and polynomials are folded with Python's big integers or, where that is quicker, in
kernels by modular arithmetic and the Chinese remainder theorem.
"""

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
_ANY_MACHINE = 1e15  # bytes that none has, whatever the budget says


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
    """The sum that `fold` returns, but with a solution counted once for each of its derivations."""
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
    max_bytes = checked_limits(budget).budget
    result_bytes = min(max(max_bytes, DEFAULT_BUDGET), _ANY_MACHINE)
    _check_result_fits(request, circuit, exponents, result_bytes)
    total = _total(request, circuit)
    if not total:
        return ()
    small = smaller_exponents(exponents, circuit.vertex_count)
    degree = max(small.exponents) * circuit.vertex_count
    if _suits_kernels(circuit, degree, total.bit_length()):
        coefficients = _in_kernels(request, circuit, small.exponents, total, max_bytes)
        return small.undone(trimmed(coefficients))
    ring = PackedPolynomials.holding(total)
    powers = request.prices(lambda label: ring.power(small.exponents[label]))
    return small.undone(ring.coefficients(fold_total(circuit, ring, powers)))


def _check_result_fits(
    request: Request[Any], circuit: Circuit, exponents: Sequence[int], max_bytes: float
) -> None:
    """Refuse a polynomial whose tuple of coefficients would itself take more than `max_bytes`."""
    if _BYTES_PER_ITEM * max(exponents) * circuit.vertex_count <= max_bytes:
        return
    degree = fold_total(circuit, MAX_PLUS, request.prices(exponents.__getitem__))
    if _BYTES_PER_ITEM * degree > max_bytes:
        raise InputError(
            f"The polynomial has degree {brief(degree)}, and so many coefficients do not fit the "
            "budget. Give the labels smaller values, or raise budget (--budget)."
        )


def _total(request: Request[Any], circuit: Circuit) -> int:
    """The number of solutions in the circuit that the pins allow.

    The kernels need a bound on it to choose their moduli, and the number of labellings is one.
    """
    labels = len(request.label_values.units)
    if _suits_kernels(circuit, 0, circuit.vertex_count * (labels - 1).bit_length()):
        bound = labels**circuit.vertex_count
        max_bytes = math.inf if bound.bit_length() < tuning.SCALAR_BITS else 0
        return _in_kernels(request, circuit, [0] * labels, bound, max_bytes)[0]
    return int(fold_total(circuit, COUNTING, request.prices(lambda _: 1)))


def _in_kernels(
    request: Request[Any], circuit: Circuit, exponents: Sequence[int], bound: int, max_bytes: float
) -> list[int]:
    """The number of solutions with each sum of `exponents`. No such number may exceed `bound`.

    The fold is term by term if that is less work and fits in `max_bytes`. Otherwise it is by
    evaluation and interpolation, modulo several primes.
    """
    given = circuit, request.allowed(), exponents, bound
    max_bytes -= sum(column.nbytes for column in circuit.operations)
    by_terms = max_bytes > 0 and terms.coefficients(*given, max_bytes)
    return by_terms or modular.coefficients(*given)


def _suits_kernels(circuit: Circuit, degree: int, bits: int) -> bool:
    """Whether kernels should beat Python, for this degree and coefficients of so many bits.

    A kernel does every step in every lane, of which there is one for each prime and evaluation
    point. In Python the many small pieces have small numbers, and so cost little.
    """
    lanes = (degree + 1) * (bits // modular.PRIME_BITS + 1)
    is_dense = circuit.transition_count > tuning.DENSE_TRANSITIONS * circuit.vertex_count
    is_worth_it = lanes <= tuning.FEW_LANES or (is_dense and degree < tuning.MOST_TERMS)
    return is_compiling() and circuit.transition_count > tuning.KERNEL_TRANSITIONS and is_worth_it
