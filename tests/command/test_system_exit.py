"""A problem that calls `sys.exit()` is a broken plugin, whenever it does so."""

import networkx as nx
import pytest

from tests.command.inputs import PATH, graph6

# Every exit is on line 3.
PROBLEMS = """import sys, gspdom
def leave(*_):
    sys.exit(0)
def dominated(label, n):
    return leave() if sum(n) > 9 else label or n[1]
class Wrapper:
    def __init__(self, inner):
        self.inner = inner
    def __getattr__(self, member):
        return getattr(self.inner, member)
def breaking(member, is_property=False):
    inner = gspdom.get_problem("domination").vertex_rule
    broken = {member: property(leave) if is_property else leave}
    return gspdom.from_rule(type("Rule", (Wrapper,), broken)(inner))
def factory():
    leave()
EAGER = lambda: gspdom.from_counts("eager", leave, cap=1)
LAZY = gspdom.from_counts("lazy", leave)
LATE = gspdom.from_counts("late", dominated)
STATES = type("Problem", (Wrapper,), {"states": property(leave)})(gspdom.get_problem("one-two"))
"""
STAR = graph6(nx.star_graph(12))


def is_reported(result, place="p.py, line 3"):
    return (result.code, f"SystemExit(0) at {place}." in result.err) == (2, True)


@pytest.mark.parametrize("line", ["solve -", "formula path"])
@pytest.mark.parametrize(
    "name", ["factory()", "EAGER()", "LAZY", "STATES", 'breaking("merge")', 'breaking("start", 1)']
)
def test_while_the_problem_is_made(run, line, name):
    result = run(f"{line} --problem 'p.py:{name}'", PATH, {"p.py": PROBLEMS})
    assert is_reported(result), result


@pytest.mark.parametrize("flags", ["", "--jobs 2"])
@pytest.mark.parametrize("graph", [STAR, "".join(f"0 {v}\n" for v in range(1, 13))], ids=range(2))
@pytest.mark.parametrize(
    "line", ["solve -", "solve - --time-limit 5", "count -", "tradeoff - --up-to 1", "sweep -"]
)
def test_while_states_are_made_for_a_graph(run, line, graph, flags):
    result = run(f"{line} {flags} --problem p.py:LATE", graph, {"p.py": PROBLEMS})
    assert (is_reported(result), result.out) == (True, ""), result


@pytest.mark.parametrize("flags", ["", "--jobs 2"])
def test_while_an_unproved_solution_is_checked(run, flags):
    graph = graph6(nx.random_regular_graph(4, 300, seed=0))
    line = f"""solve - --time-limit 1 {flags} --problem 'p.py:breaking("is_solution")'"""
    result = run(line, graph, {"p.py": PROBLEMS})
    assert is_reported(result), result


def test_an_exit_inside_the_standard_library_has_the_line_that_called_it(run):
    text = "import argparse\ndef factory():\n    argparse.ArgumentParser().exit()\n"
    assert is_reported(run("solve - --problem 'p.py:factory()'", PATH, {"p.py": text}))


def test_a_registered_problem(run, monkeypatch):
    def leave(_):
        raise SystemExit(0)

    monkeypatch.setattr("gspdom._problem.registry.get_problem", leave)
    assert is_reported(
        run("solve -", PATH), f"{__file__}, line {leave.__code__.co_firstlineno + 1}"
    )
