"""The check by the problem's definition, which every solution from the board must pass."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import networkx as nx

from gspdom._base import tuning
from gspdom._base.kernel import Array, clock
from gspdom._base.outcome import Outcome, Stopped, combined
from gspdom._graph.indexed import IndexedGraph
from gspdom._graph.view import networkx_view
from gspdom._problem import guard
from gspdom._solve.incumbent import Incumbent


class Checker:
    """The definition is the plugin's own Python, so on a large graph `seconds` are kept for it."""

    def __init__(self, plugin: Any, graph: IndexedGraph[Any], incumbent: Incumbent) -> None:
        self.seconds = tuning.CHECK_TIME * (len(graph.vertices) + len(graph.tails))
        self._plugin, self._graph, self._incumbent = plugin, graph, incumbent
        self._passed: Array | None = None

    def calibrate(self) -> None:
        """Learn how long a check takes, from the first solution that the board has."""
        if self._passed is None:
            self._check()

    def checked(self, outcome: Outcome) -> Outcome:
        """The outcome with the board's last news. No method may still be running."""
        if isinstance(outcome, Stopped) and self._incumbent.best:
            outcome = combined(outcome, self._incumbent.outcome(outcome))
        found = outcome.best if isinstance(outcome, Stopped) else outcome
        if (best := self._incumbent.best) and getattr(found, "labels", None) is best.labels:
            self._check()
        return outcome

    def _check(self) -> None:
        if (best := self._incumbent.best) and best.labels is not self._passed:
            graph, start = self._networkx, clock()
            named = dict(enumerate(best.labels.tolist()))
            if not guard.call(self._plugin, "is_solution", graph, named):
                raise guard.fault(
                    self._plugin,
                    "is_solution rejects a labelling that the vertex rule allows. "
                    "Run gspdom.testing.check_problem on it.",
                )
            self._passed, self.seconds = best.labels, clock() - start

    @cached_property
    def _networkx(self) -> nx.Graph[int]:
        return networkx_view(self._graph)
