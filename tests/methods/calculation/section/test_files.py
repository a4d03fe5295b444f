"""Section files that must open, and those that must be refused with their place."""

import numpy as np
import pytest
from PIL import Image
from pydantic import BaseModel
from pytest import approx

from irpipe.errors import InputError
from irpipe.readers.yaml_file import read_yaml
from irpipe.settings import section as models
from tests.methods.calculation.section.building import ROOT, boundary, box, bridged_wall, run, value, wall, warnings

FORMAT_1 = ROOT / "tests/fixtures/format_1"
INSIDE, OUTSIDE = wall()["boundaries"]
MASONRY, FOAM = wall()["shapes"]


def test_format_1_opens(tmp_path):
    results = run(tmp_path, FORMAT_1 / "section.yaml")
    assert value(results, "U", "south") == approx(1 / (0.13 + 0.3 / 0.8 + 0.1 / 0.036 + 0.04))
    assert not warnings(results)
    results = run(tmp_path, FORMAT_1 / "section_bitmap.yaml")
    assert value(results, "L2D") == approx(0.5 / (0.13 + 0.2 / 0.8 + 0.1 / 0.036 + 0.04))
    assert any(name.endswith("section.png") for name in results.inputs)


def test_the_fixtures_use_every_key():
    used = {key[-1] for path in FORMAT_1.parent.rglob("section*.yaml") for key in read_yaml(path).lines if key}
    blocks = [model for model in vars(models).values() if isinstance(model, type) and issubclass(model, BaseModel)]
    assert {key for model in blocks for key in model.model_fields} <= used


def polygon(*corners):
    return [MASONRY, FOAM, {"material": "foam", "polygon": corners}]


def cut(start, end):
    return [{"cut": [start, end], "length": 1}]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"materials": {"masonry": 0.8, "foam": 0}}, r"line 1, materials.foam: .*greater than 0|conductivity of 0"),
        ({"materials": {"masonry": -1, "foam": 1}}, r"line 1, materials.masonry: a conductivity of -1"),
        ({"materials": {"masonry": "Steel", "foam": 1}}, r"materials.masonry: unknown material 'Steel'.*'steel'"),
        ({"shapes": [MASONRY, box("fome", 0, 0.2, 1, 0.3)]}, r"line 2, shapes\[1\].material: unknown .* mean 'foam'"),
        ({"shapes": [MASONRY, FOAM, box("foam", 2, 0, 3, 1)]}, r"shapes\[2\]: .*\[2, 0\] and \[3, 1\] is an island"),
        ({"shapes": [MASONRY, box("foam", 0, 0.21, 1, 0.3)]}, r"shapes: no material joins two temperatures"),
        ({"shapes": [MASONRY, box("foam", 1, 0.2, 0, 0.3)]}, r"shapes\[1\].box: the box is empty"),
        ({"shapes": polygon([0, 0], [1, 0], [0, 0.1], [1, 0.1])}, r"shapes\[2\].polygon: its edges cross"),
        ({"shapes": polygon([0, 0], [0.1, 0.1], [0.2, 0.2])}, r"shapes\[2\].polygon: it has no area"),
        ({"shapes": []}, r"either `shapes` or a `bitmap`"),
        (
            {"boundaries": [INSIDE, OUTSIDE | {"path": [[0, 0.2], [1, 0.2]]}]},
            r"line 3, boundaries\[1\].path: .*off the",
        ),
        ({"boundaries": [INSIDE, OUTSIDE | {"path": [[0, 0.3], [1.2, 0.3]]}]}, r"off the outline at \[1.1, 0.3\]"),
        ({"boundaries": [INSIDE, OUTSIDE | {"path": [[0, 0.3], [1, 0.2]]}]}, r"boundaries\[1\].path: .*off the"),
        ({"boundaries": [INSIDE, OUTSIDE | {"path": [[0, 0.3], [0, 0.3]]}]}, r"boundaries\[1\].path: it has no length"),
        ({"boundaries": [INSIDE, OUTSIDE, boundary("more", [[0.5, 0], [1, 0]], 20)]}, r"overlaps boundary 'more'"),
        ({"boundaries": [INSIDE, OUTSIDE | {"temperature": 20}]}, r"boundaries: all have one temperature"),
        ({"boundaries": [INSIDE, OUTSIDE | {"name": "inside"}]}, r"boundaries\[1\]: another boundary"),
        ({"boundaries": [INSIDE, OUTSIDE | {"resistance": -0.04}]}, r"boundaries\[1\].resistance"),
        ({"boundaries": [INSIDE, OUTSIDE | {"path": None}]}, r"boundaries\[1\]: give it either a `path`"),
        ({"flanking": cut([0.5, 0], [0.5, 0.2])}, r"line 4, flanking\[0\].cut: its end \[0.5, 0.2\] is on no boundary"),
        ({"flanking": cut([0.5, 0], [0.7, 0.3])}, r"not square"),
        ({"flanking": cut([0.5, 0], [0.7, 0])}, r"both ends are at one temperature"),
        (
            {"shapes": [MASONRY, FOAM, box("steel", 0.5, 0, 0.6, 0.1)], "flanking": cut([0.5, 0], [0.5, 0.3])},
            "two materials",
        ),
        ({"shapes": [box("foam", 0, 0, 1, 0.1), box("foam", 0.5, 0, 1, 0.3), FOAM]}, r"crosses empty space"),
        ({"points": {"far": [0.5, 0.31]}}, r"line 5, points.far: the point lies outside"),
        ({"lines": {"long": [[0, 0.2], [2, 0.2]]}}, r"lines.long: the line leaves the material"),
        ({"unit": "inch"}, r"unit: 'inch' is not allowed"),
        ({"format_version": 2}, r"format_version"),
        ({"flanks": []}, r"unknown key 'flanks'. Did you mean 'flanking'"),
    ],
)
def test_bad_sections_are_refused(tmp_path, changes, message):
    with pytest.raises(InputError, match=message) as refusal:
        run(tmp_path, wall(**changes))
    assert "section.yaml, line" in str(refusal.value)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"last": 3}, r"last: a calculation has no time"),
        ({"max_cells": 10}, r"max_cells: the coarsest grid has"),
        ({"along": "insde"}, r"along: .* mean 'inside'"),
        ({"sweep": {"materials": {"steel": [1]}}}, r"sweep.materials.steel: the drawing has no material"),
        ({"sweep": {"materials": {"foam": [0]}}}, r"sweep.materials.foam\[0\]"),
        ({"thermocouples": {}}, r"thermocouples: .* shows no bridge"),
        ({"thermocouples": {"positions": [0, 500, 1000]}}, r"positions: .*Give them in metres"),
    ],
)
def test_bad_options_are_refused(tmp_path, options, message):
    with pytest.raises(InputError, match=rf"study.yaml, line 1, .*{message}"):
        run(tmp_path, wall(), **options)


RING = [box("foam", 0, 0, 1, 0.1), FOAM, box("foam", 0, 0, 0.7, 0.3), box("foam", 0.8, 0, 1, 0.3)]


@pytest.mark.parametrize(
    ("section", "code"),
    [
        (wall(shapes=RING), "section_gap"),
        (wall(shapes=[MASONRY, box("foam", 0, 0.2, 0.8, 0.3), box("foam", 0, 0.2001, 1, 0.3)]), "section_gap"),
        (bridged_wall(flanking=cut([1.2, 0], [1.2, 0.3])), "flanking_disturbed"),
        (wall(unit="mm"), "section_size"),
        (wall(flanking=[{"cut": [[0.5, 0], [0.5, 0.3]], "length": 1000}]), "section_size"),
        (wall(flanking=[{"cut": [[0.5, 0], [0.5, 0.3]], "length": 0.001}]), "section_size"),
    ],
)
def test_doubtful_sections_are_flagged(tmp_path, section, code):
    assert code in warnings(run(tmp_path, section))


def drawn(folder, name="wall.bmp", stray=None, **colours):
    """`bridged_wall` in pixels of 1 cm, between two airs."""
    pixels = np.zeros((40, 200, 3), np.uint8)
    pixels[:5], pixels[5:15], pixels[15:35], pixels[35:] = (0, 0, 255), (255, 255, 0), (160, 80, 0), (255, 0, 0)
    pixels[5:15, 115:125] = 160, 80, 0
    if stray:
        pixels[stray] = 1, 2, 3
    Image.fromarray(pixels).save(folder / name)
    colours = {"#0000ff": "outside", "#FFFF00": "foam", "#a05000": "masonry", "#ff0000": "inside"} | colours
    return wall(
        shapes=[],
        bitmap={"path": name, "pixel_size": 0.01, "colours": colours},
        boundaries=[INSIDE | {"path": None}, OUTSIDE | {"path": None}],
        flanking=[{"cut": [[0, 0.05], [0, 0.35]], "length": 2}],
    )


def test_a_bitmap_gives_what_its_shapes_give(tmp_path):
    shapes = run(tmp_path, bridged_wall(points={"rib": [1.2, 0.25]}))
    bitmap = run(tmp_path, drawn(tmp_path) | {"points": {"rib": [1.2, 0.3]}})
    for key in [("psi",), ("f_Rsi",), ("U",), ("temperature", "rib")]:
        assert value(bitmap, *key) == approx(value(shapes, *key), rel=0.002)


def test_bad_bitmaps_are_refused(tmp_path):
    with pytest.raises(InputError, match=r'bitmap.colours: the colour "#010203", first at column 7 and row 20'):
        run(tmp_path, drawn(tmp_path, stray=(20, 7)))
    with pytest.raises(InputError, match=r"bitmap.colours.12: the picture has no palette"):
        run(tmp_path, drawn(tmp_path, **{"12": "foam"}))
    with pytest.raises(InputError, match=r"wall.jpg: not a readable"):
        run(tmp_path, drawn(tmp_path, "wall.jpg"))
    section = drawn(tmp_path)
    (tmp_path / "wall.bmp").write_bytes((tmp_path / "wall.bmp").read_bytes()[:900])
    with pytest.raises(InputError, match=r"wall.bmp: not a readable"):
        run(tmp_path, section)
    (tmp_path / "wall.bmp").unlink()
    with pytest.raises(InputError, match=r"bitmap.path: no file at"):
        run(tmp_path, section)
