import json
from http.client import HTTPConnection

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import irpipe
from irpipe import InputError
from irpipe.picker.document import Change, drawing_of, filmed_specimens, save
from irpipe.readers.yaml_file import read_yaml
from tests.picker.conftest import STUDY

BOX = {"box": [1, 2, 3, 4]}
CORNERS = {"corners": [[0, 0], [9.5, 0], [9, 9], [0, 9]], "width": 1, "height": 0.5}


def request(picker, route, body=None, token=None, **headers):
    connection = HTTPConnection(*picker.server_address)
    connection.request("POST" if body else "GET", f"/{picker.token if token is None else token}/{route}", body, headers)
    response = connection.getresponse()
    return response.status, response.read()


def draw(path, regions, rectangle=None):
    before = drawing_of(filmed_specimens(path)["wall"])
    return save(path, Change(specimen="wall", before=before, after={"regions": regions, "rectangle": rectangle}))


def test_only_this_machine_with_the_token_is_served(picker):
    assert picker.server_address[0] == "127.0.0.1"
    assert request(picker, "")[0] == 200
    assert request(picker, "", token="")[0] == request(picker, "study", token="guess")[0] == 403
    assert request(picker, "study", Host=f"wall.example:{picker.server_port}")[0] == 403
    assert request(picker, "save", "{}", Origin="http://wall.example")[0] == 403
    assert request(picker, "../server.py")[0] == request(picker, "frame?specimen=wall&index=9")[0] == 400


def test_frames_are_the_readers_temperatures(picker, study):
    served = np.frombuffer(request(picker, "frame?specimen=wall&index=1")[1], "<f4")
    assert (served == irpipe.read_frames(study.parent / "frames/IR_0002.jpg").values.ravel()).all()


def test_a_bad_drawing_changes_nothing(picker, study):
    change = {"specimen": "wall", "before": {}, "after": {"regions": {"flat": {"box": [1, 1, 1, 5]}}}}
    status, body = request(picker, "save", json.dumps(change))
    assert (status, study.read_text()) == (422, STUDY)
    assert "box is empty" in json.loads(body)["message"]


def test_saving_changes_only_the_lines_concerned(study):
    draw(study, {"centre": BOX, "new one": {"line": [[1, 2], [3, 4]], "width": 7}}, CORNERS)
    corners = "      pixel_size: {corners: [[0, 0], [9.5, 0], [9, 9], [0, 9]], width: 1, height: 0.5}\n"
    expected = (
        STUDY.replace("[70, 50, 90, 70]", "[1, 2, 3, 4]")
        .replace(
            "old:\n        point: [5, 5]   # first try",
            '# first try\n      "new one": {line: [[1, 2], [3, 4]], width: 7}',
        )
        .replace("# measured\n", "# measured\n" + corners)
    )
    assert study.read_text() == expected


@pytest.mark.parametrize(
    "wall",
    [
        "\n    frames: {path: frames}  # kept",
        "\n    frames: {path: frames, pixel_size: 0.01}\n    regions:  # kept\n    methods: []",
        "\n    regions: {a: {point: [1, 1]}}  # kept\n    frames:\n      path: frames\n",
        "\n    frames: {path: frames}\n    regions:\n      a:\n        box:  # kept\n        - 1\n        - 1\n    "
        "    - 2\n        - 2\n",
        " {frames: {path: frames}}  # kept\n",
        "\n    frames: {path: frames}\n    regions: *shared  # kept\n",
        "\n    <<: *other  # kept\n    frames: {path: frames}\n",
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_any_layout_keeps_its_comments(study, wall, newline):
    text = (
        "specimens:\n  other: &other\n    frames: {path: frames}\n    regions: &shared {a: {point: [1, 1]}}\n  wall:"
        + wall
    )
    study.write_bytes(text.replace("\n", newline).encode())
    for regions, rectangle in (({"a": BOX, "b": BOX}, CORNERS), ({}, None)):
        assert draw(study, regions, rectangle).startswith("Saved to")
        specimens = read_yaml(study).data["specimens"]
        assert (specimens["wall"]["regions"], specimens["wall"]["frames"].get("pixel_size")) == (regions, rectangle)
        assert specimens["other"]["regions"] == {"a": {"point": [1, 1]}}
        assert b"# kept" in study.read_bytes()
        assert b"\n" not in study.read_bytes().replace(newline.encode(), b"")


def test_regions_that_another_specimen_shares_are_not_changed_in_silence(study):
    text = STUDY.replace("regions:", "regions: &shared") + "  other: {frames: {path: frames}, regions: *shared}\n"
    study.write_text(text)
    with pytest.raises(InputError, match="Nothing was saved"):
        draw(study, {"centre": BOX})
    assert study.read_text() == text


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.text(min_size=1, max_size=12))
def test_any_name_is_saved_as_text(study, name):
    study.write_text(STUDY)
    draw(study, {name: BOX})
    assert read_yaml(study).data["specimens"]["wall"]["regions"] == {name: BOX}


def test_an_incomplete_study_can_be_drawn_on_and_says_what_is_missing(study):
    study.write_text(STUDY.replace("path: frames", "path: frames\n      reflected_temperature: {foil: foil}"))
    assert "no region 'foil'" in draw(study, {"centre": BOX})
    assert draw(study, {"foil": BOX}) == "Saved to study.yaml."
