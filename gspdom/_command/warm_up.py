"""The calls that `gspdom compile` makes: small ones that between them reach every kernel.

A kernel is compiled once for each type of its arguments, so a call whose kernels take costs is made
with each type of cost. The graphs are just large enough for the thresholds in `tuning` to choose
the method in question. A test checks that no kernel is missed.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import networkx as nx

import gspdom
from gspdom._base import tuning
from gspdom._base.kernel import Kernel
from gspdom._command.answer_batch import answer_codes
from gspdom._command.parser import parse_arguments
from gspdom._command.task import make_task
from gspdom._files.formats.nauty import Graph6Block
from gspdom._files.options import Options
from gspdom._files.reading import read_parts

_PROBLEM = "domination"


def loaded_kernels(package: str = "gspdom") -> set[Kernel[Any]]:
    """The kernels in those modules of `package` that have been imported."""
    modules = [
        module for name, module in sys.modules.copy().items() if name.startswith(f"{package}.")
    ]
    return {x for module in modules for x in vars(module).values() if isinstance(x, Kernel)}


def _weights(graph: nx.Graph[Any]) -> Iterator[dict[Any, float]]:
    """Weights whose costs take 32 bits, 64 bits, and two limbs, as long floats do."""
    for least in 1, 10**10:
        yield {vertex: least + i % 7 for i, vertex in enumerate(graph)}
    yield {vertex: (2 + i % 7) ** 0.5 * 10.0 ** -(i % 3) for i, vertex in enumerate(graph)}


def _files() -> None:
    """Read an edge list, and answer a stream of small graphs by the fold and by the search."""
    with TemporaryDirectory() as folder:
        edges, stream = Path(folder, "edges.csv"), Path(folder, "stream.g6")
        edges.write_bytes(b"a,b\nb,c\n")
        stream.write_bytes(b"Bg\nC~\n:An\n:Fa@x^\n")
        list(gspdom.read_graphs(edges))
        for command in "solve", "sweep":
            task = make_task(parse_arguments([command, str(stream)]))
            for part in read_parts(str(stream), Options()):
                if isinstance(part, Graph6Block):
                    answer_codes(task, part)


def _series_parallel() -> None:
    path = nx.path_graph(9)
    for weight in _weights(path):
        gspdom.count(path, _PROBLEM, optimal=True, weight=weight)
        list(islice(gspdom.solutions(path, _PROBLEM, weight=weight), 3))
    long_path = nx.path_graph(2 * tuning.MEMOISED_STEPS)
    for value in 1, 10**10:  # Without weights, equal tables are shared.
        problem = gspdom.from_counts("any", lambda k, n: k or n[1], values=(0, value), cap=1)
        gspdom.solve(long_path, problem)
    longer = nx.path_graph(tuning.LONG_TRANSITIONS // 20)
    gspdom.solve(longer, _PROBLEM, weight={vertex: 2**70 + vertex for vertex in longer})


def _limits_on_sites() -> None:
    path = nx.path_graph(150)
    for weight in _weights(path):
        gspdom.tradeoff(path, _PROBLEM, 60, weight=weight)
    gspdom.solve(nx.path_graph(9), _PROBLEM, penalty=0)


def _tree_decompositions() -> None:
    grid = nx.grid_2d_graph(6, 11)
    for weight in _weights(grid):
        gspdom.solve(grid, _PROBLEM, weight=weight)
    gspdom.count(nx.wheel_graph(6), "connected")


def _presolve() -> None:
    gspdom.solve(nx.complete_bipartite_graph(16, 70), "one-two")


def _annealing() -> None:
    with suppress(gspdom.TooWideError):  # The budget ends the call after the annealing.
        gspdom.count(nx.grid_2d_graph(8, 9, periodic=True), "one-two", budget=1e6)


def _counts() -> None:
    gspdom.count(nx.grid_2d_graph(4, 12), _PROBLEM)
    gspdom.polynomial(nx.grid_2d_graph(4, 12), _PROBLEM)
    gspdom.count(nx.ladder_graph(300), _PROBLEM)


def _quick_heuristics() -> None:
    """These run only under a time limit, which is doubled until they have used every kernel."""
    too_wide = nx.random_regular_graph(4, 400, seed=0)
    for seconds in 0.5, 1, 2, 4, 8, 16, 32:
        gspdom.solve(too_wide, "distance(2)", time_limit=0)
        gspdom.solve(too_wide, "perfect", time_limit=0)  # Its repairs fail.
        gspdom.tradeoff(too_wide, _PROBLEM, 80, weight=0, penalty=1, time_limit=seconds)
        if _are_compiled("gspdom._solve.greedy"):
            return


def _are_compiled(package: str) -> bool:
    kernels = loaded_kernels(package)
    return bool(kernels) and all(kernel.has_left_interpreter for kernel in kernels)


def _regions() -> None:
    """Regions run only under a time limit, so it is doubled until they have used every kernel."""
    too_wide = nx.random_regular_graph(4, 400, seed=0)
    for seconds in 0.5, 1, 2, 4, 8, 16, 32:
        with suppress(gspdom.TooWideError):
            gspdom.solve(too_wide, _PROBLEM, time_limit=seconds)
        if _are_compiled("gspdom._solve.regions"):
            return


def _classes() -> None:
    gspdom.classes.extremal(gspdom.classes.TREES, gspdom.classes.optimum(_PROBLEM), 4)


STEPS: dict[str, Callable[[], None]] = {  # by what the progress notes call them
    "files and small graphs": _files,
    "series-parallel graphs": _series_parallel,
    "penalties and limits on sites": _limits_on_sites,
    "tree decompositions": _tree_decompositions,
    "presolve": _presolve,
    "annealing": _annealing,
    "counts and polynomials": _counts,
    "greedy methods": _quick_heuristics,
    "regions": _regions,
    "classes of graphs": _classes,
}
