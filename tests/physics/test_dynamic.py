import numpy as np
import pandas as pd
import pytest

from irpipe.physics.dynamic import Series, fit_dynamic
from simulation.heavy_wall import DAY, HOUR, WALLS, field_log, with_noise

BRICK = WALLS["solid brick"]


def fit(log, flux="q_in"):
    columns = (log[name].dropna() for name in (flux, "Ts_in", "Ts_out"))
    return fit_dynamic(*(Series(column.index.to_numpy(float), column.to_numpy()) for column in columns))


@pytest.mark.parametrize("name", WALLS)
def test_four_days_of_turning_weather(name):
    found = fit(field_log(WALLS[name], 4, seed=7, turn=8))
    assert found.conductance == pytest.approx(WALLS[name].conductance, rel=0.03)
    assert abs(found.conductance - WALLS[name].conductance) < found.half_width(0.99)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda log: log.iloc[::12],
        lambda log: log.sample(frac=0.2, random_state=0).sort_index(),
        lambda log: log[(log.index < 1.5 * DAY) | (log.index > 2.2 * DAY)],
        lambda log: log.assign(q_in=log.q_in.where(log.index % HOUR == 0)),
        lambda log: log[log.index % (4 * HOUR) < 2.2 * HOUR],
    ],
    ids=["hourly", "uneven", "gap", "sparse flux", "many gaps"],
)
def test_gaps_and_uneven_steps(spoil):
    log = spoil(field_log(BRICK, 5, seed=1, step=300, turn=-8))
    assert fit(log).conductance == pytest.approx(BRICK.conductance, rel=0.015)


@pytest.mark.parametrize("name", ["solid brick", "concrete", "thick stone", "insulated inside"])
@pytest.mark.parametrize("plate", ["q_in", "q_out"])
def test_smooth_weather_where_noise_is_the_only_quick_change(name, plate):
    seconds = np.arange(-10 * DAY, 4 * DAY, 600)
    day = 2 * np.pi * seconds / DAY
    outside = 3 * np.sin(day) + np.sin(day / 2.6 + 1) + 8 * (np.maximum(seconds, 0) / (4 * DAY)) ** 1.5
    log = pd.DataFrame(WALLS[name].respond(20 + 0.7 * np.sin(day + 2), outside, 600), seconds)
    found = fit(with_noise(log[log.index >= 0], np.random.default_rng(0), 0.5), plate)
    assert found.conductance == pytest.approx(WALLS[name].conductance, rel=0.03)


def test_the_outer_face_gives_the_same_conductance():
    assert fit(field_log(BRICK, 4, seed=2, turn=8), "q_out").conductance == pytest.approx(BRICK.conductance, rel=0.02)


def test_constant_readings_give_their_ratio():
    seconds = np.arange(0, 3 * DAY, 600)
    assert fit_dynamic(
        *(Series(seconds, np.full(len(seconds), level)) for level in (30.0, 20.0, 5.0))
    ).conductance == pytest.approx(2)


@pytest.mark.parametrize("rows", [1, 2, 30])
def test_too_few_readings(rows):
    assert fit(field_log(BRICK, 1, seed=0).iloc[:rows]) is None
