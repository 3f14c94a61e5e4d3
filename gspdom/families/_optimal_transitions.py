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
from gspdom.families._array_semiring import ArraySemiring
from gspdom.families._period import periodic_costs
from gspdom.families._transfer import Stage, Transfer


def optimal_only(transfer: Transfer, semiring: ArraySemiring) -> Transfer:
    """Its cycle is one period, and every member before the proof was complete has a turn `preperiod`."""
    optima, period = periodic_costs(transfer, semiring)
    stages = list(islice(chain(transfer.preperiod, cycle(transfer.cycle)), len(optima) + period))
    tables = [semiring.initial_table()]
    for stage in stages[:-1]:
        tables.append(semiring.apply(stage.to_next, tables[-1]))
        transfer.spend(0, len(tables) * tables[-1].nbytes)

    def backwards(members: range) -> Iterator[Stage]:
        for n in reversed(members):
            yield Stage(*(_minimising(semiring, operations, tables[n]) for operations in stages[n]))

    one_period, later = list(backwards(range(len(optima), len(stages)))), np.empty(0, np.uint32)
    while len((found := _trimmed_stages(one_period, later))[1]) > len(later):
        later = found[1]
    preperiod, _ = _trimmed_stages(backwards(range(len(optima))), later)
    return attrs.evolve(transfer, preperiod=preperiod, cycle=found[0])


def _minimising(
    semiring: ArraySemiring, operations: Sequence[TransitionTables], table: Array
) -> list[TransitionTables]:
    """The gates with the moves that give each entry its cost."""
    found = []
    for operation in operations:
        terms = semiring.terms(operation, table)
        table = semiring.sum_by_entry(operation, terms)
        found.append(_only(operation, np.isfinite(terms) & (terms == table[operation.state])))
    return found


def _trimmed_stages(backwards: Iterable[Stage], wanted: Array) -> tuple[list[Stage], Array]:
    """The turns in order, with the moves that lead to an answer or to an entry that is wanted.

    And the entries that they start from. The counts of any others would lengthen the recurrence.
    """
    stages = []
    for to_answer, to_next in backwards:
        (ending, to_end), (onward, to_go_on) = (
            _leading_to(to_answer, [0]),
            _leading_to(to_next, wanted),
        )
        stages.append(Stage(ending, onward))
        wanted = np.union1d(to_end, to_go_on)
    return stages[::-1], wanted


def _leading_to(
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
