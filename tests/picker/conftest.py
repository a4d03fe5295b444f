import threading

import pytest

from irpipe.picker.server import Picker
from simulation.campaign import Campaign

STUDY = """\
# My survey
specimens:
  wall:   # the north one
    frames:
      path: frames
      emissivity: 0.930   # measured
    regions:
      # where the sensor is
      centre: {box: [70, 50, 90, 70]}   # keep me
      old:
        point: [5, 5]   # first try
    # methods come later
"""


@pytest.fixture
def study(tmp_path):
    Campaign(frames=3).write_frames(tmp_path / "frames")
    (tmp_path / "study.yaml").write_text(STUDY)
    return tmp_path / "study.yaml"


@pytest.fixture
def picker(study):
    with Picker(study) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield server
        server.shutdown()
