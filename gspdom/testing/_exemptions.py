"""What a problem should derive, and what it does, for each set of exempt vertices."""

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
    """The exempt vertices, fewest first; the labellings that `unmet` allows; and those derived."""
    unmet = {
        sum(map(place, graph, x)): unmet_by_definition(problem.plugin, graph, dict(enumerate(x)))
        for x in product(labels, repeat=len(graph))
    }
    found = _derived(problem, graph)
    for is_exempt in sorted(product((False, True), repeat=len(graph)), key=sum):
        exempt = [v for v in graph if is_exempt[v]]
        yield (
            exempt,
            {x for x, vertices in unmet.items() if vertices.issubset(exempt)},
            found[is_exempt],
        )


def _derived(
    problem: CompiledProblem, graph: nx.Graph[int]
) -> dict[tuple[bool, ...], Counter[int]]:
    """From one fold. A derivation counts for each set of exempt vertices that its marks suit."""
    extended = problem.prize_collecting.extended
    assert extended is not None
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
