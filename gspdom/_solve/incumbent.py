"""The best solution and the best bound so far, shared by the methods that run side by side."""

from __future__ import annotations

from collections.abc import Callable
from threading import Lock

from gspdom._base.kernel import Array
from gspdom._base.outcome import Best, Solved, Stopped


class Incumbent:
    """Any thread may post to it. `on_change` hears the solution and its gap whenever either changes.

    `cost_of` gives None for labels that will not do, and those are passed over.
    """

    def __init__(
        self, cost_of: Callable[[Array], int | None], on_change: Callable[[Array, int], None]
    ) -> None:
        self.best: Best | None = None
        self.bound = 0
        self.is_final = False  # whether all that is left of the gap is lost in rounding
        self._cost_of, self._on_change, self._lock = cost_of, on_change, Lock()

    @property
    def is_optimal(self) -> bool:
        """Whether the solution is proved optimal."""
        return (best := self.best) is not None and best.bound >= best.cost

    def post(self, labels: Array | None = None, bound: int = 0) -> int | None:
        """A solution, a cost below which there is none, or both. Return the solution's cost."""
        cost = None if labels is None else self._cost_of(labels)
        found = None if labels is None or cost is None else Best(labels.copy(), cost, 0)
        with self._lock:
            known, self.bound = self.best, max(self.bound, bound)
            if known and not (found and found.cost < known.cost):
                found = known
            if found:
                self.best = found._replace(bound=min(self.bound, found.cost))
                if not known or known[1:] != self.best[1:]:
                    self._on_change(found.labels, found.cost - self.best.bound)
        return cost

    def outcome(self, stopped: Stopped) -> Solved | Stopped:
        """That of a method which has stopped so."""
        best = self.best
        return Solved(best.labels) if best and self.is_optimal else stopped._replace(best=best)
