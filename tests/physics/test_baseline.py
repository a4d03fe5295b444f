import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from irpipe.physics.baseline import fit_joint, fit_joint_clear_of_ends
from irpipe.physics.dips import find_joints

X = np.arange(45.0)


def gaussian(centre, width, x=X):
    """Of unit area."""
    return np.exp(-0.5 * ((x - centre) / width) ** 2) / (width * np.sqrt(2 * np.pi))


def noise(size, seed=0, count=45):
    return np.random.default_rng(seed).normal(0, size, count)


@given(
    st.floats(19, 25), st.floats(1.2, 2.8), st.floats(4.5, 9), st.floats(0, 6), st.floats(0, 1), st.floats(-0.05, 0.05)
)
def test_excess_survives_tilt_and_ripple(centre, width, period, phase, ripple, tilt):
    flux = 12 + tilt * X + ripple * np.cos(2 * np.pi * X / period + phase) + 5 * gaussian(centre, width) + noise(0.003)
    assert fit_joint(flux).excess == pytest.approx(5, rel=0.04)


def test_conducted_tails_are_part_of_the_joint():
    tails = 1 / np.cosh((X - 22) / 2.5) / (np.pi * 2.5)
    assert fit_joint(12 + 8 * tails + noise(0.003)).excess == pytest.approx(8, rel=0.02)


def test_stronger_neighbours_at_the_ends_are_not_baseline():
    flux = 12 + 3 * gaussian(22, 1.5) + 9 * (gaussian(1, 1.5) + gaussian(43, 1.5)) + noise(0.005)
    assert fit_joint(flux).excess == pytest.approx(3, rel=0.03)


def test_an_insulating_joint_is_negative():
    assert fit_joint(12 - 4 * gaussian(22, 2) + noise(0.005)).excess == pytest.approx(-4, rel=0.03)


@pytest.mark.parametrize("seed", range(8))
def test_without_a_joint_the_interval_includes_zero(seed):
    fit = fit_joint(12 + 0.4 * np.cos(X + seed) + noise(0.03, seed))
    assert not fit.distinct
    assert abs(fit.excess) < 1.96 * fit.uncertainty


def test_a_joint_wider_than_its_line_is_flagged():
    assert fit_joint(12 + 40 * gaussian(22, 8) + noise(0.005)).cramped


def test_a_flat_profile_has_no_excess():
    assert fit_joint(np.full(30, 12.0)).excess == pytest.approx(0, abs=1e-6)


def test_ripple_alone_is_no_joints():
    x = np.arange(160.0)
    assert len(find_joints(np.cos(0.9 * x) + noise(0.02, count=160))) == 0


@pytest.mark.parametrize("patch", [X < 7, X[-1] - 7 < X], ids=["start", "end"])
@pytest.mark.parametrize("size", [-0.4, 0.4])
def test_a_patch_on_one_end_is_left_out_or_allowed_for(patch, size):
    flux = 12 + 0.3 * np.cos(0.9 * X) + 2 * gaussian(22, 1.8) + size * patch + noise(0.01)
    fit = fit_joint_clear_of_ends(flux)
    assert abs(fit.excess - 2) < min(2 * fit.uncertainty + 0.04, 0.25)
    assert fit.centre == pytest.approx(22, abs=0.5)
    assert len(fit.baseline) == len(fit.within) == len(X)
