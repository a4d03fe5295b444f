import pytest

from simulation.wall import Wall


def test_a_wall_without_joints_is_layers_in_series():
    wall = Wall(0.2, None, depth=0.3, plaster=0.01, plaster_conductivity=0.5, insulation=1)
    assert wall.plain_transmittance == pytest.approx(1 / (0.13 + 0.04 + 1.5 + 1 + 0.04))


def test_joints_lie_between_the_bounds_of_iso_6946():
    wall = Wall(0.2, None, 0.8, depth=0.3, bed=0.01, head=0, plaster=0)
    paths = 0.96 / (0.17 + 0.3 / 0.2) + 0.04 / (0.17 + 0.3 / 0.8)
    planes = 1 / (0.17 + 0.3 / (0.96 * 0.2 + 0.04 * 0.8))
    assert paths < wall.average_transmittance < planes
