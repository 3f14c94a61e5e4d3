"""A hash join of two sparse tables, which makes the table of their parent in the decomposition.

A table has an entry, here called a row, only for the combinations of states that occur. Each is a
*code*, which packs the states of a bag into one integer, the first vertex lowest. The right table
is grouped by its *key*, the compatibility classes of its states at the shared terminals, and each
left row meets only the group with its own key. Both tables lie on the workspace's stack, and the
result is made above them.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from gspdom._base.kernel import Array, helper, scatter
from gspdom._fold.circuit.limbs import below
from gspdom._fold.compiled.dominance import RuleModes
from gspdom._fold.decomposition.domains import Domains
from gspdom._fold.decomposition.tree_decomposition import Decomposition
from gspdom._fold.decomposition.workspace import (
    CODES,
    HEADS,
    MASK,
    ORIGINS,
    PARTNERS,
    PHASE,
    ROW,
    SIZE,
    SLOTS,
    STORED,
    TOP,
    WORK,
    Workspace,
    holds,
)

CODE_BITS = 62  # The states of a whole bag must fit in so many bits, which limits the width.

UNIT_TIME = 5  # microseconds to interpret one unit of work

NEW, GROUPED, MADE = range(3)  # not begun; with its right child grouped; with all its entries


class Layout(NamedTuple):
    """What a join reads beside its tables."""

    tree: Decomposition
    domains: Domains
    modes: RuleModes


class Join(NamedTuple):
    """A node of the decomposition, and where its children's tables lie in `Workspace.codes`."""

    node: int
    left: int
    left_size: int
    right: int
    right_size: int
    kept: int  # how many vertices of its bag the result's codes keep


@helper
def find(workspace: Workspace, top: int, mask: int, code: int) -> int:
    """The hash slot that has `code`, or would get it, for the table being made from `top` on."""
    at = scatter(code, mask)
    while workspace.slots[at] and workspace.codes[top + workspace.slots[at] - 1] != code:
        at = (at + 1) & mask
    return at


@helper
def reserve(workspace: Workspace, more: int) -> bool:
    """Ask for space for `more` further entries, and say whether the arrays have it.

    If they do, the hash table is enlarged to suit. If not, the need is noted for `grow`.
    """
    cursor = workspace.cursor
    top, size = cursor[TOP], cursor[SIZE]
    mask = 0 if workspace.keeps_all else _mask_for(size + more)
    fits = holds(workspace, CODES, top + size + more, len(workspace.codes))
    fits &= holds(workspace, ORIGINS, cursor[STORED] + size + more, len(workspace.origins))
    fits &= holds(workspace, SLOTS, mask + 1, len(workspace.slots))
    if fits and mask > cursor[MASK]:
        cursor[MASK] = mask
        for at in range(mask + 1):
            workspace.slots[at] = 0
        for entry in range(size):
            workspace.slots[find(workspace, top, mask, workspace.codes[top + entry])] = entry + 1
    return fits


@helper
def offer(workspace: Workspace, costs: Array, code: int, cost: Any, left: int, right: int) -> None:
    """Add an entry that is made from the rows `left` and `right`. Its space must be reserved.

    Only the cheapest entry with each code is kept, unless the workspace `keeps_all`.
    """
    cursor = workspace.cursor
    top, entry = cursor[TOP], cursor[SIZE]
    if not workspace.keeps_all:
        at = find(workspace, top, cursor[MASK], code)
        if not workspace.slots[at]:
            workspace.slots[at] = entry + 1
        elif below(cost, costs[top + workspace.slots[at] - 1]):
            entry = workspace.slots[at] - 1
        else:
            return
    workspace.codes[top + entry], costs[top + entry] = code, cost
    cursor[SIZE] = max(cursor[SIZE], entry + 1)
    workspace.origins[cursor[STORED] + entry, 0] = left
    workspace.origins[cursor[STORED] + entry, 1] = right


@helper
def make(
    join: Join, layout: Layout, workspace: Workspace, costs: Array, penalty_units: Array, until: int
) -> bool:
    """Begin or resume a join, and say whether it is finished.

    It pauses when the workspace must grow, or when the cursor's work reaches `until`.
    `penalty_units` is empty, or has what each vertex pays if it closes unmet.
    """
    if workspace.cursor[PHASE] == NEW:
        if not _group(join, layout, workspace):
            return False
        workspace.cursor[PHASE] = GROUPED
    return _pair(join, layout, workspace, costs, penalty_units, until)


@helper
def _group(join: Join, layout: Layout, workspace: Workspace) -> bool:
    """Group the right table by key: the build phase. Returns False if the workspace must grow."""
    cursor, partners, heads = workspace.cursor, workspace.partners, workspace.heads
    mask = _mask_for(join.right_size)
    cursor[ROW] = cursor[SIZE] = cursor[MASK] = 0
    fits = holds(workspace, PARTNERS, join.right_size, len(partners))
    fits &= holds(workspace, HEADS, mask + 1, len(heads))
    if not (reserve(workspace, join.left_size) and fits):
        return False
    for at in range(mask + 1):
        heads[at, 0] = heads[at, 1] = 0
    runs = _list_runs(layout.tree.right[join.node], layout, workspace.runs)
    for row in range(join.right_size - 1, -1, -1):
        code = workspace.codes[join.right + row]
        code, key = _line_up(code, join.node, layout, workspace.runs, runs)
        at = _head(workspace, mask, key)
        partners[row, 0], partners[row, 1], partners[row, 2] = code, key, heads[at, 0] - 1
        heads[at, 0] = row + 1
        heads[at, 1] += 1
    cursor[WORK] += join.right_size
    return True


@helper
def _pair(
    join: Join, layout: Layout, workspace: Workspace, costs: Array, penalty_units: Array, until: int
) -> bool:
    """Pair the remaining left rows with their groups: the probe phase. Say whether all are done."""
    cursor, node, (tree, domains, modes) = workspace.cursor, join.node, layout
    first, bits, state_mask = tree.start[node], modes.bits, (1 << modes.bits) - 1
    own, width = tree.own[node], tree.start[node + 1] - first
    mask = _mask_for(join.right_size)

    def glue(a: int, b: int) -> int:
        """The merge of two lined-up codes, or -1 if a shared vertex has no viable state."""
        code = (a | b) & ((1 << bits * own) - 1)
        for i in range(own, width):
            x, y = a >> bits * i & state_mask, b >> bits * i & state_mask
            state = modes.merge[domains.mode[first + i], x, y]
            if state < 0 or not domains.inside[first + i] >> state & 1:
                return -1
            code |= state << bits * i
        return int(code)

    runs, spare = _list_runs(tree.left[node], layout, workspace.runs), 0
    for row in range(cursor[ROW], join.left_size):
        a, key = _line_up(workspace.codes[join.left + row], node, layout, workspace.runs, runs)
        at = _head(workspace, mask, key)
        partner, count = workspace.heads[at, 0] - 1, workspace.heads[at, 1]
        if count > spare:  # Reserve for many rows at once, as asking costs more than a row.
            spare = count + (cursor[SIZE] >> 5)
            spare = spare if reserve(workspace, spare) else -1
        if spare < 0 or cursor[WORK] >= until:
            cursor[ROW] = row
            return False
        spare -= count
        cursor[WORK] += 1 + count
        while partner >= 0:
            code = glue(a, workspace.partners[partner, 0])
            if code >= 0:
                cost = costs[join.left + row] + costs[join.right + partner]
                for i in range(join.kept, width if len(penalty_units) else 0):
                    state = code >> bits * i & state_mask
                    is_met = modes.completes[domains.mode[first + i], state] >> modes.identity & 1
                    if not is_met:
                        cost += penalty_units[tree.vertex[first + i]]
                offer(workspace, costs, code & (1 << bits * join.kept) - 1, cost, row, partner)
            partner = workspace.partners[partner, 2]
    return True


@helper
def _mask_for(size: int) -> int:
    """The mask of a hash table that `size` items leave at most half full."""
    mask = 2 * size - 1 if size else 1
    for shift in 1, 2, 4, 8, 16, 32:
        mask |= mask >> shift
    return mask


@helper
def _list_runs(child: int, layout: Layout, runs: Array) -> int:
    """List the runs of a child's terminals that stay side by side in its parent, and count them."""
    tree, bits, count = layout.tree, layout.modes.bits, 0
    for i in range(tree.kept[child] if child >= 0 else 0):
        position = tree.start[child] + i
        if i == 0 or tree.up[position] != tree.up[position - 1] + 1:
            runs[count, 0], runs[count, 1], runs[count, 2] = (bits * i, 0, bits * tree.up[position])
            count += 1
        runs[count - 1, 1] = (runs[count - 1, 1] + 1 << bits) - 1
    return count


@helper
def _line_up(code: int, node: int, layout: Layout, runs: Array, count: int) -> tuple[int, int]:
    """A child's code with its states moved to their offsets in the bag of `node`, and its key."""
    tree, domains, modes = layout
    first, moved, key = tree.start[node], 0, 0
    for run in range(count):
        moved |= (code >> runs[run, 0] & runs[run, 1]) << runs[run, 2]
    for i in range(tree.own[node], tree.start[node + 1] - first):
        state = moved >> modes.bits * i & (1 << modes.bits) - 1
        key |= modes.compatibility[domains.mode[first + i], state] << modes.bits * i
    return moved, key


@helper
def _head(workspace: Workspace, mask: int, key: int) -> int:
    """The slot of `workspace.heads` that has the group with this key, or that would get it."""
    at = scatter(key, mask)
    while workspace.heads[at, 0] and workspace.partners[workspace.heads[at, 0] - 1, 1] != key:
        at = (at + 1) & mask
    return at
