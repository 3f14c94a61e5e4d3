"""Run the sections that are named, or with no arguments all of them, and print Markdown tables.

The exit code is 1 if a figure misses its target.
"""

import argparse
import platform
import sys
from importlib.metadata import version

from tests.benchmarks import (
    files,
    formulas,
    limited,
    logic,
    near,
    peers,
    placement,
    planning,
    questions,
    scale,
    small,
    sweeps,
    theorems,
    wide,
)
from tests.benchmarks.measure import MISSED

SECTIONS = {
    "families": scale.six_families,
    "inputs": scale.other_inputs,
    "memory": scale.memory,
    "solvers": peers.solvers,
    "graphillion": peers.graphillion,
    "questions": questions.against_highs,
    "growth": questions.growth,
    "curves": placement.against_highs,
    "scaling": placement.growth,
    "networks": wide.real_networks,
    "reach": wide.reach,
    "streets": wide.streets,
    "annealing": wide.annealing,
    "shapes": wide.shapes,
    "narrow": wide.narrow,
    "large": wide.large,
    "refusals": wide.refusals,
    "limited": limited.known_optima,
    "again": limited.proved_again,
    "near": near.best_known,
    "gaps": near.proved_gaps,
    "unproved": near.proved_by_highs,
    "punctual": near.on_time,
    "greedy": planning.first_solutions,
    "coverage": planning.coverage,
    "awkward": planning.awkward,
    "million": near.a_million,
    "files": files.large_files,
    "formats": files.formats,
    "startup": small.startup,
    "compilation": small.compilation,
    "sweep": small.sweep,
    "nauty": sweeps.against_c,
    "dense": sweeps.dense,
    "logic": logic.states_and_folds,
    "power": logic.power_grids,
    "hitting": logic.other_hitting_sets,
    "formulas": formulas.published,
    "recurrences": formulas.recurrences,
    "bounds": theorems.bounds,
    "extremal": theorems.extremal_values,
}

parser = argparse.ArgumentParser("python -m tests.benchmarks", description=__doc__)
parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
parser.add_argument("--plot", metavar="FILE", help="draw time against size, after any SECTION")
arguments = parser.parse_args()
if unknown := set(arguments.sections) - set(SECTIONS):
    parser.error(f"no section is named {min(unknown)}; they are {', '.join(SECTIONS)}")

packages = (
    f"{name} {version(name)}" for name in ("highspy", "networkx", "numba", "numpy", "scipy")
)
print(f"Python {platform.python_version()} on {platform.machine()}", *packages, sep=", ")
for name in arguments.sections or ([] if arguments.plot else SECTIONS):
    print(f"\n## {name}\n")
    rows = SECTIONS[name]()
    if head := next(rows, None):
        print(f"| {' | '.join(head)} |\n|{'---|' * len(head)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
if arguments.plot:
    from tests.benchmarks.plot import time_against_size

    time_against_size(arguments.plot)
sys.exit(f"\nTargets missed: {len(MISSED)}" if MISSED else 0)
