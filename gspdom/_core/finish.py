"""The circuit of a graph with a core: the forest's steps, and then one step for each join."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import numpy as np

from gspdom._core.estimate import BYTES_PER_ENTRY, BYTES_PER_MOVE, Reach, estimate_bytes
from gspdom._core.join import CODE_BITS, Support, join_gate
from gspdom._core.order import Order, min_fill
from gspdom._core.plan import Join, Shape, plan_joins
from gspdom._core.vertex import RuleMachine, rule_machine_for
from gspdom._errors import TooWideError
from gspdom._fold.circuit import UNIT, Circuit, first_core_step, step_of, wire
from gspdom._fold.gates import Gates, pack
from gspdom._fold.minplus import Costs, minimize
from gspdom._graph.forest import Forest
from gspdom._graph.indexed import IndexedGraph
from gspdom._graph.witness import k4_witness
from gspdom._kernel import Array
from gspdom._problem.protocols import Problem

_ONLY_ZERO = np.zeros(1, np.int64)


def wire_with_core(
    graph: IndexedGraph[Any], forest: Forest, problem: Problem[Any], budget: float
) -> Circuit:
    """Order the core, check the cost against the budget, and only then make the gates."""
    rule, size = rule_machine_for(problem), len(graph.vertices)
    ends = list(zip(forest.core.source.tolist(), forest.core.target.tolist(), strict=True))
    widest = CODE_BITS // rule.tables.bits - 1
    order = min_fill(ends, widest)
    refusal = partial(_too_wide, graph, problem, order, widest, budget)
    if order.width > widest:
        raise refusal(BYTES_PER_MOVE * len(rule.tables.label) ** (min(order.width, 100) + 1))
    joins = plan_joins(ends, order.vertices)
    steps = [step_of(forest, node) for node in forest.core.root.tolist()]
    supports, reaches = zip(*_piece_supports(forest, steps, rule, size), strict=True)
    estimate = estimate_bytes(joins, [(), *reaches], rule, size)
    if estimate > budget:
        raise refusal(estimate)
    spent = 0

    def spend(amount: int) -> None:
        """The estimate expects joins that look alike to share a gate. Hold it to that."""
        nonlocal spent
        spent += amount
        if spent > budget:
            raise refusal(2 * spent)

    gate_of, gates = _make_gates(joins, supports, rule, spend)
    first = first_core_step(forest)
    step = [UNIT, *steps, *range(first, first + len(joins))]
    rows = [(step[j.left], step[j.right], g, j.vertex) for j, g in zip(joins, gate_of, strict=True)]
    return wire(forest, rule.machine, size, (np.array(rows, np.int64), gates))


def _piece_supports(
    forest: Forest, steps: list[int], rule: RuleMachine, vertex_count: int
) -> list[tuple[Support, Reach]]:
    """The states that each two-terminal piece can take, from a fold in which all costs are 0."""
    free = Costs(np.zeros((vertex_count + 1, rule.machine.label_count), np.int32), 1)
    optima = minimize(wire(forest, rule.machine, vertex_count), free)

    @cache
    def support(defined: bytes) -> tuple[Support, Reach]:
        rows = [(x, y, e) for e, pairs in enumerate(rule.pairs) if defined[e] for x, y in pairs]
        xs, ys, entries = np.array(rows, np.int64).reshape(-1, 3).T.copy()
        reach = frozenset(xs.tolist()), frozenset(ys.tolist())
        return Support(xs | ys << rule.tables.bits, entries), reach

    of_step = {step: support(optima.defined(step).tobytes()) for step in set(steps)}
    return [of_step[step] for step in steps]


def _make_gates(
    joins: Sequence[Join],
    pieces: Sequence[Support],
    rule: RuleMachine,
    spend: Callable[[int], None],
) -> tuple[list[int], Gates]:
    """The gate of each join, and all the gates. Equal supports are one object, known by its id."""
    gates = list(rule.machine.each)
    made: dict[tuple[int, int, Shape], tuple[int, Support]] = {}
    by_codes: dict[bytes, Support] = {}

    def intern(codes: Array) -> Support:
        return by_codes.setdefault(codes.tobytes(), Support(codes, np.arange(len(codes))))

    supports, gate_of = [intern(_ONLY_ZERO), *pieces], []
    for join in joins:
        left, right = supports[join.left], supports[join.right]
        key = id(left), id(right), join.shape
        if key not in made:
            gate, codes = join_gate(
                left, right, join.shape, rule.tables, lambda moves: spend(BYTES_PER_MOVE * moves)
            )
            made[key] = len(gates), intern(codes)
            gates.append(gate)
        number, support = made[key]
        spend(BYTES_PER_ENTRY * len(support.codes))
        gate_of.append(number)
        supports.append(support)
    return gate_of, pack(gates)


def _too_wide(
    graph: IndexedGraph[Any],
    problem: Problem[Any],
    order: Order,
    widest: int,
    budget: float,
    estimate: int,
) -> TooWideError:
    remedy = (
        f"No budget takes this problem past width {widest}. Use an integer program."
        if order.width > widest
        else f"If the machine has the memory, pass budget={estimate}, or use an integer program."
    )
    message = (
        f"The part of the graph that is not series-parallel has width {order.width}"
        f"{'' if order.finished else ' or more'}. For {problem.name!r} the estimate is "
        f"{estimate / 1e9:.3g} GB of tables, and the budget is {budget / 1e9:.3g} GB. {remedy}"
    )
    return TooWideError(message, partial(k4_witness, graph), order.width, estimate)
