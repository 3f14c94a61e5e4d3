"""Take back the waivers of vertices that are met after all, so that those left are the unmet.

An optimum buys no needless waiver at a price. It may take one that is free, and a solution that is
not optimal may have any.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import attrs
import numpy as np

from gspdom._compile.problem import CompiledProblem
from gspdom._compile.situations import Situations
from gspdom._compile.vertex import CLASH
from gspdom._kernel import Array, Kernel
from gspdom._problem.lenient import unmet_by_definition
from gspdom._problem.marks import Marks
from gspdom._request.request import Request


@attrs.frozen(eq=False)
class Audit:
    """For solutions of one request with penalties. `problem` is the one that the caller gave."""

    request: Request[Any]
    problem: CompiledProblem

    def __call__(self, marks: Array, gap: int) -> tuple[Array, int]:
        """The solution without needless waivers, and what is left of its gap."""
        paying, fines = self.request.paying(marks), self.request.fines()
        if (fines[paying].all() and not gap) or not len(paying):
            return marks, gap
        labels = np.take(self._marks.label, marks)
        strict = self._strict_marks[labels]
        needless = paying[(self._are_met(labels) & (strict != CLASH))[paying]]
        marks = marks.copy()
        marks[needless] = strict[needless]
        return marks, max(0, gap - self.request.worth.scale * int(fines[needless].sum()))

    @property
    def _marks(self) -> Marks:
        assert self.request.marks is not None
        return self.request.marks

    @cached_property
    def _strict_marks(self) -> Array:
        """One for each label, or CLASH."""
        strict = np.flatnonzero(self._marks.is_strict)
        mark = np.full(max(self._marks.label) + 1, CLASH)
        mark[np.take(self._marks.label, strict)] = strict
        return mark

    def _are_met(self, labels: Array) -> Array:
        if self._by_tables is None:
            named = dict(zip(self.request.graph.vertices, labels.tolist(), strict=True))
            unmet = unmet_by_definition(self.problem.plugin, self._networkx, named)
            return np.array([v not in unmet for v in named])
        rule, strict, exempt, tails, heads = self._by_tables
        situation = strict[labels]
        _hear(rule.after, tails, heads, exempt[labels], situation, work=len(tails))
        met: Array = rule.content[situation] & (situation != CLASH)
        return met

    @cached_property
    def _networkx(self) -> Any:
        return self.request.graph.to_networkx()

    @cached_property
    def _by_tables(self) -> tuple[Situations, Array, Array, Array, Array] | None:
        """If labels decide the start states: the strict and the exempt one of each; the edges."""
        marks, graph = self._marks, self.request.graph
        rule = self.problem.lenient.for_graph(graph).rule.situations
        if rule is None:
            return None
        starts = []
        for are_wanted in marks.is_strict, marks.suits_exempt:
            own = np.flatnonzero(np.take(are_wanted, rule.label))
            labels = np.take(marks.label, rule.label[own])
            if len(set(labels.tolist())) < len(own):
                return None
            starts.append(np.full(max(marks.label) + 1, CLASH))
            starts[-1][labels] = own
        return rule, starts[0], starts[1], *graph.simple_edges()


@Kernel
def _hear(after: Array, tails: Array, heads: Array, start: Array, situation: Array) -> None:
    """Let every vertex meet its neighbours, each in the start state that it is given."""
    for e in range(len(tails)):
        u, v = tails[e], heads[e]
        if situation[u] != CLASH:
            situation[u] = after[start[v], situation[u]]
        if situation[v] != CLASH:
            situation[v] = after[start[u], situation[v]]
