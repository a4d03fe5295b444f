import os
import shutil

import pytest

import irpipe
from irpipe.readers.yaml_file import read_yaml

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
BROWSER = os.environ.get("IRPIPE_BROWSER") or next(filter(None, map(shutil.which, NAMES)), None)
pytestmark = pytest.mark.skipif(BROWSER is None, reason="no Chromium was found; IRPIPE_BROWSER can name one")


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=BROWSER, args=["--disable-quic"])


@pytest.fixture
def page(browser, picker):
    page, problems = browser.new_page(viewport={"width": 1300, "height": 850}), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda request: request.url.startswith(picker.url) or problems.append(request.url))
    page.goto(picker.url)
    expect(page.locator("#regions button")).to_have_count(2, timeout=30_000)
    yield page
    assert problems == []
    page.close()


def screen(page, x, y):
    box = page.locator("#overlay").bounding_box()
    return box["x"] + (x + 0.5) * box["width"] / 160, box["y"] + (y + 0.5) * box["height"] / 120


def drag(page, start, end):
    page.mouse.move(*screen(page, *start))
    page.mouse.down()
    page.mouse.move(*screen(page, *end), steps=3)
    page.mouse.up()


def tool(page, name, *clicks):
    page.click(f"[data-tool={name}]")
    for point in clicks:
        page.mouse.click(*screen(page, *point))


def name(page, text):
    page.keyboard.type(text)
    page.keyboard.press("Enter")


def saved(page, study):
    page.click("#save")
    expect(page.locator("#status")).to_have_text("Saved to study.yaml.")
    return read_yaml(study).data["specimens"]["wall"]


def test_drawing_moving_deleting_and_saving(page, study):
    tool(page, "box")
    drag(page, (18.5, 18.5), (12.5, 13.5))
    name(page, "foil")
    tool(page, "line")
    drag(page, (100, 60), (100, 100))
    name(page, "<b>joint</b>")
    page.fill("#width", "9")
    tool(page, "polygon", (20, 50), (50, 50), (35, 75), (20, 50))
    name(page, "patch")
    tool(page, "corners", (140, 100), (20, 20), (20, 100), (140, 20))
    drag(page, (80, 60), (83, 55))
    page.click("#regions >> text=old")
    page.keyboard.press("Delete")
    page.click("#save")
    expect(page.locator("#status")).to_contain_text("real width and height")
    page.click("#regions >> text=four corners")
    page.fill("#real-width", "0.75")
    page.fill("#real-height", "0.5")
    wall = saved(page, study)
    assert wall["regions"] == {
        "centre": {"box": [73, 45, 93, 65]},
        "foil": {"box": [13, 14, 19, 19]},
        "<b>joint</b>": {"line": [[100, 60], [100, 100]], "width": 9},
        "patch": {"polygon": [[20, 50], [50, 50], [35, 75]]},
    }
    corners = [pytest.approx(corner, abs=0.3) for corner in ([20, 20], [140, 20], [140, 100], [20, 100])]
    assert wall["frames"]["pixel_size"] == {"corners": corners, "width": 0.75, "height": 0.5}
    assert all(comment in study.read_text() for comment in ("# My survey", "# keep me", "# methods come later"))
    assert page.locator("b").count() == 0


def test_cursor_profile_and_frames(page, study):
    frames = irpipe.read_frames(study.parent / "frames").values
    page.click("#next")
    expect(page.locator("#frame-name")).to_have_text("2 of 3: IR_0002.jpg")
    page.mouse.move(*screen(page, 16, 17))
    expect(page.locator("#cursor")).to_have_text(f"x 16, y 17: {frames[1, 17, 16]:.2f} °C")
    tool(page, "line")
    drag(page, (100, 60), (100, 100))
    expect(page.locator("#profile")).to_contain_text(f"{frames[1, 60:101, 97:104].mean(axis=1).min():.2f}")
    page.click("#regions >> text=centre")
    expect(page.locator("#statistics")).to_contain_text(f"Mean {frames[1, 50:70, 70:90].mean():.2f} °C")


def test_handles_undo_and_a_taken_name(page, study):
    page.click("#regions >> text=centre")
    drag(page, (89.5, 69.5), (99.5, 74.5))
    page.keyboard.press("ArrowLeft")
    page.click("#undo")
    page.click("#regions >> text=centre")
    page.fill("#name", "old")
    expect(page.locator("#status")).to_contain_text("already")
    assert saved(page, study)["regions"] == {"centre": {"box": [70, 50, 100, 75]}, "old": {"point": [5, 5]}}
