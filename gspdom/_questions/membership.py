"""`membership`: a graph and a problem go in, and how many solutions use each vertex comes out.

The method is the inside-outside algorithm: one pass up the circuit of all solutions, and one down.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping

from gspdom._base import tuning
from gspdom._base.tuning import DEFAULT_BUDGET
from gspdom._fold.circuit.generic import Prices, Table, fold_tables
from gspdom._fold.circuit.wiring import LEAF_TABLE, Circuit
from gspdom._fold.polynomials.integers import fastest_integer
from gspdom._frozen import FrozenMap
from gspdom._graph.graph_like import GraphLike, V
from gspdom._problem.registry import ProblemLike
from gspdom._questions.all_solutions import space_for
from gspdom._request.arguments import make_request
from gspdom._request.per_vertex import Weight
from gspdom.semirings import COUNTING


def membership(
    graph: GraphLike[V],
    problem: ProblemLike,
    *,
    optimal: bool = False,
    weight: Weight = None,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    maximize: bool = False,
    exempt: Iterable[Hashable] = (),
    budget: float = DEFAULT_BUDGET,
) -> Mapping[V, int]:
    """For every vertex, the number of solutions that give it a label above 0.

    The arguments are those of `count`. A vertex is in every solution if its number is the count.

    Examples:
        >>> membership([(1, 2), (2, 3)], "domination")
        {1: 3, 2: 4, 3: 3}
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
    one = fastest_integer()(1) if circuit.vertex_count > tuning.GMP_VERTICES else 1
    uses = _uses(circuit, request.prices(lambda _: one), request.is_site.tolist())
    return FrozenMap(dict(zip(request.graph.vertices, uses, strict=True)))


def _uses(circuit: Circuit, prices: Prices[int], is_site: list[bool]) -> list[int]:
    """For each vertex, the number of solutions in which it is a site.

    For each state of a step, `inside` counts the ways to label the step's piece, and `outside` the
    ways to label the rest of the graph. A vertex is counted at the step that closes it. Each of
    `prices` must be 1: they serve only to say which labels are allowed.
    """
    inside = fold_tables(circuit, COUNTING, prices, keep=True)
    outside: dict[int, Table[int]] = {circuit.root: {0: 1}}
    uses = [0] * circuit.vertex_count
    for step, left_step, right_step, operation, vertex in circuit.downward():
        left, right = (
            inside[s] if s <= LEAF_TABLE else inside.pop(s) for s in (left_step, right_step)
        )
        around, allowed = outside.pop(step), prices(vertex)
        around_left = outside[left_step] = defaultdict(int)
        around_right = outside[right_step] = defaultdict(int)
        using: Table[int] = defaultdict(int)
        for a, b, state, label in circuit.operations.transitions(operation):
            if state in around and a in left and b in right and label in allowed:
                if left_step > LEAF_TABLE:
                    around_left[a] += around[state] * right[b]
                if right_step > LEAF_TABLE:
                    around_right[b] += around[state] * left[a]
                if is_site[label] and vertex < circuit.vertex_count:
                    using[state] += left[a] * right[b]
        if using:
            uses[vertex] = int(sum(ways * around[state] for state, ways in using.items()))
    return uses
