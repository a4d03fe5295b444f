from datetime import timedelta, timezone

import h5py
import numpy as np
import pytest
import xarray

import irpipe
from irpipe.readers.cameras import stack
from tests.readers.cameras.builders import TIME, WALL, fff, flir, picture, tiff

ROME = timezone(timedelta(hours=1))


@pytest.fixture
def folder(tmp_path):
    for number in (8, 9, 10):
        time = (TIME + timedelta(minutes=number)).replace(tzinfo=ROME)
        (tmp_path / f"IR_{number}.jpg").write_bytes(flir(WALL + number, time=time))
    return tmp_path


def test_time_is_the_wall_clock_with_its_zone_beside_it(folder):
    frames = irpipe.read_frames(folder / "IR_8.jpg")
    assert (frames.dims, frames.units, frames.camera) == (("time", "y", "x"), "°C", "Simulated")
    chosen = frames.sel(time="2025-02-11 11:38:15")
    assert chosen.utc_offset == np.timedelta64(1, "h")
    np.testing.assert_allclose(chosen, WALL + 8, atol=0.004)
    ordinary = xarray.DataArray(frames.values, frames.coords, frames.dims, frames.name, frames.attrs)
    xarray.testing.assert_identical(frames, ordinary)


def test_a_frame_without_a_time_has_nat(tmp_path):
    (tmp_path / "wall.tiff").write_bytes(tiff(np.full((3, 4), 7329, "u2")))
    frames = irpipe.read_frames(str(tmp_path / "wall.tiff"), scale=0.04, scale_offset=-273.15)
    assert np.isnat(frames.time.values[0])
    assert "utc_offset" not in frames.coords
    np.testing.assert_allclose(frames, 20.01, atol=1e-5)


def test_a_folder_or_a_pattern_is_read_in_natural_order(folder):
    (folder / "photo.png").write_bytes(picture("PNG"))
    with pytest.warns(UserWarning, match="Skipped.*photo.png"):
        frames = irpipe.read_frames(folder)
    np.testing.assert_allclose((frames - WALL).mean(["y", "x"]), [8, 9, 10], atol=0.001)
    xarray.testing.assert_identical(frames, irpipe.read_frames(folder / "IR_*.jpg"))
    with pytest.raises(irpipe.InputError, match="no thermogram"):
        irpipe.read_frames(folder / "*.bmt")


def test_mixed_sizes_are_refused(folder):
    (folder / "IR_11.jpg").write_bytes(flir(WALL.T))
    with pytest.raises(irpipe.InputError, match=r"IR_11.jpg.*24 × 32"):
        irpipe.read_frames(folder)


def test_a_cut_sequence_warns(tmp_path):
    (tmp_path / "cut.seq").write_bytes((fff() * 3)[:-100])
    with pytest.warns(UserWarning, match="cut short"):
        assert len(irpipe.read_frames(tmp_path / "cut.seq")) == 2


def test_what_would_not_fit_in_memory_is_deferred(folder, monkeypatch):
    (folder / "more.seq").write_bytes(fff(WALL + 1) + fff(WALL + 2))
    eager = irpipe.read_frames(folder)
    monkeypatch.setattr(stack, "_MOST_EAGER_BYTES", 8 * WALL.size)
    deferred = irpipe.read_frames(folder)
    assert deferred.chunks is not None
    xarray.testing.assert_identical(deferred.compute(), eager)


@pytest.mark.parametrize("encoding", [{}, {"dtype": "i2", "scale_factor": 0.001, "add_offset": 25, "_FillValue": -1}])
def test_what_xarray_saves_reads_back(folder, encoding):
    frames = irpipe.read_frames(folder)
    frames[0, 0, 0] = np.nan
    frames.to_netcdf(folder / "saved.nc", engine="h5netcdf", encoding={"temperature": encoding})
    again = irpipe.read_frames(folder / "saved.nc")
    xarray.testing.assert_allclose(again.drop_vars("file"), frames.drop_vars(["file", "response"]), atol=0.001)


def test_netcdf_that_would_be_misread_is_refused(folder):
    frames, path = irpipe.read_frames(folder), folder / "saved.nc"
    for changed, cure in ((frames.T, "damaged|Transpose"), (frames.assign_attrs(units="degF"), "units")):
        changed.to_netcdf(path, engine="h5netcdf")
        with pytest.raises(irpipe.InputError, match=cure):
            irpipe.read_frames(path)
    with h5py.File(path, "w") as file:
        file.create_dataset("temperature", (1, 10**5, 10**5), "f4", chunks=(1, 10, 10))
    with pytest.raises(irpipe.InputError, match="limit"):
        irpipe.read_frames(path)


def test_a_damaged_netcdf_heap_is_refused_and_does_not_hang(folder):
    path = folder / "saved.nc"
    irpipe.read_frames(folder).to_netcdf(path, engine="h5netcdf")
    data = path.read_bytes()
    first_object = data.index(b"GCOL") + 16
    path.write_bytes(data[:first_object] + bytes(48) + data[first_object + 48 :])
    with pytest.raises(irpipe.InputError, match=r"saved.nc.*heap"):
        irpipe.read_frames(path)
