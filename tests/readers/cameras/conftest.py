import pytest

from irpipe.readers.cameras import open_frames


@pytest.fixture
def opened(tmp_path):
    """Open these bytes as a file whose name says nothing of its format."""

    def write_and_open(data, name="sample.dat", **options):
        (tmp_path / name).write_bytes(data)
        return open_frames(tmp_path / name, **options)

    return write_and_open
