import math
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import Akima1DInterpolator, CubicSpline
from support import FROZEN_MODELS, QCD_MODELS, SHIPPED, assert_close, ignoring_validity, python

import BSFfast
import bsffast
from BSFfast import fastXS
from bsffast import computeXS
from bsffast.lookup.hermite_nodes import akima_slopes, spline_slopes
from bsffast.lookup.tablefile import read_table

pytestmark = ignoring_validity
SCHEMES = ("cutoff", "plateau")


def test_the_examples_of_the_appendix():
    x, m = 200.0, 1000.0
    with warnings.catch_warnings(action="error"):
        assert_close(fastXS("dQCD-S", x, m, alpha=0.1), computeXS("dQCD-S", x, m, 0.1), 1e-5)
        assert_close(fastXS("dQCD-S", x, m, alpha=0.15), computeXS("dQCD-S", x, m, 0.15), 1e-5)
        assert fastXS("dQCD-S", x, m, lambda q: 1 / q) == fastXS("dQCD-S", x, m, 1 / (m * math.sqrt(2 / x)))
        assert fastXS("QCD-SU", x, m) == fastXS("QCD-SU", x, m, "cutoff") != fastXS("QCD-SU", x, m, "plateau")
        assert fastXS("QED-S", x, m) == fastXS("dQED-S", x, m, 1 / 128.9)
        assert fastXS("QED-S", x, m, 0.1) == fastXS("dQED-S", x, m)


def test_the_potential_scale_is_a_module_setting(monkeypatch):
    monkeypatch.setattr(BSFfast, "C_POT_SCALE", 8)
    assert_close(fastXS("dQED-S", [200], 1000, lambda q: 20 / q), fastXS("dQED-S", 200, 1000, 0.1), 1e-13)
    with pytest.raises(ValueError, match="C_POT_SCALE"):
        BSFfast.C_POT_SCALE = -1


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("model", QCD_MODELS)
def test_qcd_lookup_matches_the_computation_off_the_grid(model, scheme):
    random = np.random.default_rng([QCD_MODELS.index(model), len(scheme)])
    m = 10 ** random.uniform(2, 7, (3, 1))
    x = m ** random.random((3, 8))
    assert_close(fastXS(model, x, m, scheme), computeXS(model, x, m, scheme), 2e-3)


@pytest.mark.parametrize("model", FROZEN_MODELS)
def test_frozen_lookup_matches_the_computation_off_the_grid(model):
    x = 10 ** np.random.default_rng(7).uniform(0, 5, 8)
    for m, alpha in ((250.0, None), (3e-2, 0.27)):
        assert_close(fastXS(model, x, m, alpha), computeXS(model, x, m, alpha), 2e-3)


def test_the_lookup_passes_through_the_nodes():
    m, x, expected = read_table(SHIPPED / "QCD-FD_plateau.csv").rows().T
    assert_close(fastXS("QCD-FD", x, m, "plateau"), expected, 1e-11)


@pytest.mark.parametrize("count", [3, 4, 5, 30])
def test_slopes_match_scipy(count):
    random = np.random.default_rng(count)
    axis, values = np.cumsum(random.uniform(0.1, 2, count)), random.normal(size=(2, count))
    assert_close(spline_slopes(axis, values), CubicSpline(axis, values, axis=1)(axis, 1), 1e-10)
    assert_close(akima_slopes(axis, values.T), Akima1DInterpolator(axis, values.T)(axis, 1), 1e-6)


def test_two_derivatives_in_x_are_continuous():
    nodes, h = np.log(read_table(SHIPPED / "QCD-SU_cutoff.csv").x[1:-1]), 0.02
    sides = [
        np.log(fastXS("QCD-SU", np.exp(nodes[:, None] + step * np.arange(4)), 3456.7)) for step in (h, -h)
    ]
    # One-sided differences, which are exact for a cubic.
    slopes = [side @ [-11, 18, -9, 2] / (6 * step) for side, step in zip(sides, (h, -h), strict=True)]
    np.testing.assert_allclose(*slopes, rtol=0, atol=1e-9)
    np.testing.assert_allclose(*(side @ [2, -5, 4, -1] / h**2 for side in sides), rtol=0, atol=1e-7)


@given(
    model=st.sampled_from([*QCD_MODELS, *FROZEN_MODELS]),
    scheme=st.sampled_from(SCHEMES),
    log_x=st.floats(-4, 12),
    log_m=st.floats(-2, 12),
)
def test_scalar_and_array_calls_agree_anywhere(model, scheme, log_x, log_m):
    x, m, alpha = 10**log_x, 10**log_m, scheme if model in QCD_MODELS else 0.04
    scalar = fastXS(model, x, m, alpha)
    assert type(scalar) is float and 0 < scalar < math.inf
    assert_close(fastXS(model, [x], np.array(m), alpha), [scalar], 1e-11)


def test_arrays_broadcast_across_chunks():
    x, m = np.geomspace(1, 1e5, 9001), np.array([[1e3], [1e4]])
    grid = fastXS("QED-F", x, m, np.array([[[0.01]], [[0.02]]]))
    assert grid.shape == (2, 2, 9001)
    assert_close(grid[1, 0, -1], fastXS("QED-F", 1e5, 1e3, 0.02), 1e-12)
    assert fastXS("QCD-S", [], 1e3).shape == (0,)
    assert type(fastXS("QCD-S", np.int32(10), np.float32(1e3))) is float


@pytest.mark.parametrize("scheme", SCHEMES)
def test_extrapolation_is_continuous_all_round_the_grid(scheme):
    along_m, along_x = np.geomspace(10, 1e8, 57), np.geomspace(0.1, 1e8, 73)
    across = np.array([[1 - 1e-9], [1 + 1e-9]])
    for edge in (1, 1e7):
        assert_close(*fastXS("QCD-SU", edge * across, along_m, scheme), 1e-7)
    for edge in (1e2, 1e7):
        assert_close(*fastXS("QCD-SU", along_x, edge * across, scheme), 1e-7)


def test_extrapolation_stays_near_the_computation():
    assert_close(fastXS("QCD-SU", [30, 1e4], 2e7), computeXS("QCD-SU", [30, 1e4], 2e7), 0.02)
    assert_close(fastXS("QCD-S", 0.5, 1e4), computeXS("QCD-S", 0.5, 1e4), 0.01)


def test_extrapolation_takes_no_slope_from_the_collapse():
    inside, edge, beyond = fastXS("QCD-SU", [1e6, 1e7, 1e8], 100, "plateau")
    assert edge < 1e-3 * inside and 10 < beyond / edge < 300


def test_frozen_tables_continue_as_a_power_law():
    slopes = np.diff(np.log10(fastXS("dQCD-S", [1e6, 1e7, 1e8, 1e9], 1)))
    assert_close(slopes, slopes[0], 1e-9)
    assert_close(
        slopes[0], np.diff(np.log(computeXS("dQCD-S", [1e6 / 1.01, 1e6 * 1.01], 1))) / math.log(1.01**2), 1e-3
    )


def test_names_schemes_and_aliases_in_any_case():
    assert (
        fastXS("qcd-su", 1e4, 1e3, "Plateau")
        == fastXS("s3m_UR", 1e4, 1e3, "plateau")
        != fastXS("QCD-SU", 1e4, 1e3)
    )
    assert fastXS("F3V_bR", 100, 1e3) == fastXS("QCD-FD", 100, 1e3)
    assert fastXS("S3D_taR", 100, 1e3) == fastXS("QED-S", 100, 1e3)


@pytest.mark.parametrize("model", ["QCD-SU", "dQED-S"])
@pytest.mark.parametrize("name", ["x", "m", "alpha"])
@pytest.mark.parametrize("bad", [0, -1.0, math.nan, math.inf, [1.0, -2.0], 1j, True, 10**400])
def test_bad_numbers_are_named(model, name, bad):
    with pytest.raises(ValueError, match=rf"^{name} must be"):
        bsffast.fastXS(model, **{"x": 100, "m": 1e3} | {name: bad})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("QCD-SV", 10, 1e3), "unknown model 'QCD-SV'; the nearest match is 'QCD-S"),
        ((["QCD-S"], 10, 1e3), "model must be a name"),
        (("QCD-S", 10, 1e3, "platau"), "alpha 'platau'; the nearest match is 'plateau'"),
        (("dQCD-S", 10, 1e3, "cutoff"), "no infrared scheme"),
        (("squark", 10, 1e3), "a squark is 'QCD-SU'"),
        (("nonsense", 10, 1e3), "choose from 'QCD-SU'"),
        (("gluino", 10, 1e3), "no ready-made table.*tabulate"),
        (("QCD-S", 10, 1e3, "0.05"), "pass a coupling as a number"),
        (("dQCD-S", 10, 1e3, lambda q: -1), r"alpha\(447.214 GeV\) must be positive"),
        (("dQCD-S", "10", 1e3), "x must be a positive real number"),
        (("dQCD-S", None, 1e3), "x must be a positive real number"),
        (("dQCD-S", 10, 1e-200), "beyond the range"),
        (("QCD-S", [10, 10], [1e3, 1e300]), "m = 1e.300 GeV.*beyond the range"),
    ],
)
def test_other_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        bsffast.fastXS(*arguments)


def test_a_first_lookup_loads_nothing_heavy():
    code = "from BSFfast import *; fastXS('QCD-SU', 200, 1e3); fastXS('dQED-S', [9], 1)\n"
    code += "import sys; print(*sys.modules)"
    loaded = {name.partition(".")[0] for name in python(code).stdout.split()}
    assert "numpy" in loaded and not loaded & {"numba", "scipy", "pandas", "matplotlib", "snakemake"}


def test_every_public_name_exists():
    assert all(getattr(bsffast, name) for name in dir(bsffast))
    assert not hasattr(bsffast, "nonsense")


@pytest.mark.filterwarnings("ignore::bsffast.IgnoredCouplingWarning")
def test_the_authors_interface_takes_a_coupling_of_zero():
    assert fastXS("QCD-SU", 200, 1000, 0) == fastXS("QCD-SU", 200, 1000)
    assert fastXS("dQED-S", 200, 1000, 0) == fastXS("dQED-S", 200, 1000, lambda q: 0) == 0
    assert fastXS("dQED-S", 200, 1000, [0, 0.1]).tolist() == [
        0,
        pytest.approx(fastXS("dQED-S", 200, 1000, 0.1)),
    ]
