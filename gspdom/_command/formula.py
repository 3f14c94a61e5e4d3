"""`gspdom formula`: prints a formula or a recurrence for a family of graphs.

The family is a named one, or is made of copies of a cell that is read from a file.
"""

from __future__ import annotations

import json
import re
from argparse import Namespace
from collections.abc import Callable
from contextlib import closing
from itertools import islice
from typing import Any

import attrs
import networkx as nx

from gspdom import GspdomError, InputError, TooWideError
from gspdom._command import name_lookup
from gspdom._command.console import emit, tell
from gspdom._command.input_summary import tell_input_summary
from gspdom._command.user_problems import problem_named
from gspdom._files.faults import title
from gspdom._files.options import Options
from gspdom._files.reading import read_drafts
from gspdom._problem.registry import ProblemLike
from gspdom.families import (
    Family,
    formula,
    petersen,
    polynomial_recurrence,
    recurrence,
    ring,
    strip,
)

_MOST_ROWS = 1_000


def _flower() -> Family:
    """The flower snarks. Each copy is a claw, whose leaves make cycles of n and 2n vertices."""
    return Family(nx.star_graph(3), [(v, v) for v in (1, 2, 3)], closed=True, twist={2: 3, 3: 2})


def _king(rows: int) -> Family:
    """The king's graphs with this many rows."""
    links = [(u, v) for u in range(rows) for v in (u - 1, u, u + 1) if 0 <= v < rows]
    return Family(nx.path_graph(rows), links)


_FIXED: dict[str, Callable[[], Family]] = {
    "path": lambda: strip(nx.path_graph(1)),
    "cycle": lambda: ring(nx.path_graph(1)),
    "ladder": lambda: strip(nx.path_graph(2)),
    "prism": lambda: ring(nx.path_graph(2)),
    "mobius": lambda: ring(nx.path_graph(2), twist={0: 1, 1: 0}),
    "flower": _flower,
}
_NUMBERED: dict[str, Callable[[int], Family]] = {
    "grid": lambda rows: strip(nx.path_graph(rows)),
    "king": _king,
    "petersen": petersen,
}


def print_formula(arguments: Namespace, options: Options) -> bool:
    """Print the formula and return True, or say why it is out of reach and return False."""
    try:
        family = _family(arguments, options)
        with problem_named(arguments.problem) as problem:
            found = _ask(family, problem, arguments)
    except GspdomError as error:
        if type(error) not in (GspdomError, TooWideError):
            raise
        tell(f"unsupported: {error}")
        return False
    if arguments.json:
        emit(json.dumps(attrs.asdict(found), default=str))
    else:
        emit(found._repr_latex_() if arguments.latex else str(found))
    return True


def _ask(family: Family, problem: ProblemLike, arguments: Namespace) -> Any:
    """The formula or the recurrence that the flags ask for."""
    budget = arguments.budget
    if arguments.polynomial:
        return polynomial_recurrence(family, problem, budget=budget)
    keywords = {"maximize": arguments.maximize, "budget": budget}
    if arguments.count or arguments.optimal:
        return recurrence(family, problem, optimal=arguments.optimal, **keywords)
    return formula(family, problem, **keywords)


def _family(arguments: Namespace, options: Options) -> Family:
    """The family that the arguments name."""
    name, given = arguments.family, arguments.argument
    if arguments.twist and name != "ring":
        raise InputError("--twist goes with ring FILE")
    if name in ("strip", "ring"):
        if given is None:
            raise InputError(f"the family {name} takes a file after its name")
        return _from_file(arguments, options)
    if arguments.link:
        raise InputError("--link goes with strip FILE or ring FILE")
    if name in _FIXED and given is None:
        return _FIXED[name]()
    number = int(given) if given and given.isdecimal() and len(given) < 9 else 0
    if name in _NUMBERED and 0 < number <= _MOST_ROWS:
        return _NUMBERED[name](number)
    wanted = "nothing" if name in _FIXED else f"a number from 1 to {_MOST_ROWS}"
    raise InputError(f"the family {name} takes {wanted} after its name")


def _from_file(arguments: Namespace, options: Options) -> Family:
    """The family of `strip FILE` or `ring FILE`, whose cell is the one graph in the file."""
    with closing(read_drafts(arguments.argument, options)) as drafts:
        found = list(islice(drafts, 2))
    if len(found) != 1:
        raise InputError(f"{title(arguments.argument)} must hold exactly one graph, the cell")
    tell_input_summary(found[0], arguments.argument, None)
    vertices, notes = name_lookup.printed_names(found[0], None)
    for note in *found[0].notes, *notes:
        tell(f"{title(arguments.argument)}: {note}")
    known = name_lookup.name_index(vertices, found[0].vertices)
    links = [_link(text, known) for text in arguments.link] or [(v, v) for v in vertices]
    cell: Any = attrs.evolve(found[0].indexed(), vertices=vertices)
    twist = _twist(arguments.twist, known) or None
    return Family(cell, links, closed=arguments.family == "ring", twist=twist)


def _twist(texts: list[str], known: name_lookup.NameIndex) -> dict[Any, Any]:
    """The permutation with the cycles that `--twist` gives. Each vertex maps to the next."""
    cycles = [
        [name_lookup.vertex_named(v.strip(), known, "--twist") for v in t.split(",")] for t in texts
    ]
    twist = {v: cycle[(i + 1) % len(cycle)] for cycle in cycles for i, v in enumerate(cycle)}
    if len(twist) < sum(map(len, cycles)) or any(len(cycle) < 2 for cycle in cycles):
        raise InputError("--twist takes a cycle such as U,V or U,V,W, and each vertex only once")
    return twist


def _link(text: str, known: name_lookup.NameIndex) -> tuple[Any, ...]:
    """Parse `--link U,V` or `--link U,V,K` into two vertices and K, which is 1 by default."""
    *names, span = [*map(str.strip, text.split(",")), "1"][:3]
    if len(names) != 2 or text.count(",") > 2 or not re.fullmatch(r"-?\d{1,8}", span):
        raise InputError(f"--link takes U,V or U,V,K with a whole number K, not {text!r}")
    return *(name_lookup.vertex_named(name, known, "--link") for name in names), int(span)
