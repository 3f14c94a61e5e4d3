"""Against release 0.1, which is taken from the repository's history and runs in the same way."""

import json
import subprocess
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np

import gspdom
from tests.benchmarks import scale, small
from tests.benchmarks.measure import at_least, at_most, attempt, duration, median, timed
from tests.support import families, processes

_RELEASE = "0b7916a"
_TARGETS = {
    "one-two on six families of 200,000 vertices, from NetworkX": 1.4,
    "The same from an array": 2,
    "Counting the dominating sets of the 11 × 11 grid": 5,
    "The domination polynomial of the 10 × 10 grid": 2,
    "Domination on the 8 × 300 grid": 1,
    "one-two on the same": 1,
}


def against_release():
    yield "Task", "Release 0.1", "Now", "Ratio"
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", _RELEASE], cwd=processes.ROOT)
        subprocess.run(["tar", "-xC", folder, "--exclude=tests"], input=archive, check=True)
        Path(folder, "tests").symlink_to(processes.ROOT / "tests")

        def both(call):
            code = f"import json, {__name__} as m; print(json.dumps(m.{call}))"
            roots = Path(folder), processes.ROOT
            return [json.loads(processes.run(code, r, PYTHONPATH=r / "plugins")) for r in roots]

        runs = [both("times()") for _ in range(3)]  # In turns, as a machine's speed drifts.
        assert all(old_answers == answers for (_, old_answers), (_, answers) in runs)
        old, new = np.median([[seconds for seconds, _ in run] for run in runs], axis=0)
        for (title, target), a, b in zip(_TARGETS.items(), old, new, strict=True):
            yield title, duration(a), duration(b), at_least(a / b, target, "× faster")
        for name in "one-two", "total-one-two":
            code, roots = small.SOLVE.format(name), (Path(folder), processes.ROOT)
            pairs = np.array([[_started(code, root) for root in roots] for _ in range(101)])
            ratio = at_least(np.median(pairs[:, 0] / pairs[:, 1]), 1, "× faster")
            yield f"A new process, {name}", *map(duration, np.median(pairs, axis=0)), ratio
        peaks = [both(f"peak({name!r})") for name in families.SIX]
        a, b = np.mean(peaks, axis=0)
        yield "Peak memory for the first, an edge", f"{a:.0f} B", f"{b:.0f} B", at_most(b / a, 1)


def _started(code, root):
    return timed(
        processes.run, code, root, PYTHONPATH=root / "plugins", PYTHONDONTWRITEBYTECODE=""
    )[0]


def peak(name):
    return scale.peak(name, "one-two", 200_000)


def times():
    seconds, answers = [0, 0], []
    for family in families.SIX.values():
        edges = family(200_000)
        for i, graph in enumerate([nx.Graph(edges), np.array(edges)]):
            seconds[i] += median(attempt, graph, "one-two")
            answers.append(attempt(graph, "one-two"))
    for ask, side in (gspdom.count, 11), (gspdom.polynomial, 10):
        answers.append(ask(grid := nx.grid_2d_graph(side, side), "domination"))
        seconds.append(timed(ask, grid, "domination")[0])
    for name in "domination", "one-two":
        answers.append(attempt(strip := nx.grid_2d_graph(8, 300), name))
        seconds.append(median(attempt, strip, name))
    return seconds, answers
