"""The `gspdom` command: it reads graphs from a file, calls the library, and prints the answers.

Start with `exit_codes.py`, which runs each subcommand. For those that take a graph file,
`parser.py` and `task.py` turn the flags into a Task, and `answer_stream.py` turns each graph into a
Report and prints it. The other files each serve one flag or one kind of output.
"""

from __future__ import annotations

import gc
import os
import signal
from collections.abc import Sequence

__all__ = ["main"]

INTERRUPTED = 128 + signal.SIGINT  # what a shell reports


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command on these arguments, or on those of the process, and return its exit code."""
    # An interrupted import may print a traceback of its own, so exit at once during imports.
    owns_process = argv is None and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if owns_process:
        signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
        gc.disable()  # Imports make no garbage, and collections during them take 0.1 s.
    from gspdom._command.exit_codes import exit_code

    try:
        if owns_process:
            gc.freeze()
            gc.enable()
            signal.signal(signal.SIGINT, signal.default_int_handler)
        return exit_code(argv)
    except KeyboardInterrupt:
        return INTERRUPTED
    finally:
        if owns_process:
            gc.freeze()  # Python would otherwise run one more collection as it exits.
