import hashlib
import json
import shutil
import subprocess
import sys
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

import irpipe
from irpipe import InputError
from irpipe.pipeline.output import publishing
from irpipe.pipeline.run import execute
from irpipe.stages.extract import batch
from irpipe.stages.extract.workers import Workers
from simulation.campaign import Camera, Campaign, write_study
from simulation.flir_writer import fff_block
from tests.studies import codes, finding, flat_wall, row, run_study, write_grid

PIPELINES = Path(__file__).parents[2] / "pipelines"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def command(*arguments):
    return subprocess.run([sys.executable, "-m", "irpipe", *map(str, arguments)], capture_output=True, encoding="utf-8")


def test_the_showcase_meets_its_stated_true_values():
    results = irpipe.run(PIPELINES / "brick_wall.yaml")
    for specimen, true in (("reference", (0.489, 0.541, 0.015, 0.0096)), ("filled", (0.334, 0.4, 0.0182, 0.0118))):
        found = [row(results, quantity, method="ir", specimen=specimen).value for quantity in ("U", "U_av")]
        found += [row(results, "psi", part, specimen=specimen).value for part in ("bed_joint", "head_joint")]
        assert found[:2] == pytest.approx(true[:2], rel=0.02)
        assert found[2:] == pytest.approx(true[2:], rel=0.1)
    assert codes(results, "warning") == set()


def test_the_command_writes_strict_json_with_provenance(tmp_path):
    study = write_study(flat_wall(tmp_path), tmp_path / "study.yaml")
    before = contents(tmp_path)
    done = command("run", study, "--out", tmp_path / "out", "--strict")
    assert (done.returncode, done.stderr) == (1, "irpipe: there are warnings, and --strict is set.\n")
    document = json.loads((tmp_path / "out/results.json").read_text(encoding="utf-8"), parse_constant=pytest.fail)
    assert document["inputs"] == {
        path.relative_to(tmp_path).as_posix(): hashlib.sha256(data).hexdigest() for path, data in before.items()
    }
    assert document["study"]["specimens"]["wall"]["frames"]["side"] == "inside"
    assert row(irpipe.read_results(tmp_path / "out"), "U").value == pytest.approx(0.8)
    assert before.items() <= contents(tmp_path).items()


def test_the_audit_command_prints_findings_and_no_results(tmp_path):
    done = command("audit", PIPELINES / "planted_faults.yaml")
    assert done.returncode == 0
    assert "sensor_detached" in done.stdout
    assert "95 % interval" not in done.stdout


def test_bad_input_is_one_line_and_exit_2(tmp_path):
    study = flat_wall(tmp_path)
    study["specimens"]["wall"]["sensors"]["air_inside"] = "Tin"
    done = command("run", write_study(study, tmp_path / "study.yaml"), "--out", tmp_path / "out")
    assert done.returncode == 2
    assert done.stderr.count("\n") == 1
    assert "specimens.wall.sensors.air_inside: no log has a channel 'Tin'. Did you mean 'Ti'?" in done.stderr
    assert not (tmp_path / "out").exists()


def test_help_imports_no_numeric_library():
    script = "import sys, irpipe.cli as c\ntry: c.app(['run', '--help'])\nfinally: print(*sys.modules, file=sys.stderr)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr.split()
    assert "typer" in modules
    assert not {"numpy", "pandas", "scipy", "xarray", "cv2", "matplotlib", "dask"} & set(modules)


def test_a_stray_file_is_skipped_and_mixed_sizes_are_refused(tmp_path):
    study = flat_wall(tmp_path)
    (tmp_path / "frames/A note.txt").write_text("Taken with the door shut.")
    assert finding(run_study(tmp_path, study), "stray_file").subject == "A note.txt"
    write_grid(tmp_path / "frames/IR_20250211_113000.csv", np.full((24, 32), 18.0))
    with pytest.raises(InputError, match=r"113000\.csv: its size is 32 × 24 pixels"):
        run_study(tmp_path, study)


def test_a_frame_that_cannot_be_aligned_is_left_out(tmp_path):
    campaign = Campaign(camera=Camera(shake=2), frames=4)
    study = campaign.write(tmp_path, campaign.study([{"method": "ir"}]))
    lens_cap = np.random.default_rng(0).normal(30, 0.05, (120, 160))
    (tmp_path / "frames/IR_0003.jpg").write_bytes(
        fff_block(lens_cap, time=datetime(2025, 1, 14, 11, 40), emissivity=0.95, reflected_temperature=20)
    )
    results = irpipe.run(study)
    assert finding(results, "frame_not_aligned").subject == "IR_0003.jpg"
    assert row(results, "U").value == pytest.approx(0.45, rel=0.03)


def test_images_swaps_the_folder(tmp_path):
    study = flat_wall(tmp_path)
    write_grid(tmp_path / "after/IR_20250211_104500.csv", 19.0)
    assert row(run_study(tmp_path, study, images=tmp_path / "after"), "U").value == pytest.approx(0.4, rel=1e-4)


def write_sequence(folder, count):
    """The wall cools by 0.01 K a frame, from 18.5 °C."""
    (folder / "frames").mkdir()
    times = [datetime(2025, 2, 11, 10) + timedelta(minutes=number) for number in range(count)]
    blocks = [
        fff_block(np.full((240, 320), 18.5 - 0.01 * number), time=time, emissivity=1, reflected_temperature=20)
        for number, time in enumerate(times)
    ]
    (folder / "frames/lapse.seq").write_bytes(b"".join(blocks))


def test_a_long_sequence_is_shared_out_and_each_frame_decoded_once(tmp_path, monkeypatch):
    study = flat_wall(tmp_path, times=())
    write_sequence(tmp_path, 101)
    seen, add_image = [], batch.Reduced.add_image
    monkeypatch.setattr(batch.Reduced, "add_image", lambda self, image: (seen.append(id(self)), add_image(self, image)))
    assert row(run_study(tmp_path, study), "U").value == pytest.approx(0.8, rel=1e-3)
    assert len(seen) == 101
    assert len(set(seen)) > 1


def test_a_cluster_gives_the_same_results(tmp_path):
    distributed = pytest.importorskip("distributed")
    campaign = Campaign(camera=Camera(shape=(72, 96), pixel=0.25 / 24, shake=1), frames=30)
    study = campaign.write(tmp_path)
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        remote = irpipe.run(study, scheduler=cluster.scheduler_address)
    assert remote.to_json() == irpipe.run(study).to_json()


def publish(out, inputs=(), **files):
    with publishing(out, inputs) as folder:
        for name, text in files.items():
            (folder / name).write_text(text)


def test_publishing_replaces_its_own_files_only(tmp_path):
    publish(tmp_path, old="1", kept="1")
    (tmp_path / "mine").write_text("notes")
    publish(tmp_path, kept="2")
    assert {path.name: path.read_text() for path in tmp_path.glob("[!.]*")} == {"kept": "2", "mine": "notes"}


def test_a_file_of_the_users_is_set_aside_not_overwritten(tmp_path, caplog):
    for name, folder in (("a", "set-aside"), ("b", "set-aside-1")):
        (tmp_path / name).write_text("mine")
        publish(tmp_path, **{name: "irpipe's"})
        assert ((tmp_path / name).read_text(), (tmp_path / folder / name).read_text()) == ("irpipe's", "mine")
        assert folder in caplog.text


def test_an_audit_does_not_wipe_a_run(tmp_path):
    run_study(tmp_path, flat_wall(tmp_path), out=tmp_path / "out")
    before = contents(tmp_path / "out")
    with pytest.raises(InputError, match="holds the results of a run"):
        execute(tmp_path / "study.yaml", tmp_path / "out", None, Workers(), audit_only=True)
    assert contents(tmp_path / "out") == before


def test_an_interrupted_run_leaves_earlier_results_whole(tmp_path):
    publish(tmp_path, results="1")
    before = contents(tmp_path)
    with pytest.raises(KeyboardInterrupt), publishing(tmp_path, ()) as folder:
        (folder / "results").write_text("2")
        raise KeyboardInterrupt
    assert contents(tmp_path) == before


def test_a_locked_file_rolls_the_whole_run_back(tmp_path, monkeypatch):
    publish(tmp_path, a="1", b="1", c="1")
    before, replace = contents(tmp_path), Path.replace

    def locked(source, target):
        if source.parent.name == "new" and source.name == "b":
            raise PermissionError(13, "Permission denied", str(target))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="Close it"):
        publish(tmp_path, a="2", b="2", c="2")
    assert contents(tmp_path) == before


def test_an_input_is_never_overwritten(tmp_path):
    study = flat_wall(tmp_path) | {"logs": ["results.csv"]}
    shutil.move(tmp_path / "log.csv", tmp_path / "results.csv")
    log = (tmp_path / "results.csv").read_bytes()
    with pytest.raises(InputError, match="is an input"):
        run_study(tmp_path, study, out=tmp_path)
    assert (tmp_path / "results.csv").read_bytes() == log
