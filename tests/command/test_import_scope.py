"""Problems in several folders, whose helper modules have the same names."""

import os
import subprocess
import sys

import networkx as nx
import pytest

from tests.command.inputs import graph6

# A vertex outside the set needs K neighbours in it. On a 12-cycle that takes 4 or 6 vertices.
CYCLE = graph6(nx.cycle_graph(12))
EDGES = "\n".join(nx.generate_edgelist(nx.cycle_graph(12), data=False))
EAGER = """import gspdom
{}
X = gspdom.from_counts("k", lambda label, n: label or n[1] >= K, cap=2)
"""
IN_HOLDS = """import gspdom
def holds(label, n):
    from helper import K
    return label or n[1] >= K
X = gspdom.from_counts("k", holds)
"""
IN_FACTORY = """import gspdom
def make():
    from helper import K
    return gspdom.from_counts("k", lambda label, n: label or n[1] >= K, cap=2)
"""
RULE = """import gspdom
class Rule:
    name, start = "k", ((0, 0), (1, 0))
    def edge(self, u, v): return self.merge(u, (u[0], v[0])), self.merge(v, (v[0], u[0]))
    def merge(self, a, b): return (a[0], min(2, a[1] + b[1])) if a[0] == b[0] else None
    def label(self, state): return state[0]
    def closed(self, state):
        from deeper import K
        return bool(state[0] or state[1] >= K)
    def is_solution(self, graph, labels):
        return all(self.closed((labels[v], sum(labels[u] for u in graph[v]))) for v in graph)
X = gspdom.from_rule(Rule())
"""
ON_ITS_PATH = """import os, sys
sys.path.insert(0, os.path.join(os.path.dirname(__file__), "lib"))
from helper import K
del sys.path[0]"""
K = object()  # stands for the file that sets K
LAYOUTS = {
    "module": {"p.py": EAGER.format("from helper import K"), "helper.py": K},
    "package": {"p.py": EAGER.format("from h.k import K"), "h/__init__.py": "", "h/k.py": K},
    "namespace": {"p.py": EAGER.format("from h.k import K"), "h/k.py": K},
    "importlib": {
        "p.py": EAGER.format("import importlib; K = importlib.import_module('helper').K"),
        "helper.py": K,
    },
    "path": {"p.py": EAGER.format(ON_ITS_PATH), "lib/helper.py": K},
    "holds": {"p.py": IN_HOLDS, "helper.py": K},
    "factory": {"p.py": IN_FACTORY, "helper.py": K},
    "nested": {"p.py": "from helper import X", "helper.py": RULE, "deeper.py": K},
}


def folder(name, layout, k):
    return {f"{name}/{file}": f"K = {k}" if x is K else x for file, x in LAYOUTS[layout].items()}


def values(out):
    return {tuple(row.split("\t")[1:]) for row in out.splitlines()[1:]}


@pytest.mark.parametrize(
    "graph",
    [CYCLE, EDGES],
    ids=["batch", "single"],
)
@pytest.mark.parametrize("first", ["a/p.py", "p"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_folder_gets_its_own(run, layout, first, graph):
    files = folder("a" if first == "a/p.py" else ".", layout, 1) | folder("b", layout, 2)
    name = "make()" if layout == "factory" else "X"
    flags = f"--problem {first}:{name} --problem b/p.py:{name} --problem {first}:{name}"
    code, out, err = run(f"sweep - {flags}", graph, files)
    assert (code, values(out)) == (0, {("4", "6", "4")}), err


@pytest.mark.parametrize("start", ["fork", "spawn"][os.name != "posix" :])
def test_workers_and_folders_that_are_on_the_path_already(run, tmp_path, start):
    files = folder(".", "holds", 1) | folder("b", "holds", 2) | folder("c", "holds", 3)
    run("--version", files=files)
    script = (
        "import multiprocessing, sys; from gspdom._command import main; sys.path.insert(1, 'b'); "
        f"multiprocessing.set_start_method({start!r}); sys.exit(main(sys.argv[1:]))"
    )
    flags = ["sweep", "-", "--jobs=2", "--problem=c/p.py:X", "--problem=p:X", "--problem=b/p.py:X"]
    out = subprocess.check_output([sys.executable, "-c", script, *flags], input=CYCLE * 9)
    assert values(out.decode()) == {("12", "4", "6")}


def test_a_module_on_the_path_beside_a_file(run, monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(tmp_path / "a")
    files = folder("a", "holds", 1) | folder("b", "holds", 2)
    assert values(run("sweep - --problem p:X --problem b/p.py:X", CYCLE, files).out) == {("4", "6")}


def test_the_current_folder_does_not_hide_a_neighbour(run, monkeypatch):
    monkeypatch.setattr(sys, "path", ["", *sys.path])  # as under `python -m`
    files = folder(".", "module", 1) | folder("b", "module", 2)
    assert values(run("sweep - --problem b/p.py:X", CYCLE, files).out) == {("6",)}


@pytest.mark.parametrize("problem", ["p.py:X", "p:X"])
def test_a_command_leaves_nothing_for_the_next(run, monkeypatch, tmp_path, problem):
    path = [*sys.path]
    run("--version", files=folder("a", "holds", 1) | folder("b", "holds", 2))
    for name, value in ("a", "4"), ("b", "6"):
        monkeypatch.chdir(tmp_path / name)
        assert values(run(f"sweep - --problem {problem}", CYCLE).out) == {(value,)}
    assert (sys.path, {"p", "helper"} & set(sys.modules)) == (path, set())


def test_a_folder_shares_its_modules_and_all_share_the_installed_ones(run, monkeypatch, tmp_path):
    problem = EAGER.format("import installed_one; from helper import K")
    files = {"a/p.py": problem, "a/q.py": problem, "b/p.py": problem, "b/helper.py": "K = 2"}
    files |= {"a/helper.py": "K = 1; print('helper')", "site/installed_one.py": "print('shared')"}
    monkeypatch.syspath_prepend(tmp_path / "site")
    flags = "--problem a/p.py:X --problem b/p.py:X --problem a/q.py:X"
    _, out, err = run(f"sweep - {flags}", CYCLE, files)
    del sys.modules["installed_one"]
    assert (values(out), err.split()) == ({("4", "6", "4")}, ["shared", "helper"])
