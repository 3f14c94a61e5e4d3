"""Problems written as a stranger would write them."""

import attrs


@attrs.frozen
class Dominating:
    """A state is (in the set, dominated)."""

    name: str = "outside"
    start: tuple = ((0, 0), (1, 0))

    def edge(self, u, v):
        return (u[0], v[0]), (v[0], u[0])

    def merge(self, a, b):
        return (a[0], a[1] | b[1]) if a[0] == b[0] else None

    def closed(self, state):
        return state != (0, 0)

    def label(self, state):
        return state[0]

    def is_solution(self, graph, labels):
        return all(labels[v] or any(labels[u] for u in graph[v]) for v in graph)


class Altered:
    """A plugin with some members replaced. A member that is replaced by `...` is removed."""

    def __init__(self, plugin, **members):
        self._plugin, self._members = plugin, {"name": "altered", **members}

    def __getattr__(self, member):
        if self._members.get(member) is ...:
            raise AttributeError(member)
        return self._members[member] if member in self._members else getattr(self._plugin, member)
