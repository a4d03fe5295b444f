import os
from pathlib import Path

import pytest
from hypothesis import settings

# The tests run side by side, where more threads for each only get in the way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference_data():
    """The folder of real camera files and worked cases, which the project may not hold."""
    folder = os.environ.get("IRPIPE_REFERENCE_DATA")
    if not folder:
        pytest.skip("IRPIPE_REFERENCE_DATA is not set")
    return Path(folder).resolve()
