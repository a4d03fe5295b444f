import numpy as np
import pytest

from simulation.heavy_wall import DAY, INSIDE, OUTSIDE, WALLS


@pytest.mark.parametrize("name", ["solid brick", "filled cavity"])
def test_the_daily_wave_matches_the_transfer_matrices(name):
    wall, frequency, seconds = WALLS[name], 2 * np.pi / DAY, np.arange(0, 20 * DAY, 300)
    matrix = np.array([[1, INSIDE], [0, 1]], complex)
    for thickness, conductivity, capacity in wall.layers:
        wave = np.sqrt(1j * frequency * capacity / conductivity)
        cosh, sinh = np.cosh(wave * thickness), np.sinh(wave * thickness)
        matrix = matrix @ [[cosh, sinh / (conductivity * wave)], [conductivity * wave * sinh, cosh]]
    exact = -1 / (matrix @ [[1, OUTSIDE], [0, 1]])[0, 1] * np.exp(1j * frequency * seconds[-288:])
    flux = wall.respond(0 * seconds, np.cos(frequency * seconds), 300)["q_in"][-288:]
    assert flux == pytest.approx(exact.real, abs=0.015 * abs(exact[0]))
