"""Fixtures that write a file and read it with `read_graphs`."""

import pytest

from gspdom import InputError, read_graphs


@pytest.fixture
def save(tmp_path):
    """A function that writes text or bytes to a scratch file, and returns its path."""

    def save(content, name="graph.txt"):
        path = tmp_path / name
        path.unlink(missing_ok=True)  # To overwrite a file may wait for the disk.
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(save):
    """A function that returns the one graph in a file with the given content."""

    def read(content, name="graph.txt", **options):
        (graph,) = read_graphs(save(content, name), **options)
        return graph

    return read


@pytest.fixture
def refusal(save):
    """A function that returns the message with which a file of the given content is refused."""

    def refusal(content, name="graph.txt", **options):
        with pytest.raises(InputError) as caught:
            list(read_graphs(save(content, name), **options))
        return str(caught.value)

    return refusal
