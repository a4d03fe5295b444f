"""Bad arguments and steps in the wrong order are refused or warned of."""

import cv2
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import irpipe
from irpipe import InputError

STORED = {"emissivity": 0.95, "reflected_temperature": 20}
SPOT = {"spot": {"box": [30, 20, 40, 30]}}
FOIL = {"foil": {"box": [2, 2, 6, 6]}}
TIMES = pd.date_range("2025-02-11 11:00", periods=3, freq="10min")
LOG = pd.DataFrame({"air": np.linspace(20, 22, 21)}, pd.date_range(TIMES[0], periods=21, freq="1min"))


def scene(seed):
    return 18 + 10 * cv2.GaussianBlur(np.random.default_rng(seed).normal(size=(60, 80)), (0, 0), 3)


def stacked(*images):
    coordinates = {"time": TIMES[: len(images)], "row": ("y", np.arange(60)), "column": ("x", np.arange(80))}
    return xr.DataArray(np.array(images), coordinates, ("time", "y", "x"), attrs={"units": "°C"})


FRAMES = stacked(*[scene(0)] * 3)
CARD = stacked(np.full((60, 80), 20.0))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: irpipe.correct(FRAMES, emissivity=95), "correct, emissivity: 95 is not allowed"),
        (lambda: irpipe.correct(FRAMES, emissivity=0.9), "Add `recorded_with"),
        (lambda: irpipe.correct(FRAMES, reflected_temperature={"foil": "foil"}), "there is no region 'foil'"),
        (lambda: irpipe.correct(FRAMES, offset="contact"), "offset: this needs a contact sensor"),
        (lambda: irpipe.correct(FRAMES, sensors={"air_inside": "air"}), "Give their log"),
        (lambda: irpipe.correct(FRAMES.values), "give a DataArray"),
        (lambda: irpipe.correct(FRAMES[:0]), "holds no temperatures"),
        (lambda: irpipe.correct(FRAMES + 273.15), "must be in °C"),
        (lambda: irpipe.align(FRAMES.assign_attrs(units="°F")), "must be in °C"),
        (lambda: irpipe.extract(FRAMES, {"spot": {"bx": [1, 1, 2, 2]}}), "regions.spot.bx: .* Did you mean 'box'"),
        (lambda: irpipe.extract(FRAMES, {"spot": {"point": [90, 5]}}), "reaches outside the frame"),
        (lambda: irpipe.show(FRAMES, {"spot": {"point": [90, 5]}}), "reaches outside the frame"),
        (lambda: irpipe.profile(FRAMES, SPOT["spot"]), "this is no line"),
        (lambda: irpipe.extract(FRAMES[:, 5:], SPOT), "cropped"),
        (lambda: irpipe.correct(FRAMES[:, ::-1], reflected_temperature=FOIL, recorded_with=STORED), "flipped"),
        (lambda: irpipe.correct(irpipe.align(FRAMES), flat=CARD), "a flat must come first"),
        (lambda: irpipe.correct(irpipe.align(FRAMES, flat=CARD), flat=CARD), "already"),
        (lambda: irpipe.align(FRAMES, flat=CARD[:, :50]), "another size"),
        (lambda: irpipe.fuse(FRAMES, LOG), r"over \(time, region\)"),
        (lambda: irpipe.fuse(irpipe.extract(FRAMES, SPOT), LOG.shift(1, "D")), "do not overlap"),
        (lambda: irpipe.fuse(irpipe.extract(FRAMES.drop_vars("time"), SPOT), LOG), "have no time"),
        (lambda: irpipe.fuse(irpipe.extract(FRAMES, SPOT), LOG.reset_index()), "no dates"),
        (lambda: irpipe.fuse(irpipe.extract(FRAMES, {"air": SPOT["spot"]}), LOG), "both a region and a channel"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(InputError, match=words):
        call()


@pytest.mark.parametrize(
    "between",
    [
        lambda wall: wall[1:],
        lambda wall: wall.mean("time", keep_attrs=False),
        lambda wall: wall.drop_attrs() + 0,
        lambda wall: wall.reset_coords(drop=True),
        irpipe.align,
    ],
)
def test_nothing_is_corrected_twice(between):
    options = {"emissivity": 0.9, "offset": 1, "recorded_with": STORED}
    with pytest.raises(InputError, match="corrected already"):
        irpipe.correct(between(irpipe.correct(FRAMES, **options)), **options)


def test_the_frames_given_are_not_changed_and_one_frame_stays_one():
    wall = irpipe.correct(FRAMES[1].T, offset=1)
    np.testing.assert_allclose(wall, scene(0) - 1, atol=1e-3)
    np.testing.assert_array_equal(FRAMES[1], scene(0))
    assert "steps" not in FRAMES.attrs
    assert irpipe.fuse(irpipe.extract(wall, SPOT), LOG).air.tolist() == [21]


def test_frames_that_moved_or_show_something_else():
    frames = stacked(scene(0), np.roll(scene(0), 3, axis=1), scene(1))
    with pytest.warns(UserWarning, match="another scene"), pytest.warns(UserWarning, match="irpipe.align") as caught:
        irpipe.extract(frames, SPOT)
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="1 of 3 frames are left out"):
        means = irpipe.extract(irpipe.align(frames), SPOT)
    assert list(means.time) == list(frames.time[:2])
    assert means[1] == pytest.approx(means[0].values, abs=0.01)


def test_a_frame_without_its_foil_has_no_temperature():
    frames = FRAMES.copy()
    frames[1, :8, :8] = np.nan
    with pytest.warns(UserWarning, match="all NaN"), pytest.warns(UserWarning, match="left out in 1 of 3"):
        wall = irpipe.correct(frames, reflected_temperature=FOIL, recorded_with=STORED)
    assert wall.isnull().all(["y", "x"]).values.tolist() == [False, True, False]


def test_zones_and_a_clock_offset():
    means = irpipe.extract(FRAMES.assign_coords(utc_offset=pd.Timedelta(hours=1)), SPOT)
    log = LOG.tz_localize("Europe/Rome").tz_convert("UTC")
    assert irpipe.fuse(means, log).air.tolist() == pytest.approx([20, 21, 22])
    with pytest.warns(UserWarning, match="2 of 3 frames are matched"):
        assert irpipe.fuse(means, log, clock_offset=600).air.tolist() == pytest.approx([21, 22, np.nan], nan_ok=True)
