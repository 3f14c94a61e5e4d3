"""Load stored pickles that name a rule's class, for problems that `from_counts` defines."""

from __future__ import annotations

from typing import Any

from gspdom import get_problem


class Retired:
    """A stand-in for a pickled rule. On loading, it becomes the registered rule of its name."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        successor = get_problem(state["name"]).vertex_rule  # type: ignore[attr-defined]
        vars(self).update(vars(successor))
        self.__class__ = type(successor)
