import io
import shlex
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from gspdom._command import main


class Result(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in this process, in a scratch folder that holds `files`."""
    monkeypatch.chdir(tmp_path)

    def run(line, stdin="", files=None):
        for name, content in (files or {}).items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        return Result(main(shlex.split(line)), *capsys.readouterr())

    return run
