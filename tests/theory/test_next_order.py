"""The next order of emission, annihilation and decay."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_close, ignoring_validity, own_rates

from bsffast import Model, alpha_s, annihilationXS, bound_states, computeXS, dark_running, relic
from bsffast.boltzmann.sector import SIGMA_XX
from bsffast.compute.summation import curve_sum
from bsffast.physics.annihilation import tree_level, weights_at
from bsffast.physics.emission import EmissionGain
from bsffast.physics.spectra import find_spectrum
from bsffast.theory.flavours import Flavours
from bsffast.theory.inclusions import LEADING_ORDER
from bsffast.theory.next_order import hard_factors
from bsffast.theory.request import theory_of

pytestmark = ignoring_validity
NEXT = "next_order"
PARTICLES = [
    Model(colours=3, charge=2 / 3),
    Model(colours=3, spin=0.5),
    Model.named("gluino"),
    Model(colours=4, representation="symmetric", spin=0.5),
]


def running(model, alpha, flavours=4):
    return dark_running(
        colours=model.colours, flavours=flavours, alpha=alpha, scale=1e3, ir_scale=1e-3, loops=1
    )


def gain(force, flavours, energy, drop):
    return EmissionGain(force, Flavours(flavours), np.array([energy]))(np.array([drop]))[0]


def dependence_left(rates, model):
    """How much of the change of each rate with its scale the next order leaves, at α = 0.001."""
    changes = []
    for include in (["triplet_decays", "other_bosons"], ["triplet_decays", "other_bosons", NEXT]):
        theory = theory_of(replace(model, coupling=running(model, 1e-3)), include=include)
        changes.append(np.log(rates(theory, 2.0) / rates(theory, 0.5)))
    assert changes[0].size and (changes[0] < -1e-3).all()
    return np.abs(changes[1] / changes[0])


@pytest.mark.parametrize("model", PARTICLES)
def test_the_hard_scale_cancels_in_annihilation_and_in_each_decay(model):
    def rates(theory, factor):
        force = theory.varied(hard=factor).force
        widths = weights_at(theory.particle, force, 1e3) * force.hard(np.array(1e3)) ** 2
        return np.append(widths[widths > 0], sum(tree_level(theory.varied(hard=factor), 1e3, None).values()))

    # The photon is kept as much weaker than the force as it is under QCD.
    assert dependence_left(rates, replace(model, charge=(model.charge or 0) / 10)).max() < 0.02


@pytest.mark.parametrize("model", PARTICLES)
def test_the_emission_scale_cancels_in_capture_and_in_transitions(model):
    def rates(theory, factor):
        levels = find_spectrum(theory.varied(emission=factor).force, 1e9, 2)
        released = levels.binding_energy - levels.binding_energy[:, None]
        lines = levels.spontaneous_factors(levels, released, 0.0)
        return np.append(levels.capture(np.array([1e5]), 1)[0, 0], lines[(lines > 0) & (released > 1e-8)])

    assert dependence_left(rates, model).max() < 0.03


def test_a_stop_keeps_its_density_to_three_per_cent_under_the_hard_scale():
    stop = {"model": "QCD-SU", "m": 1020, "m_chi": 1000}
    best, leading = (relic.uncertainty(**stop, include=each).iloc[0] for each in ("all", "static_potential"))
    assert_close(best[["hard_half", "hard_double"]], best["central"], 0.03)
    assert leading["hard_double"] > 1.1 * leading["central"]


def test_positronium_has_its_two_known_corrections():
    """Harris and Brown's −(5 − π²/4) α/π, and −10.2866 α/π of Adkins, Fell and Sapirstein."""
    alpha = 1e-5
    widths = [
        bound_states("dQED-F", 100, 1.0, alpha, n_max=1, include=each)["gamma_dec"].to_numpy()
        for each in ("triplet_decays", ["triplet_decays", NEXT])
    ]
    assert_close((widths[1] / widths[0] - 1) * math.pi / alpha, [-2.532599, -10.2866], 1e-4)


@pytest.mark.parametrize(("flavours", "eta", "psi"), [(3, 4.8, -3.7), (4, 4.4, -4.9)])
def test_quarkonium_has_the_corrections_of_kwong_mackenzie_rosenfeld_and_rosner(flavours, eta, psi):
    """Of η → gg and ψ → ggg, in units of α/π at μ = m (Phys. Rev. D 37, 3210)."""
    quark = Model(colours=3, spin=0.5)
    theory = theory_of(quark, running(quark, 1e-4, flavours), include=NEXT)
    deltas = (hard_factors(theory.particle, theory.force, 1e3, 1e3) - 1) * math.pi / 1e-4
    assert [deltas[2, 0, 0], deltas[3, 1, 0]] == pytest.approx([eta, psi], abs=0.06)


def test_emission_has_the_two_signs_of_its_pi_squared():
    """Its terms in π² are −π²/6 ± π²/2 for the two directions between singlet and octet."""
    alpha = 1e-6
    force = theory_of("QCD-S", lambda _: alpha).force
    rational = 3 * (149 / 36 - 11 / 12 * math.log(4))
    for drop, expected in ((1.5, -1 / 6 - 1 / 2), (-1.5, -1 / 6 + 1 / 2)):
        constant = (gain(force, 0, 1.0, drop) - 1) * math.pi / alpha
        assert_close(constant - rational, 3 * expected * math.pi**2, 1e-4)


@given(st.sampled_from(PARTICLES), st.floats(0.02, 0.09), st.floats(1, 4), st.sampled_from(["all", NEXT]))
def test_detailed_balance_holds(model, alpha, decades, include):
    """Each line has one factor both ways, so that rare decays still leave the pairs in equilibrium."""
    theory = theory_of(replace(model, coupling=running(model, alpha / 2)), include=include)
    levels = find_spectrum(theory.force, 1e4, 3)
    released = levels.binding_energy - levels.binding_energy[:, None]
    lines = levels.spontaneous_factors(levels, released, 0.0)
    assert_close(lines, lines.T, 1e-12)

    feeble = replace(theory, conventions=replace(theory.conventions, decay_factor=1e-12))
    feeble = replace(feeble, summation=replace(theory.summation, n_max=3))
    ceiling = replace(feeble, summation=replace(feeble.summation, ceiling=True))
    x = np.array([10**decades * 1e-4 / levels.binding_energy[0]])
    assert_close(*(curve_sum(each, levels, x).value for each in (feeble, ceiling)), 1e-4)


@pytest.mark.parametrize("include", [[], ["static_potential"]])
def test_both_kinds_of_spectrum_capture_with_the_factor_of_their_channels(include):
    """A slow pair emits the binding energy. The lowest octet is reached from three channels."""
    levels = [
        find_spectrum(theory_of("gluino", "plateau", include=include + more).force, 1e5, 1)
        for more in ([], [NEXT])
    ]
    v, channels = np.array([0.02]), levels[0].force.multiplet.channels
    for plain, fuller in zip(*(each.capture_by_wave(v, 1) for each in levels), strict=True):
        for level, before, after in zip(plain.level, plain.sigma_v[:, 0], fuller.sigma_v[:, 0], strict=True):
            omega = 1e5 * (levels[0].binding_energy[level] + v[0] ** 2 / 4)
            alpha, drop = (
                alpha_s(omega),
                channels[levels[0].channel[level]].attraction - channels[plain.channel].attraction,
            )
            b = 3 * (149 / 36 - 2 * math.pi**2 / 3 - 11 / 12 * math.log(4)) - 6 * (5 / 9 - math.log(4) / 6)
            phase = 2 * math.pi * alpha * (1.5 - drop) or 1e-12
            assert_close(after, before * phase / -math.expm1(-phase) / (1 - b * alpha / math.pi), 4e-3)


@pytest.mark.parametrize("model", ["dQCD-F", "QED-S", Model(colours=1, spin=0.5, flavours=1, coupling=0.1)])
def test_a_frozen_coupling_that_could_run_has_no_next_order(model):
    for call, more in ((annihilationXS, {}), (computeXS, {"n_max": 3})):
        assert call(model, 100, 1e3, include=NEXT, **more) == call(model, 100, 1e3, include="none", **more)


def test_a_function_has_the_next_order_of_the_running_that_it_follows():
    model = Model(colours=2, representation=3, spin=0.5, flavours=3)
    known = dark_running(colours=2, flavours=3, alpha=0.03, scale=1e3, ir_scale=1e-3, scheme="plateau")
    for call, more in ((annihilationXS, {}), (computeXS, {"n_max": 3})):
        ready_made = call(model, 3000, 1e4, known, include=NEXT, **more)
        assert_close(call(model, 3000, 1e4, lambda mu: known(mu), include=NEXT, **more), ready_made, 1e-5)
        assert abs(ready_made / call(model, 3000, 1e4, known, include="none", **more) - 1) > 0.01


@pytest.mark.parametrize("name", ["S3M_uR", "F3S_dR"])
def test_a_t_channel_model_has_the_factors_of_its_gauge_force_and_none_on_what_yukawa_adds(name):
    x, leading = np.array([3e4]), ["static_potential", "triplet_decays", "other_bosons"]

    def pair(yukawa, include):
        return own_rates(name, 2e3, 1900, yukawa, include=include, sommerfeld=False)

    gauge = [annihilationXS(name, x, 2e3, include=each, sommerfeld=False) for each in (leading, "all")]
    for yukawa in (1e-6, 1.0):
        before, after = (pair(yukawa, each).total(SIGMA_XX, x) for each in (leading, "all"))
        assert_close(after - before, gauge[1] - gauge[0], 0.01)
    theory = theory_of(name, include="all")
    widths = [each.share * each.annihilation for each in pair(1e-6, "all").bound_decays]
    singlet = theory.particle.multiplet.channels[0].to_bosons
    assert_close(widths, weights_at(theory.particle, theory.force, 2e3)[:, 0] / singlet, 0.04)


@pytest.mark.parametrize(
    "point",
    [
        {"model": "QCD-SU", "m": 5e6, "m_chi": 4, "width": 1e-16},
        {"model": "QCD-FD", "m": 1500, "splitting": 30},
        {"model": "scalar-sextet", "m": 3e3, "splitting": 60, "n_max": 6},
        {"model": "dQED-S", "m": 3e3, "alpha": 0.08, "n_max": 6},
    ],
)
def test_its_doubt_is_near_the_real_change(point):
    without = relic.summary(**point, include=LEADING_ORDER).iloc[0]
    assert_close(without[NEXT], relic.density(**point) / without["omega_h2"] - 1, 0.25)
