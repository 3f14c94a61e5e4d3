from collections.abc import Hashable, Mapping

import networkx as nx

import gspdom

State = tuple[int, bool]  # the label, and whether a neighbour has satisfied the vertex
NEEDS = (2, 1, 1)  # for each label, the least label that one of its neighbours must have


class TotalRoman:
    name = "total-roman"
    start = ((0, False), (1, False), (2, False))
    exempt_start = ((0, True), (1, True), (2, True))  # optional, like `unmet`

    def edge(self, u: State, v: State) -> tuple[State, State] | None:
        return (u[0], u[1] or v[0] >= NEEDS[u[0]]), (v[0], v[1] or u[0] >= NEEDS[v[0]])

    def merge(self, a: State, b: State) -> State | None:
        return (a[0], a[1] or b[1]) if a[0] == b[0] else None

    def closed(self, state: State) -> bool:
        return state[1]

    def label(self, state: State) -> int:
        return state[0]

    def is_solution(self, graph: "nx.Graph[Hashable]", labels: Mapping[Hashable, int]) -> bool:
        return not self.unmet(graph, labels)

    def unmet(self, graph: "nx.Graph[Hashable]", labels: Mapping[Hashable, int]) -> list[Hashable]:
        around = {v: {labels[u] for u in graph[v]} for v in graph}
        return [v for v in graph if not (around[v] - {0} if labels[v] else 2 in around[v])]


TOTAL_ROMAN = gspdom.from_rule(TotalRoman())
