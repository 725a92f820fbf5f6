"""Every way to a number judges a point by the same rules."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import FROZEN_MODELS, QCD_MODELS, ROOT, assert_close, categories, heard, ignoring_validity

import BSFfast
import bsffast
from bsffast import Caveat, Model, bound_states, caveats, computeXS, dark_running, fastXS
from bsffast.validity.categories import CAVEATS

DARK = dark_running(colours=2, flavours=1, alpha=0.1, scale=1e3, ir_scale=10)


@pytest.mark.parametrize(
    ("point", "n_max", "category"),
    [
        (("QCD-SU", 1e7, 1e7), 20, bsffast.TruncationWarning),
        (("dQCD-S", 1e8, 1e3, 0.1), 99, bsffast.TruncationWarning),
        (("dQED-S", 1e6, 1), 20, bsffast.TruncationWarning),
        (("gluino", 1e6, 1e7), 20, bsffast.TruncationWarning),
        (("QCD-SU", 1e5, 1e3), 30, bsffast.NonPerturbativeWarning),
        (("QCD-S", 1e3, 50), 30, bsffast.NonPerturbativeWarning),
        (("gluino", 5e3, 1e3), 30, bsffast.NonPerturbativeWarning),
        ((Model(colours=2, coupling=DARK), 1e4, 1e4), 30, bsffast.NonPerturbativeWarning),
        (("dQCD-S", 1e5, 1e3, bsffast.alpha_s), 30, bsffast.NonPerturbativeWarning),
        (("dQCD-S", 1e5, 1e3, lambda mu: bsffast.alpha_s(mu)), 30, bsffast.NonPerturbativeWarning),
        (("dQCD-S", 1e5, 1e3, lambda mu: bsffast.alpha_s(mu, "plateau")), 30, bsffast.NonPerturbativeWarning),
        (("dQED-S", 20, 1, 0.6), 20, bsffast.NonPerturbativeWarning),
        (("dQCD-S", 1e5, 1e3, 0.3), 100, bsffast.UnitarityWarning),
        (("dQCD-S", 1e5, 1e3, lambda mu: 0.3), 100, bsffast.UnitarityWarning),
        ((Model(colours=5), 1e5, 1e3, 0.15), 100, bsffast.UnitarityWarning),
        ((Model(colours=3, representation=8), 1e4, 1e3, 0.15), 20, bsffast.UnitarityWarning),
        (("QED-FexclTop", 20, 1), 20, bsffast.ClosedChannelWarning),
        (("QED-FinclTop", 20, 150), 20, bsffast.ClosedChannelWarning),
        ((Model(colours=1, spin=0.5, triplet_decay_ratio=20 / 9), 20, 1), 20, bsffast.ClosedChannelWarning),
        (
            (Model(colours=3, representation=8, spin=0.5, flavours=6), 20, 150),
            20,
            bsffast.ClosedChannelWarning,
        ),
        (("dQED-S", 0.3, 1), 20, bsffast.ExtrapolationWarning),
    ],
)
def test_a_doubtful_point_warns_on_every_path_and_every_time(point, n_max, category):
    for _ in range(2):
        said = categories(computeXS, *point, n_max=n_max)
        assert category in said
    assert categories(computeXS, *point, n_max=n_max, return_error=True) == said
    assert categories(bound_states, *point, n_max=n_max) == said
    assert {CAVEATS[caveat][0] for caveat in caveats(*point, n_max=n_max)} == said


@pytest.mark.parametrize(
    "point",
    [
        ("QCD-SU", np.geomspace(1, 1e6, 7), 1e6),
        ("QCD-S", [10, 100], 100, "plateau"),
        ("QCD-S", 1e6, 1e9),
        ("dQED-S", 1e6, 1),
        ("QED-F", 1e4, 500),
        ("gluino", [20, 300], 3e3),
        (Model(colours=2, coupling=DARK), [20, 300], 1e4),
        (Model(colours=5), 1e3, 1, 0.02),
    ],
)
def test_a_sound_point_stays_quiet(point):
    assert not heard(computeXS, *point)


@given(
    model=st.sampled_from([*QCD_MODELS, *FROZEN_MODELS]),
    plateau=st.booleans(),
    log_m=st.floats(2, 7),
    alpha=st.floats(0.1, 0.6),
)
def test_the_lookup_and_the_computation_mark_the_same_points(model, plateau, log_m, alpha):
    runs = model in QCD_MODELS
    x = np.geomspace(1.01, 0.99e7 if runs else 0.99e4 / alpha**2, 41)
    point = (model, x, 10**log_m, ("cutoff", "plateau")[plateau] if runs else alpha)
    looked_up, computed = caveats(*point) & ~int(Caveat.TOP_MIXTURE), caveats(*point, n_max=100)
    # The limit of the collapse is interpolated in m.
    differences = looked_up ^ computed
    assert np.count_nonzero(differences) <= 1 and not (differences & ~int(Caveat.TRUNCATED)).any()


@ignoring_validity
@pytest.mark.parametrize(("model", "m"), [("QCD-SU", 3e3), ("QCD-FD", 4e4), ("QCD-S", 700), ("QCD-F", 2e5)])
def test_the_shipped_limit_lies_where_the_computed_schemes_part(model, m):
    """Look-up and computation both read that limit from the manifest, so here the two schemes decide."""
    x = np.geomspace(m / 10, 10 * m, 21)
    cutoff, plateau = (computeXS(model, x, m, scheme) for scheme in ("cutoff", "plateau"))
    apart = np.maximum.accumulate(np.abs(cutoff / plateau - 1) > 0.05)
    marked = caveats(model, x, m) & Caveat.SCHEMES_PART > 0
    assert np.count_nonzero(marked != apart) <= 1 < apart.sum() < 20


@ignoring_validity
@pytest.mark.parametrize("model", ["scalar-sextet", Model(colours=2, charge=1, coupling=DARK)])
def test_the_schemes_are_said_to_part_where_they_do(model):
    x = np.geomspace(10, 1e5, 25)
    cutoff, plateau = (computeXS(model, x, 5e3, scheme, n_max=40) for scheme in ("cutoff", "plateau"))
    apart = np.maximum.accumulate(np.abs(cutoff / plateau - 1) > 0.05)
    assert (
        (caveats(model, x, 5e3, n_max=40) & Caveat.SCHEMES_PART > 0) == apart
    ).all() and 0 < apart.sum() < 20


@pytest.mark.parametrize("wrap", [float, np.atleast_1d])
def test_each_edge_has_its_own_warning_which_says_how_far(wrap):
    edges = [
        (0.9, 1e3, "x is a factor 1.11 below the table's lowest x"),
        (100, 10, "m is a factor 10 below the lowest mass"),
        (1e3, 1e12, "m is a factor 1e+05 above the highest mass; bsffast.tabulate"),
        (1.5e7, 1e7, "x is a factor 1.5 above the table's highest x"),
        (0.01, 1e3, "x is a factor 100 below"),
    ]
    for x, m, words in edges:
        assert any(words in str(warning.message) for warning in heard(fastXS, "QCD-SU", wrap(x), m))
        assert not heard(fastXS, "QCD-SU", wrap(x), m)
    assert not heard(fastXS, "QCD-SU", wrap(0.1), 1e3)


@pytest.mark.parametrize(
    ("model", "mild", "serious"), [("QCD-S", (4e3, 1e3), (4e5, 1e3)), ("dQED-S", (9, 1, 0.51), (9, 1, 1.5))]
)
def test_a_mild_warning_does_not_use_up_a_serious_one(model, mild, serious):
    assert heard(fastXS, model, *mild) and heard(fastXS, model, *serious) and not heard(fastXS, model, *mild)


def test_the_most_serious_warning_comes_first_and_a_scan_says_little():
    assert heard(fastXS, "QCD-SU", 1e8, 100, "plateau")[0].category is bsffast.TruncationWarning
    assert len(heard(lambda: [fastXS("dQED-S", x, 1) for x in np.geomspace(1, 1e10, 2000).tolist()])) == 4


def test_caveats_broadcast_and_use_no_warning_up():
    bits = caveats("QCD-SU", [0.5, 100, 1e5], [[1e3], [1e8]])
    outside = int(Caveat.EXTRAPOLATED)
    assert bits.tolist() == [[outside, 0, Caveat.SCHEMES_PART], [outside] * 3]
    assert caveats("QED-F", 20, 1) is Caveat.TOP_MIXTURE | Caveat.CLOSED_CHANNEL
    assert caveats("QCD-S", 20, 1e3, 0.1) is Caveat.ALPHA_IGNORED and caveats("dQED-S", [], 1).shape == (0,)
    assert heard(fastXS, "QCD-SU", 0.5, 1e3)


def test_stored_tables_of_any_su_n_are_checked_for_unitarity():
    tables = bsffast.load_tables(ROOT / "tests/stored/format1/tables")
    assert tables.caveats("charged-su4", 1e10, 1) & Caveat.UNITARITY_100


def test_a_running_of_another_group_is_refused():
    calls = [
        lambda: Model(colours=3, coupling=DARK),
        lambda: computeXS(Model(colours=4), 100, 1e4, DARK),
        lambda: computeXS(Model(colours=2), 100, 1e4, bsffast.alpha_s),
        lambda: fastXS("dQCD-S", 100, 1e4, DARK),
        lambda: fastXS("dQED-S", [100], 1e4, DARK),
    ]
    for call in calls:
        with pytest.raises(ValueError, match=r"runs as in SU\(\d\), but the model has colours"):
            call()


@ignoring_validity
def test_the_documented_size_of_the_papers_stand_in_for_running():
    def deviation(x, m):
        return fastXS("dQCD-S", x, m, bsffast.alpha_s) / fastXS("QCD-S", x, m) - 1

    m = np.geomspace(1e2, 1e7, 11)[:, None]
    assert -0.53 < deviation(10, m).min() < -0.5
    assert np.abs(deviation(100 * (np.minimum(m, 1e6) / 100) ** np.linspace(0, 1, 30), m)).max() < 0.2


def test_the_authors_settings_are_honoured(monkeypatch):
    plateau, other_alpha = fastXS("QCD-SU", 1e3, 1e3, "plateau"), fastXS("QED-S", 20, 1e3, 1 / 137)
    monkeypatch.setattr(BSFfast, "DEFAULT_SCHEME", "Plateau")
    monkeypatch.setattr(BSFfast, "ALPHA_EM_DEFAULT", 1 / 137)
    for wrap in (float, np.atleast_1d):
        assert_close(BSFfast.fastXS("QCD-SU", wrap(1e3), 1e3), plateau, 1e-12)
        assert_close(BSFfast.fastXS("QED-S", wrap(20), 1e3), other_alpha, 1e-12)
    assert fastXS("dQED-S", 20, 1e3) == fastXS("dQED-S", 20, 1e3, 0.1)
    with pytest.raises(ValueError, match="unknown scheme"):
        BSFfast.DEFAULT_SCHEME = "flat"


@pytest.mark.parametrize(
    "name", ["ALPHA0_DEFAULT", "M_TOP", "M0_DEFAULT", "DATA_DIR", "UNI_FIT_A", "UNI_FIT_B", "UNI_FIT_C"]
)
def test_the_authors_constants_can_be_read_but_not_changed(name):
    setattr(BSFfast, name, getattr(BSFfast, name))
    with pytest.raises(ValueError, match=f"{name} describes the shipped tables"):
        setattr(BSFfast, name, 7)


def test_a_frozen_model_ignores_a_scheme_as_the_authors_does():
    with pytest.warns(bsffast.IgnoredCouplingWarning):
        assert BSFfast.fastXS("dQED-S", 20, 1e3, "plateau") == fastXS("dQED-S", 20, 1e3)
    with pytest.raises(ValueError, match="without quotes"):
        BSFfast.fastXS("dQED-S", 20, 1e3, "0.05")


def test_the_potential_scale_can_be_set_for_one_call():
    for x in (200, [200]):
        assert_close(
            fastXS("dQED-S", x, 1e3, lambda q: 20 / q, c_pot_scale=8), fastXS("dQED-S", 200, 1e3, 0.1), 1e-13
        )
    with pytest.raises(ValueError, match="c_pot_scale"):
        fastXS("dQED-S", 200, 1e3, math.sqrt, c_pot_scale=-1)


def test_a_quark_triplet_is_marked_where_it_passes_the_unitarity_bound():
    """The paper's fit is log α = −0.166 − 0.251 log(1/v) + 0.25 log ρ, here at v² = 6/x."""
    m, x = 1e12, np.geomspace(1e7, 1e12, 30)
    rho = (bsffast.alpha_s(m * np.sqrt(2 / x)) * 10**0.166 * (x / 6) ** 0.1255) ** 4
    assert ((caveats("QCD-S", x, m, n_max=2) & Caveat.UNITARITY_100 > 0) == (rho > 1)).all()
    assert rho[0] < 1 < rho[-1]
