"""The stages one at a time give what a run gives, within 0.01 K."""

import dask
import numpy as np
import pytest
import tifffile

import irpipe
from simulation.campaign import START, Camera, Campaign
from simulation.climate import Climate
from simulation.flir_writer import write_flir_jpeg
from tests.studies import row, write_grid

CAMERA = Camera(offset=1.2, drift=0.4, shake=2, roll=0.5)
STORED = {"emissivity": 0.95, "reflected_temperature": 20}
Y, X = np.mgrid[-1:1:120j, -1:1:160j]
SHADING = np.float32(-0.35 * (X**2 + Y**2))


@pytest.fixture(scope="module")
def survey(tmp_path_factory):
    """FLIR files, and the same frames exported with shading as TIFF and CSV, timed by their names."""
    folder = tmp_path_factory.mktemp("survey")
    campaign = Campaign(camera=CAMERA, climate=Climate(radiant=-3), frames=4, patches=True)
    campaign.write(folder)
    for name in ("tif", "csv", "card"):
        (folder / name).mkdir()
    for frame in irpipe.read_frames(folder / "frames"):
        stem = frame.time.dt.strftime("IR_%Y%m%d_%H%M%S").item()
        tifffile.imwrite(folder / "tif" / f"{stem}.tif", frame.values + SHADING)
        write_grid(folder / "csv" / f"{stem}.csv", frame.values)
    tifffile.imwrite(folder / "card" / "card.tif", 22 + SHADING)
    return folder, campaign.study([], emissivity=None, reflected_temperature=None, offset=None)


def by_stages(folder, wall, lazy=False):
    options = {key: value for key, value in wall["frames"].items() if key not in ("pixel_size", "align")}
    frames = irpipe.read_frames(folder / options.pop("path"), lazy=lazy)
    frames = irpipe.align(frames, flat=irpipe.read_frames(folder / options.pop("flat")) if "flat" in options else None)
    log = irpipe.read_log(folder / "logger.csv")
    return irpipe.correct(frames, regions=wall["regions"], sensors=wall["sensors"], log=log, **options)


FOIL = {"reflected_temperature": {"foil": "foil"}}


@pytest.mark.filterwarnings("ignore:The emissivity came out")
@pytest.mark.parametrize(
    "frames",
    [
        {"emissivity": 0.93, "offset": "contact", **FOIL},
        {"emissivity": 0.5, "reflected_temperature": -40, "offset": 1.2},
        {"emissivity": {"contact": "surface_inside"}, "reflected_temperature": "air", "offset": 1.2},
        {"path": "csv", "recorded_with": STORED, "emissivity": 0.9, "offset": {"air_target": "target"}, **FOIL},
        {"path": "csv", "offset": 1.2},
        {"path": "tif", "flat": "card", "recorded_with": STORED, "emissivity": 0.9, **FOIL},
    ],
    ids=["flir", "flir under a cold sky", "solved emissivity", "csv", "nothing stored", "tiff with a flat"],
)
def test_region_temperatures(survey, frames):
    folder, study = survey
    wall = study["specimens"]["wall"]
    wall = wall | {"frames": wall["frames"] | frames}
    results = irpipe.run(study | {"specimens": {"wall": wall}}, root=folder)
    means = irpipe.extract(by_stages(folder, wall), wall["regions"]).mean("time")
    for region in ("centre", "brick", "bed_joint"):
        assert means.sel(region=region) == pytest.approx(row(results, "temperature", region).value, abs=0.01)


def test_a_profile_and_the_true_surface(survey):
    folder, study = survey
    wall = study["specimens"]["wall"]
    wall = wall | {"frames": wall["frames"] | {"emissivity": 0.93, "offset": 1.2, **FOIL}}
    corrected = by_stages(folder, wall)
    across = irpipe.profile(corrected, wall["regions"]["bed_joint"], pixel_size=CAMERA.pixel).mean("time")
    figure = irpipe.run(study | {"specimens": {"wall": wall}}, root=folder).figures["wall_correction_profiles"]
    drawn = figure.axes[0].lines[0].get_xydata()
    assert np.column_stack([across.position, across]) == pytest.approx(drawn, abs=0.01)
    table = irpipe.fuse(irpipe.extract(corrected, wall["regions"]), irpipe.read_log(folder / "logger.csv"))
    assert (table.centre - table.Ts_A).mean() == pytest.approx(0, abs=0.05)
    assert table.attrs["units"]["centre"] == table.attrs["units"]["Ts_A"] == "°C"


def test_lazy_frames_stay_lazy_and_give_the_same(survey):
    folder, study = survey
    wall = study["specimens"]["wall"]
    wall = wall | {"frames": wall["frames"] | {"emissivity": 0.93, "offset": "contact", **FOIL}}
    lazy = by_stages(folder, wall, lazy=True)
    assert dask.is_dask_collection(lazy.data)
    np.testing.assert_array_equal(lazy.chunk(time=3, x=50), by_stages(folder, wall))


def test_frames_that_store_different_settings(tmp_path):
    for number, emissivity in enumerate((0.95, 0.6, 0.8)):
        scene = np.full((24, 32), 10.0 + number)
        write_flir_jpeg(tmp_path / f"{number}.jpg", scene, time=START, emissivity=emissivity, reflected_temperature=-20)
    options, regions = {"emissivity": 0.9, "reflected_temperature": 15}, {"spot": {"point": [5, 5]}}
    wall = irpipe.correct(irpipe.read_frames(tmp_path)[1:], **options)
    results = irpipe.run(
        {"specimens": {"wall": {"frames": {"path": "[12].jpg", **options}, "regions": regions}}}, root=tmp_path
    )
    assert irpipe.extract(wall, regions).mean() == pytest.approx(row(results, "temperature", "spot").value, abs=0.01)


def test_regions_with_their_own_emissivity(survey):
    folder, study = survey
    wall = study["specimens"]["wall"]
    regions = wall["regions"] | {name: wall["regions"][name] | {"emissivity": 0.7} for name in ("centre", "bed_joint")}
    wall = wall | {"regions": regions, "frames": wall["frames"] | {"emissivity": 0.93, "offset": "contact", **FOIL}}
    results = irpipe.run(study | {"specimens": {"wall": wall}}, root=folder)
    corrected = by_stages(folder, wall)
    means = irpipe.extract(corrected, regions).mean("time")
    for name in ("centre", "bed_joint", "brick"):
        assert means.sel(region=name).item() == pytest.approx(row(results, "temperature", name).value, abs=0.01)
    across = irpipe.profile(corrected, regions["bed_joint"]).mean().item()
    assert across == pytest.approx(row(results, "temperature", "bed_joint").value, abs=0.01)
    with pytest.raises(irpipe.InputError, match=r"regions\.centre\.emissivity: the frames carry no"):
        irpipe.extract(irpipe.read_frames(folder / "csv")[0], regions)
