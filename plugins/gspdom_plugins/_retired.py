"""All that old pickles need: they name rules that `from_counts` has since replaced."""

from __future__ import annotations

from typing import Any

from gspdom import get_problem


class Retired:
    """As it loads, it turns into the rule that now has its name."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        successor = get_problem(state["name"]).vertex_rule  # type: ignore[attr-defined]
        vars(self).update(vars(successor))
        self.__class__ = type(successor)
