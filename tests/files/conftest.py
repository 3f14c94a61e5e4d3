import pytest

from gspdom import InputError, read_graphs


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a scratch file, and return its path."""

    def save(content, name="graph.txt"):
        path = tmp_path / name
        path.unlink(missing_ok=True)  # To overwrite a file may wait for the disk.
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(save):
    """The one graph in a file with this content."""

    def read(content, name="graph.txt", **options):
        (graph,) = read_graphs(save(content, name), **options)
        return graph

    return read


@pytest.fixture
def refusal(save):
    """The message with which a file with this content is refused."""

    def refusal(content, name="graph.txt", **options):
        with pytest.raises(InputError) as caught:
            list(read_graphs(save(content, name), **options))
        return str(caught.value)

    return refusal
