"""The command as a process: pipes, signals and terminals."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from subprocess import PIPE

import pytest

COMMAND = [sys.executable, "-m", "gspdom"]
GRAPH, ANSWER = b"Bg\n", b"optimal 1: 1\n"  # the path 0-1-2
IMPATIENT = (
    "from gspdom._command import console, main; console.PROGRESS_DELAY = 0; "
    "raise SystemExit(main())"
)

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals and pseudo-terminals")


@contextmanager
def streaming(folder, jobs):
    """A command that has printed one answer and has many to go, in a process group of its own."""
    path = folder / "long.g6"
    path.write_bytes(GRAPH * 30_000_000)
    with subprocess.Popen(
        [*COMMAND, "solve", path, "--jobs", str(jobs)],
        stdout=PIPE,
        stderr=PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert process.stdout.readline() == ANSWER
            yield process
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_closed_pipe_ends_it_quietly(tmp_path, jobs):
    with streaming(tmp_path, jobs) as process:
        process.stdout.close()
        assert (process.wait(120), process.stderr.read()) == (141, b"")


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_ends_it_quietly(tmp_path, jobs):
    with streaming(tmp_path, jobs) as process:
        os.killpg(process.pid, signal.SIGINT)
        _, err = process.communicate(timeout=120)
        assert (process.returncode, err) == (130, b"")


def test_workers_end_with_a_killed_command(tmp_path):
    with streaming(tmp_path, 2) as process:
        process.kill()
        process.communicate(timeout=120)  # It returns once no worker holds the pipes.
        assert process.returncode == -signal.SIGKILL


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_each_answer_comes_before_the_next_graph_is_sent(jobs):
    command = [*COMMAND, "solve", "-", "--jobs", jobs]
    with subprocess.Popen(command, stdin=PIPE, stdout=PIPE, bufsize=0) as process:
        for _ in range(3):
            process.stdin.write(GRAPH)
            assert process.stdout.readline() == ANSWER


def test_names_that_the_output_encoding_lacks_are_escaped():
    done = subprocess.run(
        [*COMMAND, "solve", "-"],
        input="a é\né b\n".encode(),
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
    )
    assert (done.returncode, done.stdout) == (0, b"optimal 1: \\xe9\n")


def run_impatiently(stderr):
    command = [sys.executable, "-c", IMPATIENT, "solve", "-"]
    return subprocess.run(command, input=GRAPH * 50_000, stdout=PIPE, stderr=stderr, timeout=120)


def test_progress_shows_on_a_terminal():
    termios = pytest.importorskip("termios")
    screen, terminal = os.openpty()
    try:
        termios.tcsetwinsize(terminal, (24, 80))
        assert run_impatiently(terminal).stdout == ANSWER * 50_000
        os.set_blocking(screen, False)
        assert b" graphs [" in os.read(screen, 4096)
    finally:
        os.close(screen)
        os.close(terminal)


def test_progress_stays_out_of_a_pipe():
    done = run_impatiently(PIPE)
    assert (done.stdout, done.stderr) == (ANSWER * 50_000, b"")


@pytest.mark.parametrize("module", ["numpy", "networkx"])
def test_ctrl_c_during_the_imports_ends_it_quietly(module):
    code = f"""if True:
        import runpy, signal, sys
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def interrupt(event, details):
            if event == "import" and details[0] == {module!r}:
                signal.raise_signal(signal.SIGINT)
        sys.addaudithook(interrupt)
        sys.argv[1:] = ["problems"]
        runpy.run_module("gspdom", run_name="__main__")
    """
    done = subprocess.run([sys.executable, "-c", code], capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"")


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_terminal_hears_once_that_it_is_compiling(tmp_path, is_terminal):
    code = """if True:
        from gspdom._base import kernel
        from gspdom._command import main
        kernel._allowance, compile = -1, kernel.Kernel._compile
        kernel.Kernel._compile = lambda k, given: (
            compile(k, given) if k._function.__name__ in ("_minimize", "_wire") else k._interpret
        )
        main()
    """
    screen, terminal = os.openpty() if is_terminal else os.pipe()
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    for _ in range(2):
        command = [sys.executable, "-c", code, "solve", "-"]
        done = subprocess.run(command, input=b"a b", stdout=PIPE, stderr=terminal, env=environment)
        assert done.stdout.startswith(b"optimal 1:")
    os.write(terminal, b"end")
    with open(screen, "rb", 0) as heard, open(terminal, "wb"):
        assert heard.read(4096).count(b"gspdom: compiling") == is_terminal
