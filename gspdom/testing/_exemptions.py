"""The expected and the derived labellings of a small graph, for each set of exempt vertices.

The expected ones come by brute force from the rule's `unmet`. The derived ones come from a single
fold of the prize-collecting problem, whose extended labels say which vertices may be exempt.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product

import networkx as nx

from gspdom._fold.compiled.compiled_problem import CompiledProblem
from gspdom._problem.prize_collecting import unmet_by_definition
from gspdom.testing._labellings import Labellings, on_graph, place, unpack


def exemptions(
    problem: CompiledProblem, graph: nx.Graph[int], labels: range
) -> Iterator[tuple[list[int], set[int], Labellings]]:
    """Yield (exempt, expected, derived) for every set of exempt vertices, smallest first.

    `expected` has the labellings whose unmet vertices are all exempt, and `derived` says how often
    the problem derives each labelling.
    """
    unmet = {
        sum(map(place, graph, x)): unmet_by_definition(problem.plugin, graph, dict(enumerate(x)))
        for x in product(labels, repeat=len(graph))
    }
    found = _derived(problem, graph)
    for is_exempt in sorted(product((False, True), repeat=len(graph)), key=sum):
        exempt = [v for v in graph if is_exempt[v]]
        expected = {x for x, vertices in unmet.items() if vertices.issubset(exempt)}
        yield exempt, expected, found[is_exempt]


def _derived(
    problem: CompiledProblem, graph: nx.Graph[int]
) -> dict[tuple[bool, ...], Counter[int]]:
    """How often each labelling is derived, keyed by a flag for each vertex: whether it is exempt.

    One fold gives them all. A derivation counts for each set of exempt vertices that its extended
    labels allow.
    """
    extended = problem.prize_collecting.extended
    assert extended is not None
    # For each extended label, the values of `is_exempt` that a vertex with it may have.
    suits = [
        [False] * strict + [True] * exempt for _, strict, exempt in zip(*extended, strict=True)
    ]
    found: dict[tuple[bool, ...], Counter[int]] = defaultdict(Counter)
    for derived, times in on_graph(graph, problem.plugin, penalty=0).items():
        extended_labels = unpack(derived, len(graph)).values()
        labelling = sum(place(v, extended.label[k]) for v, k in enumerate(extended_labels))
        for is_exempt in product(*(suits[k] for k in extended_labels)):
            found[is_exempt][labelling] += times
    return found
