"""`gspdom compile`. No test here compiles more than one small kernel."""

import json

import numpy as np
import pytest

from gspdom._base import kernel
from gspdom._command import precompile
from gspdom._graph import components
from tests.support import processes

RECORD = """if True:
    import importlib, json, pathlib, gspdom
    from gspdom._base import kernel
    from gspdom._command import warm_up
    kernel.Kernel._compile = lambda self, arguments: self._interpret
    kernel.start_compiling()
    for make_calls in warm_up.STEPS.values():
        make_calls()
    package = pathlib.Path(gspdom.__file__).parent
    for path in package.rglob("*.py"):
        if "Kernel" in path.read_text("utf-8"):
            importlib.import_module(".".join(path.relative_to(package.parent).with_suffix("").parts))
    print(json.dumps({
        f"{k._function.__module__}.{k._function.__name__}": [
            [str(dtype) for dtype in types] for types in k._compiled
        ]
        for k in warm_up.loaded_kernels()
    }))
"""
# For the kernels of each module that take costs, the types that are compiled.
COST_TYPES = {
    "minplus": {"int32", "int64"},
    "memoised": {"int32", "int64"},
    "curve": {"int32", "int64", "complex128"},
    "pruned_fold": {"int64", "complex128"},
    "exchange_costs": {"int64", "complex128"},
}


def test_the_calls_reach_every_kernel_and_every_type_of_cost():
    """If this fails for a new kernel, add a call that reaches it to `warm_up.STEPS`."""
    calls = json.loads(processes.run(RECORD))
    assert [name for name, types in calls.items() if not types] == []
    for module, wanted in COST_TYPES.items():
        # The costs are the first argument whose type varies.
        columns = [
            zip(*types, strict=True) for name, types in calls.items() if f".{module}." in name
        ]
        varying = [next((set(c) for c in each if len(set(c)) > 1), None) for each in columns]
        assert {frozenset(types - {"object"}) for types in varying if types} == {frozenset(wanted)}


@pytest.fixture
def one_kernel(tmp_path, monkeypatch):
    """Make the command compile one small kernel, into an empty cache."""
    [source] = (x for x in vars(components).values() if isinstance(x, kernel.Kernel))
    small = kernel.Kernel(source._function)
    arrays = np.int32([0]), np.int32([1]), np.int32([0, 1])
    monkeypatch.setattr(precompile, "STEPS", {"one": lambda: small(*arrays, microseconds=0)})
    monkeypatch.setattr(precompile, "loaded_kernels", lambda: {small})
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(kernel, "_allowance", 10**9)


@pytest.mark.usefixtures("one_kernel")
@pytest.mark.parametrize("has_own_cache", [True, False])
def test_it_says_how_many_are_ready_and_where(run, tmp_path, monkeypatch, has_own_cache):
    monkeypatch.setattr("gspdom._base.jit._HAS_OWN_CACHE", has_own_cache)
    code, out, err = run("compile")
    [file] = (tmp_path / "cache").rglob("*.nbc")
    assert (code, out) == (0, "")
    assert err.splitlines() == [
        "gspdom: compiling, step 1 of 1: one",
        f"gspdom: 1 kernels are ready; the cache is under {file.parent}",
    ]


@pytest.mark.usefixtures("one_kernel")
@pytest.mark.parametrize(
    ("target", "value", "cause"),
    [
        ("numba.config.DISABLE_JIT", 1, "NUMBA_DISABLE_JIT is set"),
        ("gspdom._base.jit.cache_folder", lambda *_: None, "nowhere to write"),
        ("pathlib.Path.write_bytes", None, "1 of 1 kernels are not in the cache"),
    ],
)
def test_it_fails_if_the_cache_cannot_be_filled(run, monkeypatch, target, value, cause):
    def full_disk(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr(target, value or full_disk)
    code, _, err = run("compile")
    assert (code, cause in err, "ready" in err) == (2, True, False)
