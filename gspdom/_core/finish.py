"""The circuit of a graph with a core: the forest's steps, and then one step for each join."""

from __future__ import annotations

from functools import lru_cache, partial
from typing import Any

import numpy as np

from gspdom._core.estimate import BYTES_PER_MOVE, Reach, estimate_bytes
from gspdom._core.gates import make_gates
from gspdom._core.join import CODE_BITS, Support
from gspdom._core.order import Order, best_order
from gspdom._core.plan import plan_joins
from gspdom._core.vertex import RuleMachine, rule_machine_for
from gspdom._errors import TooWideError
from gspdom._fold.circuit import UNIT, Circuit, first_core_step, step_of, wire
from gspdom._fold.minplus import Costs, minimize
from gspdom._graph.forest import Forest
from gspdom._graph.indexed import IndexedGraph
from gspdom._graph.witness import k4_witness
from gspdom._problem.protocols import Problem

_UNITS = (1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (1, "bytes")


def wire_with_core(
    graph: IndexedGraph[Any], forest: Forest, problem: Problem[Any], budget: float
) -> Circuit:
    """Order the core, check the cost against the budget, and only then make the gates."""
    rule, size = rule_machine_for(problem), len(graph.vertices)
    ends = forest.core.ends()
    widest = CODE_BITS // rule.tables.bits - 1
    order = best_order(ends, widest)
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

    gate_of, gates = make_gates(joins, supports, rule, spend)
    first = first_core_step(forest)
    step = np.array([UNIT, *steps, *range(first, first + len(gate_of))], np.int64)
    rows = np.column_stack([step[joins.left], step[joins.right], gate_of, joins.vertex])
    return wire(forest, rule.machine, size, (rows, gates))


def _piece_supports(
    forest: Forest, steps: list[int], rule: RuleMachine, vertex_count: int
) -> list[tuple[Support, Reach]]:
    """The states that each two-terminal piece can take, from a fold in which all costs are 0."""
    free = Costs(np.zeros((vertex_count + 1, rule.machine.label_count), np.int32), 1)
    optima = minimize(wire(forest, rule.machine, vertex_count), free)
    of_step = {step: _support(rule, optima.defined(step).tobytes()) for step in set(steps)}
    return [of_step[step] for step in steps]


@lru_cache(maxsize=1024)
def _support(rule: RuleMachine, defined: bytes) -> tuple[Support, Reach]:
    rows = [(x, y, e) for e, pairs in enumerate(rule.pairs) if defined[e] for x, y in pairs]
    xs, ys, entries = np.array(rows, np.int64).reshape(-1, 3).T
    reach = frozenset(xs.tolist()), frozenset(ys.tolist())
    return Support.of(xs | ys << rule.tables.bits, entries), reach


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
        else f"If the machine has the memory, pass budget={estimate} (--budget {estimate}). "
        "If not, use an integer program."
    )
    message = (
        f"The part of the graph that is not series-parallel has width {order.width}"
        f"{'' if order.finished else ' or more'}. For {problem.name!r} the estimate is "
        f"{_bytes(estimate)} of tables, and the budget is {_bytes(budget)}. {remedy}"
    )
    return TooWideError(message, partial(k4_witness, graph), order.width, estimate)


def _bytes(amount: float) -> str:
    scale, unit = next(pair for pair in _UNITS if amount >= pair[0] or pair[0] == 1)
    return f"{amount / scale:.3g} {unit}"
