"""`--problem file.py:NAME` and `--problem module:NAME`."""

import subprocess
import sys

import networkx as nx
import pytest

ATLAS = b"".join(nx.to_graph6_bytes(graph, header=False) for graph in nx.graph_atlas_g()[1:60])
MINE = """import gspdom
print("loading")
CAPPED = gspdom.from_counts("mine", lambda label, n: label or 1 <= n[1] <= 2, cap=3)
UNCAPPED = gspdom.from_counts("mine", lambda label, n: label or 1 <= n[1] <= 2)
def upto(k):
    return gspdom.from_counts("mine", lambda label, n: label or 1 <= n[1] <= k, cap=k + 1)
if __name__ == "__main__":
    raise SystemExit("not as a script")
"""
LATE_FAULT = """import gspdom
def holds(label, n):
    return label or 1 / (4 - n[1])
X = gspdom.from_counts("late", holds)
"""


@pytest.mark.parametrize("problem", ["mine.py:CAPPED", "./mine.py:UNCAPPED", "mine:upto(2)"])
@pytest.mark.parametrize(
    "line", ["count - --polynomial", "sweep - --summary", "tradeoff - --up-to 0", "formula ladder"]
)
def test_it_answers_as_the_shipped_problem_does(run, line, problem):
    code, out, err = run(f"{line} --problem {problem}", ATLAS, {"mine.py": MINE})
    assert (code, out.replace(problem, "one-two")) == run(line, ATLAS)[:2]
    assert err.count("loading") == 1


@pytest.mark.parametrize("start", ["spawn", None])
def test_each_worker_loads_it(run, start):
    script = (
        "import multiprocessing, sys; from gspdom._command import main; "
        f"multiprocessing.set_start_method({start!r}); sys.exit(main(sys.argv[1:]))"
    )
    expected = run("sweep - --problem one-two --problem one-two", ATLAS, {"mine.py": MINE}).out
    flags = ["sweep", "-", "--jobs=2", "--problem=mine.py:UNCAPPED", "--problem=mine:CAPPED"]
    out = subprocess.check_output([sys.executable, "-c", script, *flags], input=ATLAS)
    assert out.decode().splitlines()[1:] == expected.splitlines()[1:]


@pytest.mark.parametrize("line", ["formula path --json", "solve - --json"])
def test_what_a_rule_prints_stays_out_of_the_results(run, line):
    files = {"mine.py": MINE.replace("label or", "print('asked') or label or")}
    _, out, err = run(f"{line} --problem mine.py:UNCAPPED", ATLAS, files)
    assert (out, "asked" in err) == (run(line, ATLAS).out, True)


def test_a_file_as_people_save_it_and_its_neighbour(run, tmp_path):
    (tmp_path / "my code").mkdir()
    text = "\ufeff# Größe\r\nimport dataclasses\r\nfrom helper import CAPPED as X\r\n"
    text += "@dataclasses.dataclass\r\nclass A:\r\n    x: 'int'\r\n"
    files = {"my code/a-1.py": text, "my code/helper.py": MINE}
    assert run("solve - --problem 'my code/a-1.py:X'", "1 2\n2 3\n", files).out == "optimal 1: 2\n"


@pytest.mark.parametrize("problem", ["broken.py:X", "broken:X"])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x = 1\nX = (\n", "broken.py, line 2: SyntaxError: '(' was never closed"),
        ("def f():\n    return y\nf()\n", "broken.py, line 2: NameError"),
        ("import json\n\njson.loads('x')\n", "broken.py, line 3: JSONDecodeError"),
        ("\nimport nothing_like_it\n", "broken.py, line 2: ModuleNotFoundError"),
        ("import sys\nsys.exit()\n", "broken.py, line 2: SystemExit"),
        (MINE.replace("cap=3", "cap=1"), "broken.py, line 3: Plugin 'mine': holds("),
        (LATE_FAULT, "broken.py, line 3."),
        (b"x = 1\n\xff = 2\n", "broken.py, line 2: SyntaxError"),
        ("X = 5\n", ":X is no problem"),
        (MINE, "broken.py defines no 'X'; pass broken"),
    ],
    ids=range(10),
)
def test_a_fault_has_its_line(run, problem, text, cause):
    star = nx.to_graph6_bytes(nx.star_graph(4), header=False)
    code, out, err = run(f"solve - --problem {problem}", star, {"broken.py": text})
    assert (code, out, cause in err) == (2, "", True), err


def test_a_fault_in_a_worker_has_its_line(run):
    code, _, err = run("count - --jobs 2 --problem x.py:X", ATLAS, {"x.py": LATE_FAULT})
    assert (code, "ZeroDivisionError('division by zero') at x.py, line 3" in err) == (2, True)


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        ("mine.py", "pass mine.py:CAPPED or mine.py:UNCAPPED"),
        ("other.py:X", "there is no file 'other.py'"),
        ("other:X", "there is no module 'other'"),
        ("./mine:X", "there is no module './mine'; write FILE.py:NAME"),
        ("sub/mine:X", "there is no module 'sub/mine'; write FILE.py:NAME"),
        ("json:X", "__init__.py defines no 'X'"),
        ("mine.py:upto", "it is a function"),
        ("mine.py:upto(None)", "at mine.py, line 6"),
        ("mine.py:CAPPED(2)", "Cannot read the problem"),
        ("sigma_rho({1:2})", "sigma_rho"),
    ],
)
def test_a_wrong_name(run, problem, cause):
    code, _, err = run(f"solve - --problem '{problem}'", "1 2\n", {"mine.py": MINE})
    assert (code, cause in err) == (2, True)
