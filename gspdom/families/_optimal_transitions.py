"""The turns with only the moves that attain a minimum. Their solutions are the optimal ones.

Once `_period` has its proof, each entry lies on a line, and a path through one period is cheapest
only if its ends have the same slope and it costs just their difference: a path from a greater slope
can tie at the first period alone. So the cheapest paths of every later period are the same, as are
those to each optimum once that is on its line, and the moves of one period serve for all.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, cycle, islice

import attrs
import numpy as np

from gspdom._base.kernel import Array
from gspdom._fold.compiled.transitions import TransitionTables, transition_table
from gspdom.families._array_semiring import Algebra
from gspdom.families._period import periodic_costs
from gspdom.families._transfer import Transfer, Turn


def tightened(transfer: Transfer, costs: Algebra) -> Transfer:
    """Its cycle is one period, and every member before the proof was complete has a turn `once`."""
    optima, period = periodic_costs(transfer, costs)
    turns = list(islice(chain(transfer.once, cycle(transfer.cycle)), len(optima) + period))
    tables = [costs.unit()]
    for turn in turns[:-1]:
        tables.append(costs.apply(turn.step, tables[-1]))
        transfer.spend(0, len(tables) * tables[-1].nbytes)

    def backwards(members: range) -> Iterator[Turn]:
        for n in reversed(members):
            yield Turn(*(_cheapest(costs, operations, tables[n]) for operations in turns[n]))

    last, later = list(backwards(range(len(optima), len(turns)))), np.empty(0, np.uint32)
    while len((found := _useful(last, later))[1]) > len(later):
        later = found[1]
    once, _ = _useful(backwards(range(len(optima))), later)
    return attrs.evolve(transfer, once=once, cycle=found[0])


def _cheapest(
    costs: Algebra, operations: Sequence[TransitionTables], table: Array
) -> list[TransitionTables]:
    """The gates with the moves that give each entry its cost."""
    found = []
    for operation in operations:
        terms = costs.terms(operation, table)
        table = costs.summed(operation, terms)
        found.append(_only(operation, np.isfinite(terms) & (terms == table[operation.state])))
    return found


def _useful(backwards: Iterable[Turn], wanted: Array) -> tuple[list[Turn], Array]:
    """The turns in order, with the moves that lead to an answer or to an entry that is wanted.

    And the entries that they start from. The counts of any others would lengthen the recurrence.
    """
    turns = []
    for finish, step in backwards:
        (ending, to_end), (onward, to_go_on) = _back(finish, [0]), _back(step, wanted)
        turns.append(Turn(ending, onward))
        wanted = np.union1d(to_end, to_go_on)
    return turns[::-1], wanted


def _back(
    operations: Sequence[TransitionTables], wanted: Array | list[int]
) -> tuple[list[TransitionTables], Array]:
    """The moves that lead to these entries, and the entries from which they start."""
    found, entries = [], np.asarray(wanted)
    for operation in operations[::-1]:
        is_wanted = np.zeros(int(operation.size[0]), np.bool_)
        is_wanted[entries] = True
        found.append(_only(operation, is_wanted[operation.state]))
        entries = found[-1].left
    return found[::-1], entries


def _only(operation: TransitionTables, kept: Array) -> TransitionTables:
    columns = operation.left, operation.right, operation.state, operation.label
    return transition_table(int(operation.size[0]), *(column[kept] for column in columns))
