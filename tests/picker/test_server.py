"""The server's guards, and what it sends."""

import io
import json
import shutil
from http.client import HTTPConnection
from typing import get_args

import numpy as np
import pytest
from PIL import Image

import irpipe
from irpipe.picker import fields
from irpipe.picker.changes import CHANGES
from irpipe.readers.yaml_file import read_yaml
from simulation.flir_writer import write_flir_jpeg
from tests.picker.conftest import STUDY, wall_of


def request(picker, route, body=None, token=None, **headers):
    connection = HTTPConnection(*picker.server_address)
    connection.request("POST" if body else "GET", f"/{picker.token if token is None else token}/{route}", body, headers)
    response = connection.getresponse()
    return response.status, response.read()


def post(picker, action, **body):
    return request(picker, f"{action}?specimen=wall", json.dumps(body))[0]


def test_the_reports_head_takes_texts_but_no_path(picker, study):
    assert post(picker, "head", logo="logo.png") == post(picker, "head", client="x" * 301) == 422
    assert study.read_text() == STUDY
    assert post(picker, "head", client="Müller: #1") == post(picker, "head", date="2025-01-14") == 200
    assert read_yaml(study).data["report"] == {"client": "Müller: #1", "date": "2025-01-14"}
    assert set(STUDY.splitlines()) < set(study.read_text(encoding="utf-8").splitlines())


def test_only_this_machine_with_the_token_is_served(picker, study):
    assert picker.server_address[0] == "127.0.0.1"
    assert request(picker, "")[0] == 200
    assert request(picker, "", token="")[0] == request(picker, "state", token="guess")[0] == 403
    assert request(picker, "state", Host=f"wall.example:{picker.server_port}")[0] == 403
    assert request(picker, "delete?specimen=wall", '{"region": "old"}', Origin="http://wall.example")[0] == 403
    for route in (
        "../server.py",
        "report",
        "run",
        "undo",
        "frame?specimen=wall&index=3",
        "frame?specimen=wall&index=-1",
    ):
        assert request(picker, route)[0] == 400
    assert request(picker, "set?specimen=wall", "{")[0] == 400
    assert request(picker, "set?specimen=wall", "{}", **{"Content-Length": "2000000"})[0] == 400
    assert study.read_text() == STUDY


def test_no_request_sets_a_path_outside_the_folder(picker, study):
    folder, outside = study.parent, shutil.copytree(study.parent / "frames", study.parent.parent / "elsewhere")
    for path in (str(outside), "../elsewhere", "frames/../../elsewhere", "..\\elsewhere", "../*/*.jpg", "~"):
        for key in (*set(get_args(fields.Key)) - {"remark"}, "frames.path", "frames", "logs", "report.logo", "methods"):
            assert post(picker, "set", key=key, value=path) == 422, key
        assert post(picker, "set", key="frames.emissivity", value={"path": path}) == 422
        assert post(picker, "draw", shape={"point": [1, 1], "path": path}) == 422
        assert {post(picker, action, path=path) for action in CHANGES} == {422}
    assert study.read_text() == STUDY
    shutil.copytree(outside, folder / "card")
    assert post(picker, "set", key="frames.flat", value="card") == 200
    assert wall_of(study)["frames"]["flat"] == "card"


def test_nor_does_a_link_or_a_folder_whose_name_reads_as_a_way_out(picker, study):
    folder, outside = study.parent, shutil.copytree(study.parent / "frames", study.parent.parent / "elsewhere")
    try:
        (folder / "linked").symlink_to(outside)
        for name in ("links", "~", "..\\elsewhere"):
            (folder / name).mkdir()
        (folder / "links" / "IR_0001.jpg").symlink_to(outside / "IR_0001.jpg")
    except OSError:
        pytest.skip("this system makes no such links or names")
    for name in ("linked", "links", "~", "..\\elsewhere"):
        assert post(picker, "set", key="frames.flat", value=name) == 422
    assert study.read_text() == STUDY


def test_frames_are_the_readers_temperatures(picker, study):
    served = np.frombuffer(request(picker, "frame?specimen=wall&index=1")[1], "<f4")
    assert (served == irpipe.read_frames(study.parent / "frames/IR_0002.jpg").values.ravel()).all()


def test_a_photo_is_sent_without_its_tags(picker, study):
    photo, tags = io.BytesIO(), Image.Exif()
    tags[0x010E] = "12 Private Road"
    Image.new("RGB", (64, 48), "red").save(photo, "JPEG", exif=tags, comment="12 Private Road")
    settings = {"time": None, "emissivity": 0.95, "reflected_temperature": 20, "photo": photo.getvalue()}
    write_flir_jpeg(study.parent / "frames/IR_0001.jpg", np.full((120, 160), 20.0), **settings)
    sent = request(picker, "photo?specimen=wall&index=0")[1]
    assert Image.open(io.BytesIO(sent)).size == (64, 48)
    assert b"Private" not in sent


def test_plots_place_the_frames_on_the_logs_clock(picker):
    """The log runs from 8:00 to 13:59, and the frames are from 11:00, 11:30 and 12:00."""

    def plot():
        return json.loads(request(picker, "channels?specimen=wall")[1])[0]

    assert plot()["frames"] == pytest.approx([180 / 359, 210 / 359, 240 / 359], abs=0.002)
    post(picker, "set", key="frames.clock_offset", value=9000)
    assert (plot()["frames"], plot()["frames_outside"]) == (pytest.approx([330 / 359], abs=0.002), 2)
