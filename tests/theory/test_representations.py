import math
import pickle

import numpy as np
import pytest
from colour_oracle import colour_factors, dense_cross_section
from hypothesis import given
from hypothesis import strategies as st
from papers_physics import annihilationXS
from scipy.integrate import quad
from scipy.special import exprel
from support import (
    ROOT,
    assert_close,
    capture_into,
    frozen_levels,
    ignoring_validity,
)

import bsffast
from bsffast import Model, alpha_s, bound_states, computeXS
from bsffast.physics.annihilation import annihilation_weights
from bsffast.physics.unitarity import partial_wave_ratios
from bsffast.theory.representations import NAMED
from bsffast.theory.unitarity import slow_capture_coefficient

pytestmark = ignoring_validity
GLUINO = Model(colours=3, representation="adjoint", spin=0.5, self_conjugate=True, flavours=6)
GROUPS = [(2, d) for d in range(2, 14)] + [(n, name) for n in range(3, 13) for name in NAMED]


def electroweak(dimension):
    return Model(colours=2, representation=dimension, spin=0.5, self_conjugate=True, flavours=6.25)


@st.composite
def models(draw, charges=(0, 1)):
    colours, representation = draw(st.sampled_from(GROUPS))
    fields = {"colours": colours, "representation": representation, "charge": draw(st.sampled_from(charges))}
    real = Model(**fields).multiplet.is_real and not fields["charge"]
    more = {
        "spin": st.sampled_from([0, 0.5]),
        "flavours": st.sampled_from([0, 2.5]),
        "self_conjugate": st.booleans() if real else st.just(False),
    }
    return Model(**fields, **{name: draw(strategy) for name, strategy in more.items()})


@pytest.mark.parametrize(
    "group",
    [(2, 2), (2, 3), (2, 6), (2, 13), *((n, name) for n in (3, 4) for name in NAMED), (5, "antisymmetric")],
    ids=str,
)
def test_colour_factors_match_explicit_generators(group):
    multiplet = Model(colours=group[0], representation=group[1]).multiplet
    ours = np.array([(c.attraction, c.dimension, c.to_bosons, c.to_fermions) for c in multiplet.channels])
    theirs, dipole = colour_factors(*group)
    order, their_order = (np.lexsort(table.round(8).T[::-1]) for table in (ours, theirs))
    np.testing.assert_allclose(ours[order], theirs[their_order], atol=1e-9)
    np.testing.assert_allclose(
        np.array(multiplet.dipole)[np.ix_(order, order)], dipole[np.ix_(their_order, their_order)], atol=1e-8
    )


@pytest.mark.parametrize("group", [*GROUPS, (1000, "fundamental")], ids=str)
def test_the_sum_rules_of_every_representation(group):
    model = Model(colours=group[0], representation=group[1])
    channels, dipole = model.multiplet.channels, np.array(model.multiplet.dipole)
    assert sum(c.dimension for c in channels) == model.multiplet.dimension**2
    assert_close(
        dipole.sum(axis=1), [c.dimension * (model.binding_factor + c.attraction) / 2 for c in channels], 1e-12
    )
    assert (dipole == dipole.T).all() and (dipole >= 0).all()
    assert abs(sum(c.dimension * c.attraction for c in channels)) < 1e-8  # generators have no trace
    assert len({c.name for c in channels}) == len(channels)


@pytest.mark.parametrize(
    ("dimension", "total", "weights"),
    [
        (3, 14 / 27, [2 / 7, 5 / 7]),
        (6, 155 / 54, [5 / 31, 49 / 155, 81 / 155]),
        (8, 27 / 16, [1 / 6, 1 / 3, 1 / 2]),
    ],
)
def test_scalars_annihilate_into_gluons(dimension, total, weights):
    """El Hedri, Kaminska and de Vries, arXiv:1612.02825."""
    model = Model(colours=3, representation=dimension)
    assert_close(annihilationXS(model, 20, 10, 0.1, sommerfeld=False), total * math.pi * 1e-4, 1e-13)
    (ours,) = annihilation_weights(model, 0)
    assert_close(ours[ours > 0] / total, weights, 1e-13)


def test_widths_and_cross_sections_of_majorana_multiplets():
    """The gluino from M. de Vries's code Sommerfeld; SU(2) from Mitridate et al., arXiv:1702.01141."""

    def widths(model):
        states = bound_states(model, 100, 1, 0.01, n_max=1)
        return dict(zip(states["channel"], states["gamma_dec"] / 0.01**5, strict=True))

    assert_close(widths(GLUINO)["1"], 243 / 4, 1e-13)
    assert_close([widths(electroweak(5))[name] for name in "135"], [3240, 15625 / 48, 567 / 4], 1e-13)
    for dimension, expected in ((5, 207 / 20), (3, 37 / 12)):
        assert_close(
            annihilationXS(electroweak(dimension), 20, 1, 0.01, sommerfeld=False),
            expected * math.pi * 1e-4,
            1e-13,
        )


@pytest.mark.parametrize("group", [(3, 6), (3, 8), (2, 5)], ids=str)
def test_ground_state_capture_has_the_closed_form_in_every_channel(group):
    """Harz and Petraki, arXiv:1805.01200, and Mitridate et al., arXiv:1702.01141."""
    model, alpha, v = Model(colours=group[0], representation=group[1]), 0.02, np.geomspace(0.004, 1, 7)
    multiplet, levels = model.multiplet, frozen_levels(model, alpha, 1)
    for index, bound in enumerate(multiplet.bound):
        alpha_b, expected = multiplet.channels[bound].attraction * alpha, 0
        for channel, dipole in zip(multiplet.channels, multiplet.dipole[bound], strict=True):
            zs, zb = (channel.attraction * alpha + 1e-300) / v, alpha_b / v
            shape = 2 * math.pi * zs / -np.expm1(-2 * math.pi * zs) * (1 + zs**2) * zb**4 / (1 + zb**2) ** 3
            strength = alpha * dipole / multiplet.dimension**2 * alpha_b * (2 - zs / zb) ** 2
            expected += 2**9 * math.pi / 3 * strength * shape * np.exp(-4 * zs * np.arctan(1 / zb))
        assert_close(capture_into(levels.select([index]), 1, v)[0], expected, 1e-11)


@pytest.mark.parametrize(
    ("m", "x", "scheme"), [(1e5, 300, "cutoff"), (100, 3e3, "cutoff"), (1e3, 2, "plateau")]
)
def test_the_sommerfeld_average_matches_quadrature(m, x, scheme):
    def integrand(v):
        zeta = (alpha_s(m * v / 2, scheme) + 1e-30) / v
        singlet, octet = (1 / exprel(-2 * math.pi * z) for z in (4 / 3 * zeta, -zeta / 6))
        return (
            x**1.5
            / (2 * math.sqrt(math.pi))
            * v
            * v
            * math.exp(-x * v * v / 4)
            * (2 * singlet + 5 * octet)
            / 7
        )

    top = 14 / math.sqrt(x)
    steps = [2 * scale / m for scale in (1, 1.27, 4.18, 160) if 2 * scale / m < top]
    average = quad(integrand, 2e-4 * top, top, points=[s for s in steps if s > 2e-4 * top], epsrel=1e-7)[0]
    assert_close(
        annihilationXS("QCD-S", x, m, scheme), 14 / 27 * math.pi * alpha_s(2 * m) ** 2 / m**2 * average, 1e-5
    )


@pytest.mark.skipif(np.finfo(np.longdouble).maxexp < 16000, reason="this platform has no long double")
@pytest.mark.parametrize(
    ("model", "alpha", "x", "n_max"),
    [
        (GLUINO, 0.1, 1e5, 20),
        (GLUINO, 0.1, 3e5, 12),
        (Model(colours=3, representation=6, spin=0.5, charge=4 / 3, flavours=3), 0.08, 3e3, 12),
        (Model(colours=5, representation="adjoint"), 0.02, 1e4, 9),
        (electroweak(7), 0.02, 5e4, 8),
    ],
)
def test_the_network_matches_a_dense_one_with_no_cap_on_the_boltzmann_factors(model, alpha, x, n_max):
    """The gluino's singlet 2p with spin 1 cannot radiate. It absorbs at ω/T = 422, and then decays."""
    expected = dense_cross_section(model, frozen_levels(model, alpha, n_max), x)
    assert_close(computeXS(model, x, 1, alpha, n_max=n_max), expected, 1e-8)


@given(model=models(), log_scaled_x=st.floats(-2, 5), n_max=st.integers(1, 10))
def test_efficiencies_are_probabilities_and_add_up_however_cold(model, log_scaled_x, n_max):
    alpha, x = 0.2 / model.binding_factor, 10**log_scaled_x / 0.04
    states = bound_states(model, x, 10, alpha, n_max=n_max)
    assert states["R"].between(0, 1).all() and np.isfinite(states.drop(columns="channel")).all(axis=None)
    assert_close(states["contribution"].sum(), computeXS(model, x, 10, alpha, n_max=n_max), 1e-9)


@given(model=models(), log_scaled_x=st.floats(-2, 3), n_max=st.integers(1, 12))
def test_the_result_lies_between_its_two_limits(model, log_scaled_x, n_max):
    floor, full, ceiling = (
        computeXS(model, 10**log_scaled_x / 0.04, 10, 0.2 / model.binding_factor, n_max=n_max, limit=limit)
        for limit in ("no-transitions", None, "ionisation-equilibrium")
    )
    assert 0 < floor * (1 - 1e-10) <= full <= ceiling * (1 + 1e-10)


@given(model=models(charges=[0]), log_x=st.floats(0, 5), log_m=st.floats(-2, 8), ratio=st.floats(0.05, 2))
def test_the_rescaling_law(model, log_x, log_m, ratio):
    x, m, alpha = 10**log_x, 10**log_m, 0.2 / model.binding_factor
    rescaled = (ratio / m) ** 2 * computeXS(model, x * ratio**2, 1, alpha, n_max=8)
    assert_close(computeXS(model, x, m, alpha * ratio, n_max=8), rescaled, 1e-9)


@pytest.mark.parametrize("scheme", ["cutoff", "plateau"])
@pytest.mark.parametrize("name", ["gluino", "scalar-octet", "scalar-sextet", "fermion-sextet"])
def test_named_models_stay_finite_when_light_and_cold(name, scheme):
    values = computeXS(name, np.geomspace(10, 1e6, 6), [[30], [1e3], [1e6]], scheme, n_max=25)
    assert np.isfinite(values).all() and (values[:, :2] > 0).all()


def test_flavours_follow_the_coupling_in_use():
    def with_flavours(flavours, m, alpha):
        return computeXS(
            Model(colours=3, representation=8, spin=0.5, flavours=flavours), 30, m, alpha, n_max=3
        )

    dark = bsffast.dark_running(colours=3, flavours=2, alpha=0.05, scale=1e3, ir_scale=1)
    for expected, m, alpha in (
        (5, 150, None),
        (6, 1e5, "plateau"),
        (6, 1e5, alpha_s),
        (2, 1e4, dark),
        (0, 1e3, 0.1),
    ):
        assert_close(with_flavours(None, m, alpha), with_flavours(expected, m, alpha), 1e-7)
        assert with_flavours(expected + 1, m, alpha) > 1.001 * with_flavours(expected, m, alpha)


def test_spellings_of_one_representation_agree():
    same = [
        (3, "antisymmetric", "fundamental"),
        (3, "8", "Adjoint"),
        (2, "symmetric", 3),
        (2, 2, "fundamental"),
    ]
    for colours, *names in same:
        assert_close(
            *(computeXS(Model(colours=colours, representation=r), 300, 1, 0.05, n_max=5) for r in names),
            1e-13,
        )


def test_a_self_conjugate_particle_has_only_the_states_of_its_statistics(tmp_path):
    states = bound_states("gluino", 1e3, 1e4, "plateau", n_max=6)
    assert ((states["l"] + states["S"] + (states["channel"] == "8A")) % 2 == 0).all()
    assert set(states["channel"]) == {"1", "8S", "8A"} and (states["R"] > 0).all()
    figure = bsffast.plot_bound_states(states)
    assert_close(sum(axes.collections[0].get_array().sum() for axes in figure.axes[:3]), 1, 1e-4)


@pytest.mark.parametrize("group", [(2, 2), (3, 3), (6, "fundamental"), (3, 6), (2, 3)], ids=str)
def test_the_unitarity_estimate_matches_the_sum_over_levels(group):
    model = Model(colours=group[0], representation=group[1])
    alpha, v = 0.1 / model.binding_factor, 0.1 / 60
    summed = partial_wave_ratios(frozen_levels(model, alpha, 1500), np.array([v]), 1)[0, -1, 0]
    estimate = slow_capture_coefficient(model.multiplet) * alpha**4 / v
    # The estimate is for the worst channel, and the sum for the average over colours.
    assert 0.95 < estimate / summed < (1.4 if len(model.multiplet.channels) == 2 else 3.5)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"colours": 3, "self_conjugate": True}, "real representation"),
        ({"colours": 3, "representation": 6, "self_conjugate": True}, "real representation"),
        ({"colours": 2, "representation": 4, "self_conjugate": True}, "pseudo-real"),
        ({"colours": 3, "representation": 8, "charge": 1, "self_conjugate": True}, "neutral"),
        ({"colours": 1, "self_conjugate": True}, "neutral"),
        ({"colours": 3, "representation": "adjiont"}, "nearest match is 'adjoint'"),
        ({"colours": 3, "representation": 10}, "unknown representation"),
        ({"colours": 4, "representation": 15}, "unknown representation"),
        ({"colours": 2, "representation": 14}, "up to 13"),
        ({"colours": 13, "representation": "adjoint"}, r"up to SU\(12\)"),
        ({"colours": 2, "representation": "antisymmetric"}, "singlet"),
        ({"colours": 2, "representation": 2.5}, "whole number"),
        ({"colours": 1, "representation": "adjoint"}, "needs SU"),
        ({"colours": 3, "flavours": -1}, "flavours"),
    ],
)
def test_impossible_models_are_refused(fields, message):
    with pytest.raises(ValueError, match=message):
        Model(**fields)


def test_the_released_conventions_are_for_one_channel():
    with pytest.raises(ValueError, match="only for U"):
        computeXS("gluino", 100, 1e3, conventions="released")


def test_models_pickled_by_the_first_release_still_work():
    """Each was stored by commit 41c82cc beside its own result."""
    for model, expected in pickle.loads((ROOT / "tests/stored/format1/models.pickle").read_bytes()):
        assert model.representation == "fundamental" and hash(model) and repr(model)
        assert_close(computeXS(pickle.loads(pickle.dumps(model)), 100, 1e4, n_max=10), expected, 1e-9)
