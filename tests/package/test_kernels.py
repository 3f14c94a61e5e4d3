"""When numba is loaded, and how the cache holds up. Most cases need processes of their own."""

import gc
import logging
import shutil
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numba
import numpy as np
import pytest

from gspdom._base import kernel as kernels
from gspdom._base.kernel import Kernel, helper
from tests.support import processes

PRELUDE = """if True:
    import logging, numpy as np, gspdom
    from gspdom._base import kernel as kernels
    kernels._allowance, said = -1, []
    logging.getLogger("gspdom.kernels").setLevel("DEBUG")
    logging.getLogger("gspdom.kernels").addFilter(lambda record: said.append(record.getMessage()))

    def only(name):
        "Compile one kernel, and interpret the others."
        compile = kernels.Kernel._compile
        kernels.Kernel._compile = lambda kernel, given: (
            compile(kernel, given) if kernel._function.__name__ == name else kernel._interpret
        )
"""
SOLVE = """
    only("{kernel}")
    import networkx as nx
    from numba.core import event
    graph = nx.path_graph(30)
    graph.add_nodes_from("abcde")
    with event.install_recorder("numba:compile") as compilations:
        weight = {{v: {weight} for i, v in enumerate(graph)}}
        size = len(gspdom.solve(graph, {problem}, weight=weight).vertices)
    print(size, bool(compilations.buffer))
"""
MEET = """
    def meet(_):
        "Compile only when two others are about to."
        import os, time
        os.mkdir(os.path.join({folder!r}, str(os.getpid())))
        for _ in range(6000):
            if len(os.listdir({folder!r})) < 3:
                time.sleep(0.01)
        return True
    logging.getLogger("gspdom.kernels").filters.insert(0, meet)
"""
TINY = """
from gspdom._base.kernel import Kernel

@Kernel
def total(items):
    return items[0] + items[-1]
"""
TOTAL = "    from tiny import total\n    print(total(np.arange(5), microseconds=1), said)\n"


def solving(kernel="_minimize", problem="'one-two'", weight="1", first=""):
    return PRELUDE + first + SOLVE.format(kernel=kernel, problem=problem, weight=weight)


def copy_of_the_package(folder):
    unwanted = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(processes.ROOT / "gspdom", folder / "gspdom", ignore=unwanted)


@pytest.fixture
def run_tiny(tmp_path):
    """Runs code in a process that can import one small kernel, and caches it under `tmp_path`."""
    (tmp_path / "tiny.py").write_text(TINY)
    prelude = PRELUDE + f"    import sys; sys.path.append({str(tmp_path)!r})\n"
    return lambda code: processes.run(prelude + code, processes.ROOT, NUMBA_CACHE_DIR=tmp_path)


@pytest.fixture
def fresh(tmp_path, monkeypatch, caplog):
    """In this process, compile every new kernel into an empty cache, and log it."""
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(kernels, "_allowance", -1)
    caplog.set_level(logging.DEBUG, "gspdom")


@pytest.fixture
def while_compiling(fresh):
    """A list of functions to call just before a kernel is compiled."""
    calls, logger = [], logging.getLogger("gspdom.kernels")
    logger.addFilter(hook := lambda _: [call() for call in calls])
    yield calls
    logger.removeFilter(hook)


def ends(items):
    return items[0] + items[-1]


def call_anew(function=ends, items=range(5)):
    return Kernel(function)(np.array(items), microseconds=1)


def test_small_calls_load_neither_numba_nor_the_rim():
    code = """if True:
        import sys, gspdom, networkx as nx
        for name in "one-two", "total-one-two":
            gspdom.solve(nx.ladder_graph(10), name), gspdom.count(nx.wheel_graph(5), name)
        rim = {"scipy", "pandas", "highspy", "openpyxl", "matplotlib", "gspdom._files.reading"}
        print({"numba", *rim} & set(sys.modules))
    """
    assert processes.run(code) == "set()"


def test_several_processes_fill_one_cache_and_later_ones_compile_nothing(tmp_path):
    weights = "1 + i // 34", "10**12 + i", "(7 + i) ** 0.01"  # 32-bit costs, and 64-bit twice
    cache, meeting = tmp_path / "cache", tmp_path / "meeting"
    meeting.mkdir()

    def together(problem):
        meet = MEET.format(folder=str(meeting))
        codes = (solving(problem=problem, weight=weight, first=meet) for weight in weights)
        started = [processes.start(code, processes.ROOT, NUMBA_CACHE_DIR=cache) for code in codes]
        return set(map(processes.output, started))

    assert together("'one-two'") == {"15 True"}
    assert [path.suffix for path in cache.rglob("*.*")] == [".nbc"] * 2
    outside = "gspdom.from_rule(__import__('tests.support.rules').support.rules.Dominating())"
    assert together(outside) == {"15 False"}


@pytest.mark.usefixtures("fresh")
@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: b"damaged",
        lambda content: content[: len(content) // 2],
        lambda content: content.replace(b"\x7fELF", b"\0\0\0\0").replace(b"BC\xc0\xde", b"BC\0\0"),
    ],
)
def test_a_damaged_file_is_made_again(tmp_path, caplog, damage):
    call_anew()
    [path] = tmp_path.rglob("*.nbc")
    path.write_bytes(damage(path.read_bytes()))
    assert (call_anew(), call_anew()) == (4, 4)
    assert caplog.messages == ["compiling ends"] * 2


def test_the_next_process_loads_what_was_made_again(tmp_path, run_tiny):
    assert run_tiny(TOTAL) == "4 ['compiling total']"
    [path] = tmp_path.rglob("*.nbc")
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)
    assert [run_tiny(TOTAL), run_tiny(TOTAL)] == ["4 ['compiling total']", "4 []"]


@pytest.mark.usefixtures("fresh")
def test_a_file_that_cannot_be_replaced(tmp_path):
    call_anew()
    [path] = tmp_path.rglob("*.nbc")
    path.unlink()
    path.mkdir()
    assert call_anew() == 4
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("cache", ["", "cache"])
def test_a_cache_that_can_no_longer_be_written_is_still_read(tmp_path, cache):
    (tmp_path / "tiny.py").write_text(TINY)
    read_only = "    from gspdom._base import jit; jit.cache_folder = lambda function: None\n"
    outs = [
        processes.run(PRELUDE + first + TOTAL, tmp_path, NUMBA_CACHE_DIR=cache and tmp_path / cache)
        for first in ("", read_only)
    ]
    assert outs == ["4 ['compiling total']", "4 []"]


def test_an_install_with_nowhere_to_write(tmp_path):
    """Files stand where each cache folder would go, which stops even root."""
    package = copy_of_the_package(tmp_path)
    for module in package.rglob("__init__.py"):
        (module.parent / "__pycache__").touch()
    blocked = package / "__pycache__"
    code = solving() + "    print(gspdom.is_gsp(nx.path_graph(30)), gspdom.__file__)"
    out = processes.run(code, tmp_path, HOME=blocked, XDG_CACHE_HOME=blocked, NUMBA_CACHE_DIR="")
    assert out.splitlines() == ["15 True", f"True {package / '__init__.py'}"]
    assert not list(tmp_path.rglob("*.nb[ic]"))


def test_an_upgrade_over_a_warm_cache(tmp_path):
    """The upgrade changes a constant that a kernel of another file has compiled in."""
    package, code = copy_of_the_package(tmp_path), solving("_wire")
    assert processes.run(code, tmp_path, NUMBA_CACHE_DIR="") == "15 True"
    before = set(package.rglob("*.nbc"))
    numbers, gates = (
        package / f"_fold/compiled/{name}.py" for name in ("transitions", "piece_tables")
    )
    lone, never = "table(1, 0, 0, 0, tables.isolated)", "table(1, (), 0, 0, 0)"
    renumbered = numbers.read_text("utf-8").replace(
        "ISOLATED, PRODUCT, NEVER", "NEVER, PRODUCT, ISOLATED"
    )
    swapped = gates.read_text("utf-8").replace(lone, "\0").replace(never, lone).replace("\0", never)
    assert "NEVER, PRODUCT, ISOLATED =" in renumbered
    assert swapped.index(never) < swapped.index(lone)
    numbers.write_text(renumbered, "utf-8")
    gates.write_text(swapped, "utf-8")
    assert processes.run(code, tmp_path, NUMBA_CACHE_DIR="") == "15 True"
    after = set(package.rglob("*.nbc"))
    assert len(after) == len(before) > 0
    assert after.isdisjoint(before)


def test_ctrl_c_while_numba_is_imported(run_tiny):
    code = """
    import signal
    from tiny import total
    signal.signal(signal.SIGINT, signal.default_int_handler)

    class Interrupter:
        def find_spec(name, *_):
            if name == "numba.core.dispatcher":
                signal.raise_signal(signal.SIGINT)

    sys.meta_path.insert(0, Interrupter)
    try:
        total(np.arange(5), microseconds=1)
    except KeyboardInterrupt:
        print("interrupted", total(np.arange(5), microseconds=1))
    """
    assert run_tiny(code) == "interrupted 4"


def test_ctrl_c_while_a_kernel_is_compiled(while_compiling, caplog):
    while_compiling.append(lambda: signal.raise_signal(signal.SIGINT))
    kernel, before = Kernel(ends), signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            kernel(np.arange(5), microseconds=1)
    finally:
        assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert kernel(np.arange(5), microseconds=1) == 4
    assert caplog.messages == ["compiling ends"]


@pytest.mark.usefixtures("fresh")
def test_threads_compile_a_kernel_once(caplog):
    kernel, gate = Kernel(ends), threading.Barrier(4)
    with ThreadPoolExecutor(4) as pool:
        sums = pool.map(
            lambda n: (gate.wait(), kernel(np.arange(n), microseconds=1))[1], range(1, 5)
        )
        assert list(sums) == [0, 1, 2, 3]
    assert caplog.messages == ["compiling ends"]


def test_the_clock_stands_still_for_every_thread(while_compiling, monkeypatch):
    now, shown = [100.0], []
    monkeypatch.setattr(kernels, "time", SimpleNamespace(monotonic=lambda: now[-1]))
    monkeypatch.setattr(kernels, "_stoppage", (0.0, float("inf")))
    with ThreadPoolExecutor(1) as pool:
        while_compiling.append(lambda: now.append(160.0))
        while_compiling.append(lambda: shown.append(pool.submit(kernels.clock).result()))
        call_anew()
    now.append(161.0)
    assert [*shown, kernels.clock()] == [100, 101]


@helper
def clamp(x, low, high):
    return max(low, min(x, high))


def medley(grid, small, flags):
    total = 0
    for i in range(-2, 2):
        grid[i, -1] += clamp(small[i], -3, grid[0, i])
        flags[i] = small[i] > 0
        total += min(grid[i, 2], small[i], 7) + flags[i - 1] + int(max(0.5, i / 2))
    return total


@pytest.mark.usefixtures("fresh")
def test_compiled_code_computes_what_python_does(monkeypatch):
    def outcome(allowance):
        monkeypatch.setattr(kernels, "_allowance", allowance)
        arrays = np.arange(12).reshape(4, 3), np.int8([9, -128, 1, 127]), np.zeros(4, np.bool_)
        return Kernel(medley)(*arrays, microseconds=1), [array.tolist() for array in arrays]

    assert outcome(-1) == outcome(10)


def test_the_plain_cache_serves_a_numba_that_lacks_a_private_name(tmp_path):
    first = "    import numba; del numba.core.cpu.CPUTargetOptions.__base__._nrt\n"
    code = solving(first=first) + "    print(said[0])"
    outs = [processes.run(code, processes.ROOT, NUMBA_CACHE_DIR=tmp_path) for _ in range(2)]
    assert [out.splitlines()[0] for out in outs] == ["15 True", "15 False"]
    assert all("using numba's plain cache" in out for out in outs)
    assert {path.suffix for path in tmp_path.rglob("*.nb?")} == {".nbc", ".nbi"}


@pytest.mark.usefixtures("fresh")
def test_other_numba_code_is_compiled_as_ever():
    call_anew()
    narrow = numba.njit(lambda x: x)
    outer = numba.njit(lambda items: [narrow(items[0]), min(items[0], items[1])])
    assert outer(np.int8([2, 1])) == [2, 1]
    assert narrow.signatures == [(numba.int8,)]
    assert gc.isenabled()
