import pytest

from irpipe.results.comparison import compare
from tests.report.builders import many_runs, results, row, stud_wall


def pairs(*rows, reference=None, name=lambda row: row.method):
    comparisons = compare(results(*rows, reference=reference))
    return [(name(one.row), name(one.base)) for comparison in comparisons for one in comparison.differences]


@pytest.mark.parametrize(
    ("method", "base", "published"),
    [
        ("NumB", "NumA", -2.71),
        ("ExpA", "ExpB", 12.64),
        ("ExpA", "NumA", 1.03),
        ("NumB", "ExpB", 8.54),
        ("NumA", "ExpB", 11.48),
        ("NumB", "ExpA", -3.64),
    ],
)
def test_table_7_of_the_thesis_can_be_read_off(method, base, published):
    (comparison,) = compare(stud_wall())
    found = {(one.row.method, one.base.method): one.percent for one in comparison.differences + comparison.others}
    # Each Ψ is printed to ±0.00005, which is ±0.08 %.
    assert found[method, base] == pytest.approx(published, abs=0.16)


def test_the_reference_is_the_named_method_else_the_flux_plate_else_the_first():
    rows = row("ir", 1), row("design", 1), row("plate", 1, kind="hfm_average")
    assert pairs(*rows, reference="design") == [("ir", "design"), ("plate", "design")]
    assert pairs(*rows) == [("ir", "plate"), ("design", "plate")]
    assert pairs(*rows[:2]) == [("design", "ir")]


def test_specimens_are_compared_method_by_method():
    rows = [row(method, 1, specimen=specimen) for specimen in "ab" for method in ("ir", "hfm_average")]
    found = pairs(*rows, reference="b", name=lambda row: f"{row.specimen} {row.method}")
    assert found[2:] == [("a ir", "b ir"), ("a hfm_average", "b hfm_average")]


def test_an_unlike_reference_does_not_hide_a_like_pair():
    rows = row("design", 1, basis="area"), row("hfm_average", 1), row("ir", 1)
    assert pairs(*rows, reference="design") == [("hfm_average", "design"), ("ir", "design"), ("ir", "hfm_average")]


@pytest.mark.parametrize("reference", ["ir_psi", "section"])
def test_a_calculation_meets_each_joint_but_joints_do_not_meet(reference):
    rows = [row("ir_psi", 1, quantity="psi", basis="joint", part=part) for part in ("bed", "head")]
    rows.append(row("section", 1, quantity="psi", basis="joint"))
    (comparison,) = compare(results(*rows, reference=reference))
    for differences in (comparison.differences, comparison.others):
        assert [{one.row.part, one.base.part} for one in differences] == [{"bed", None}, {"head", None}]
    assert compare(results(*rows[:2])) == []


def test_a_mean_stands_for_its_runs_and_point_temperatures_are_left_alone():
    conductivity, psi = compare(many_runs())
    assert [(one.method, one.part) for one in conductivity.rows] == [("tps", None), ("probe", None)]
    assert (len(psi.differences), psi.others) == (40, [])


def test_a_named_variant_is_compared_with_the_plain_value():
    rows = row("hfm_average", 1), row("hfm_average", 1.1, part="corrected")
    assert pairs(*rows, name=lambda row: row.part) == [("corrected", None)]


def test_different_methods_on_different_specimens_still_share_a_plot():
    rows = row("tps", 1, quantity="lambda", specimen="a"), row("apparatus", 1, quantity="lambda", part="1")
    (comparison,) = compare(results(*rows))
    assert comparison.rows == list(rows)
