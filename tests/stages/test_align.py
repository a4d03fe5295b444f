import numpy as np
import pytest

from irpipe.stages.align import Aligner
from simulation.campaign import Camera, Campaign
from simulation.masonry import Climate, Wall

NOON = 43_200.0


def frame(campaign, pose=(0, 0, 0), seed=0):
    image = campaign.apparent(NOON, pose)
    return (image + np.random.default_rng(seed).normal(0, 0.04, image.shape)).astype(np.float32)


def error(campaign, warp, pose):
    """The farthest that a pixel of the first frame lands from its own spot on the wall, in pixels."""
    height, width = campaign.camera.shape
    x, y = np.array([[0.2, 0.8, 0.8, 0.2], [0.2, 0.2, 0.8, 0.8]]) * [[width], [height]]
    moved = warp @ [x, y, np.ones(4)]
    spots = np.subtract(campaign.camera.on_wall(*(moved[:2] / moved[2]), pose), campaign.camera.on_wall(x, y))
    return np.hypot(*spots).max() / campaign.camera.pixel


@pytest.mark.parametrize("pose", [(0.3, -0.45, 0), (-7.2, 4.9, 2), (3, -3, -8), (-27, -3, 0), (-41.5, -22, 1)])
@pytest.mark.parametrize("wall", [Wall(), Wall(psi_bed=0.004, psi_head=0.002, ripple=0.1)], ids=["plain", "faint"])
def test_no_slip_on_a_periodic_wall(wall, pose):
    campaign = Campaign(wall)  # bricks are 40 pixels
    assert error(campaign, Aligner.onto(frame(campaign)).register(frame(campaign, pose, 1)), pose) < 0.15


def test_a_faint_foil_is_not_pushed_out_of_view():
    campaign = Campaign(climate=Climate(radiant=-1.2))
    assert error(campaign, Aligner.onto(frame(campaign)).register(frame(campaign, (2, -2, 0), 1)), (2, -2, 0)) < 0.15


def test_large_frames_with_a_hole_and_an_offset():
    campaign, pose = Campaign(camera=Camera(shape=(480, 640), pixel=0.00625 / 4)), (11.3, -20.6, 1)
    moved = frame(campaign, pose, 1) + 2
    moved[300:, 500:] = np.nan
    assert error(campaign, Aligner.onto(frame(campaign)).register(moved), pose) < 0.3


@pytest.mark.parametrize("size", [0.0, 0.3])
def test_a_frame_of_something_else_is_not_aligned(size):
    other = np.random.default_rng(0).normal(20, size, (120, 160)).astype(np.float32)
    assert Aligner.onto(frame(Campaign())).register(other) is None
