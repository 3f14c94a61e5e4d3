"""Problems from their definitions in monadic second-order logic.

By Courcelle's theorem, whatever this logic can say of a labelling can be decided by a fold with
finitely many states. `from_logic` finds those states.

In the source, `_condition.py` turns Python expressions into the formula of `_syntax.py`, which
`_text.py` prints. Two things read a formula, and share no other code:

- `_translation.py` makes its tree automaton (`_automaton.py`, `_sorts.py`) by the constructions of
  `_boolean.py` and `_projection.py`, whose states `_reachable.py` finds.
- `_truth_tables.py` evaluates it on small graphs, from its meaning.

`_from_logic.py` makes a `Problem` of the two.
"""

from gspdom.logic._condition import (
    Condition,
    Count,
    Vertex,
    VertexSet,
    adjacent,
    exists,
    exists_set,
    for_all,
    for_all_sets,
    implies,
    number_of,
    same,
)
from gspdom.logic._from_logic import from_logic

__all__ = [
    "Condition",
    "Count",
    "Vertex",
    "VertexSet",
    "adjacent",
    "exists",
    "exists_set",
    "for_all",
    "for_all_sets",
    "from_logic",
    "implies",
    "number_of",
    "same",
]
