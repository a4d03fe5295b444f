import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from irpipe.errors import InputError
from irpipe.readers.instruments.wintherm import describe_wintherm, is_wintherm, read_wintherm
from simulation.heat_flow_meter import as_saved, board_conductivity, capacity_report, conductivity_report

REPORT = conductivity_report([10, 20, 30])


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("reports") / "run.tst"

    def save(content):
        path.write_bytes(content if isinstance(content, bytes) else as_saved(content))
        return path

    return save


@pytest.mark.parametrize(
    "content", [REPORT, REPORT.encode(), REPORT.encode("cp1252"), REPORT.replace(".", ",")], ids=range(4)
)
def test_encodings_and_decimal_commas(saved, content):
    assert is_wintherm(saved(content))
    assert read_wintherm(saved(content)).set_points[0].flux == pytest.approx([22, 22], rel=1e-3)


def test_a_log_is_not_a_report(saved):
    assert not is_wintherm(saved(b"Time,T\n0,20\n"))


@pytest.mark.parametrize("text", ["25.4mm", "2.54 cm", "0.0254 m", "1.000in", "1 inch", '1.0"'])
def test_units_of_thickness(saved, text):
    assert read_wintherm(saved(REPORT.replace("30.00mm", text))).thickness == pytest.approx(0.0254)


def test_the_printed_number_of_blocks_is_used(saved):
    (point,) = read_wintherm(saved(conductivity_report([10], blocks=20, used=7))).set_points
    assert (point.used, len(point.fluxes), point.settled) == (7, 20, True)


@given(st.integers(0, len(as_saved(REPORT))))
def test_a_report_cut_anywhere_gives_right_values_or_a_refusal(saved, length):
    try:
        run = read_wintherm(saved(as_saved(REPORT)[:length]))
    except InputError as error:
        assert "run.tst" in str(error)
        assert length < len(as_saved(REPORT)) / 2
        return
    for point, mean in zip(run.set_points, (10, 20, 30), strict=False):
        assert point.flux.mean() * 0.03 / 20 == pytest.approx(board_conductivity(mean), rel=1e-3)
    assert bool(run.findings) == (len(run.set_points) < 3)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("in SI", "in English", "SI units"),
        ("30.00mm", "30.00", "no known unit"),
        (" 20.00", " 2x.00", "not a number"),
        ("setpoint 3", "setpoint 2", "out of order"),
        ("-se-", "", "lacks its mark"),
    ],
)
def test_damage_is_refused_with_its_line(saved, old, new, said):
    with pytest.raises(InputError, match=rf"line \d+.*{said}"):
        read_wintherm(saved(REPORT.replace(old, new)))


def test_a_resumed_test_is_numbered_on(saved):
    run = read_wintherm(saved(REPORT + conductivity_report([40, 50])))
    assert [(point.number, round(point.mean_temperature)) for point in run.set_points] == [
        (number, 10 * number) for number in range(1, 6)
    ]
    assert [finding.code for finding in run.findings] == ["run_resumed"]


def test_a_set_point_that_was_stopped_is_left_out_and_reported(saved):
    stopped = REPORT[: REPORT.rindex("-se-")] + "\n"
    run = read_wintherm(saved(stopped + conductivity_report([30])))
    assert [(point.number, round(point.mean_temperature)) for point in run.set_points] == [(1, 10), (2, 20), (3, 30)]
    assert [finding.code for finding in run.findings] == ["run_incomplete", "run_resumed"]


def test_no_heat_capacity_is_taken_across_a_stop(saved):
    run = read_wintherm(saved(capacity_report([5, 15], 1.2e6) + capacity_report([25, 35], 1.2e6)))
    assert [round(point.mean_temperature) for point in run.set_points] == [10, 30]
    assert [finding.code for finding in run.findings] == ["run_resumed"]


def test_another_specimen_is_no_resumed_test(saved):
    with pytest.raises(InputError, match="another thickness"):
        read_wintherm(saved(REPORT + REPORT.replace("30.00mm", "20.00mm")))


def test_summary(saved):
    summary = json.loads(json.dumps(describe_wintherm(saved(capacity_report([5, 15], 1.2e6))), allow_nan=False))
    assert summary["set_points"] == [{"number": 1, "temperature": 10, "blocks": 4, "heat_capacity": 1.2e6}]
