"""Small graphs: nauty's against a search in C (this needs cc), and dense ones against HiGHS."""

import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import networkx as nx

import gspdom
from tests.benchmarks.files import process
from tests.benchmarks.measure import at_least, at_most, attempt, duration, highs_solve, timed
from tests.support import families
from tests.support.processes import nauty

_SOLVE = f"{shlex.quote(sys.executable)} -m gspdom solve - --json"


def against_c():
    yield (
        "one-two, whole processes",
        "Graphs",
        "C",
        "`gspdom solve - --json`",
        "Ratio",
        "Peak memory",
    )
    with tempfile.TemporaryDirectory() as folder:
        peer, graphs, theirs, ours = (Path(folder, name) for name in ("peer", "graphs", "a", "b"))
        source = Path(__file__).with_name("subsets.c")
        subprocess.run(["cc", "-O3", "-march=native", "-o", peer, source], check=True)
        for name, flags in ("geng", "-c 9"), ("geng", "-c 10"), ("gentreeg", "20"):
            process(["bash", "-c", f"{nauty(name)} -q {flags} > {graphs}"])
            process(["bash", "-c", f"head -n 9999 {graphs} | {_SOLVE} > {ours}"])  # Compile.
            plain, _ = _run(f"{peer} < {graphs}", theirs, runs=3 if name == "geng" else 1)
            seconds, peak = _run(f"cat {graphs} | {_SOLVE}", ours)
            process(["bash", "-c", f"cut -d ' ' -f 4 {ours} | tr -d , | cmp - {theirs}"])
            if name == "gentreeg":
                ratio = at_least(plain / seconds, 50, "× faster")
            else:
                ratio = at_most(seconds / plain, 1.5 if flags == "-c 10" else 1e9, "× as long")
            count = graphs.read_bytes().count(b"\n")
            yield (
                f"`{name} {flags}`",
                f"{count:,}",
                duration(plain),
                duration(seconds),
                ratio,
                f"{peak / 1e6:.0f} MB",
            )
            if flags == "-c 10":
                both, peak = _run(f"cat {graphs} | {_SOLVE} --jobs 2", ours)
                ratio = at_least(seconds / both, 1.5, "× one process")
                yield (
                    "The same with `--jobs 2`",
                    "",
                    "",
                    duration(both),
                    ratio,
                    f"{peak / 1e6:.0f} MB",
                )


def _run(command, output, runs=3):
    """The seconds and peak bytes of the median run. An old output is deleted off the clock."""
    figures = []
    for _ in range(runs):
        output.unlink(missing_ok=True)
        figures.append(process(["bash", "-c", f"{command} > {output}"])[:2])
    return sorted(figures)[runs // 2]


def dense():
    yield "Small dense graphs", "Problem", "HiGHS", "gspdom"
    attempt(families.queens(7), "domination")
    cases = [("8 × 8 queen's graph", nx.Graph(families.queens(8)), "domination")]
    for title, graph in [
        ("5-cube", nx.hypercube_graph(5)),
        ("Paley graph of 29", nx.paley_graph(29).to_undirected()),
        ("G(30, ½)", nx.gnp_random_graph(30, 0.5, seed=0)),
    ]:
        cases += [(title, graph, name) for name in ("domination", "one-two")]
    for title, graph, name in cases:
        (theirs, expected), (ours, found) = (
            highs_solve(graph, name),
            timed(gspdom.solve, graph, name),
        )
        assert found.value == expected
        yield title, name, duration(theirs), duration(ours)
