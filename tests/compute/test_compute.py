import math
import tracemalloc

import numpy as np
import pytest
from support import assert_close, ignoring_validity

import bsffast
from bsffast import Model, bound_states, computeXS, plot_bound_states


def test_scalars_give_a_float_and_arrays_broadcast():
    x, m, alpha = np.array([300, 10, 300]), np.array([[5.0], [7.0]]), np.array([[[0.05]], [[0.2]]])
    grid = computeXS("dqed-s", x, m, alpha, n_max=6)
    point = computeXS("dQED-S", 10, 7, 0.05, n_max=6)
    assert grid.shape == (2, 2, 3) and type(point) is float
    assert_close(grid[0, 1, 1], point, 1e-10)
    assert computeXS("dQED-S", [], 1).shape == (0,)


def test_named_models_are_ordinary_models():
    stop = Model(colours=3, spin=0, charge=2 / 3)
    assert computeXS(stop, 1e3, 1e4, n_max=9) == computeXS("S3M_tR", 1e3, 1e4, "CUTOFF", n_max=9)
    assert computeXS("QCD-SU", 1e3, 1e4, n_max=9, limit="no-transitions") == computeXS(
        "QCD-S", 1e3, 1e4, n_max=9
    )
    doubly = computeXS(Model(colours=1, charge=2), 1e3, 1, 0.025, n_max=9)
    assert_close(doubly, computeXS("dQED-S", 1e3, 1, 0.1, n_max=9), 1e-12)


@pytest.mark.parametrize(("m", "weight"), [(100, 0), (173, 0), (346, math.sqrt(0.75) * 1.125)])
@ignoring_validity
def test_qed_f_mixes_its_two_parts(m, weight):
    without, with_top = (computeXS(name, 1e3, m, n_max=5) for name in ("QED-FexclTop", "QED-FinclTop"))
    assert_close(computeXS("QED-F", 1e3, m, n_max=5), (1 - weight) * without + weight * with_top, 1e-13)


def test_a_number_has_no_effect_on_sm_qcd():
    with pytest.warns(bsffast.IgnoredCouplingWarning):
        assert computeXS("QCD-S", 100, 1e3, 0.3, n_max=5) == computeXS("QCD-S", 100, 1e3, n_max=5)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"n_max": 1001}, "n_max .* 1 to 1000"),
        ({"n_max": 2.5}, "n_max"),
        ({"n_max": True}, "n_max"),
        ({"x": [1, math.nan]}, "x must be positive"),
        ({"x": 1e30}, "x must lie between"),
        ({"m": -1}, "m must be positive"),
        ({"m": 1e-200, "n_max": 3}, "range of a float"),
        ({"alpha": 0}, "alpha must be positive"),
        ({"alpha": 3}, "alpha is too strong"),
        ({"alpha": "plateau"}, "does not have"),
        ({"model": "QCD-S", "m": 2}, "too light|too strong"),
        ({"model": Model(colours=2)}, "alpha is needed"),
        ({"conventions": "relased"}, "nearest match is 'released'"),
        ({"limit": "none"}, "unknown limit"),
        ({"return_error": True, "n_max": 5}, "at least 20"),
        ({"x": [1, 2], "m": [1, 2, 3]}, "broadcast"),
    ],
)
def test_bad_arguments_are_named(change, message):
    with pytest.raises(ValueError, match=message):
        computeXS(**{"model": "dQED-S", "x": 100, "m": 1} | change)


@pytest.mark.parametrize(
    "fields",
    [
        {"colours": 0},
        {"spin": 1},
        {"charge": 0},
        {"transitions": "no"},
        {"triplet_decay_ratio": 1},
        {"coupling": "cutoff"},
    ],
)
def test_bad_models_are_named(fields):
    with pytest.raises(ValueError, match=next(iter(fields))):
        Model(**{"colours": 1} | fields)


@pytest.mark.parametrize(
    ("model", "x", "m"),
    [
        ("dQED-S", 1e3, 1),
        ("dQED-S", 1e5, 1),
        ("dQED-SnoTr", 1e5, 1),
        ("dQCD-S", 3e4, 1),
        ("QCD-SU", 1e4, 1e6),
    ],
)
def test_the_error_estimate_agrees_with_a_larger_n_max(model, x, m):
    value, estimate = computeXS(model, x, m, n_max=40, return_error=True)
    assert value == computeXS(model, x, m, n_max=40)
    assert 0.75 < estimate / (computeXS(model, x, m, n_max=200) - value) < 1.5


@ignoring_validity
def test_a_collapsed_sum_warns_and_has_no_finite_error():
    with pytest.warns(bsffast.TruncationWarning, match="x = 1e.08"):
        computeXS("dQCD-S", [1e3, 1e8], 1)
    assert computeXS("dQCD-S", 1e8, 1, return_error=True)[1] == math.inf
    with pytest.warns(bsffast.ValidityWarning, match="underflows"):
        assert computeXS("dQCD-S", 1e13, 1, return_error=True) == (0, math.inf)


def test_there_is_no_error_once_the_cut_has_removed_the_higher_levels():
    assert computeXS("QCD-S", 50, 100, return_error=True)[1] == 0


@ignoring_validity
def test_results_beyond_a_float_are_never_silent():
    with pytest.warns(bsffast.ValidityWarning, match="overflows"):
        assert computeXS("dQED-S", 1e6, 1, n_max=3, limit="ionisation-equilibrium") == math.inf
    with pytest.warns(bsffast.ValidityWarning, match="underflows"):
        assert computeXS("QCD-S", 1e6, 30, n_max=3) == 0


def test_memory_grows_as_n_max_squared():
    peaks = []
    for n_max in (120, 240):
        tracemalloc.start()
        computeXS("dQED-S", 1e4, 1, n_max=n_max)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] / peaks[0] < 5  # storing the dipoles would give 8


@ignoring_validity
def test_the_state_table_and_its_plot(tmp_path):
    states = bound_states("QED-FexclTop", 1e6, 1e3, n_max=12)
    assert len(states) == 2 * 78 and set(states["S"]) == {0, 1}
    assert_close(states["binding_energy"], 1e3 / 128.9**2 / 4 / states["n"] ** 2, 1e-13)
    figure = plot_bound_states(states)
    drawn = figure.axes[0].collections[0].get_array()
    assert_close(
        drawn[1, 1],
        states.query("n == 2 and l == 1")["contribution"].sum() / states["contribution"].sum(),
        1e-12,
    )
    figure.savefig(tmp_path / "states.png")
    with pytest.raises(ValueError, match="QED-FexclTop"):
        bound_states("QED-F", 10, 1e3)
