"""The states of a Yukawa potential, against published values, the Coulomb limit and the sum rule."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import oscillator_strengths
from papers_physics import annihilationXS
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq
from support import assert_close, ignoring_validity

from bsffast import Model, bound_states, computeXS
from bsffast.compute.summation import sums_by_cutoff
from bsffast.physics import resonances, spectra
from bsffast.physics.numerical_sommerfeld import _hulthen, sommerfeld_factors_at
from bsffast.theory.request import theory_of

pytestmark = ignoring_validity
CHARGE = 0.05  # μα, for α = 0.1 and m = 1


def yukawa_spectrum(charge, screening, n_max):
    return spectra.find_spectrum(theory_of("dQED-S", 2 * charge, boson_mass=screening).force, 1.0, n_max)


def binding_energies(n, charge, screening):
    """Of the states of level n, by ℓ."""
    spectrum = yukawa_spectrum(charge, screening, n)
    if spectrum.highest_n < n:
        return np.empty(0)
    return spectrum.binding_of(np.full(spectrum.ell_counts[-1], n - 1), np.arange(spectrum.ell_counts[-1]))


@pytest.mark.parametrize(
    ("n", "ell", "critical"),
    [
        (1, 0, 1.1906124),
        (2, 0, 0.3102093),
        (2, 1, 0.220217),
        (3, 0, 0.139450),
        (3, 1, 0.112710),
        (3, 2, 0.091345),
    ],
)
def test_where_the_levels_unbind(n, ell, critical):
    """M/μα, from Rogers, Graboske and Harwood, Phys. Rev. A 1 (1970) 1577. An s state leaves our grid just
    before.
    """
    margin = 1e-5 if ell else 4e-3
    below, above = (binding_energies(n, CHARGE, CHARGE * critical * f).size for f in (1 - margin, 1 + 1e-5))
    assert below > ell >= above


def test_the_binding_energies():
    """|E|/μα² at M = 0.1 μα, from a separate prototype."""
    energies = np.concatenate([binding_energies(n, CHARGE, 0.1 * CHARGE) for n in (1, 2)]) / 0.005
    assert_close(energies, [0.407058, 0.049928, 0.046534], 1e-5)


@pytest.mark.parametrize(("n", "ell", "xi"), [(1, 0, 1.5), (2, 1, 7.0), (3, 0, 30.0), (4, 2, 100.0)])
def test_the_sum_rule_of_thomas_reiche_and_kuhn(n, ell, xi):
    spectrum = yukawa_spectrum(CHARGE, CHARGE / xi, 12)
    assert_close(oscillator_strengths(spectrum, n, ell, CHARGE / xi / 300), 1, 1e-3)


@pytest.mark.parametrize("attraction", [1, -0.02])
def test_hulthens_form_takes_over_smoothly(attraction):
    force, v = theory_of(Model(colours=1, boson_mass=2e-3), 0.1).force, np.geomspace(4e-3, 1, 9)
    assert_close(
        sommerfeld_factors_at(force, 1e3, attraction, v),
        _hulthen(v / 2, np.full(9, attraction * CHARGE), 2e-6),
        1e-3,
    )


@pytest.mark.parametrize(
    ("model", "alpha"), [("dQED-S", 0.1), ("dQCD-F", 0.05), ("QCD-SU", "plateau"), ("gluino", "plateau")]
)
def test_a_light_boson_gives_the_coulomb_results(model, alpha):
    x = np.array([10, 300, 3e3])
    for call, options in ((computeXS, {"n_max": 6}), (annihilationXS, {})):
        massless, light, lighter = call(model, x, 1e5, alpha, boson_mass=[[0], [4], [1e-9]], **options)
        assert (massless == call(model, x, 1e5, alpha, **options)).all()
        assert_close(lighter, massless, 2e-4)
        assert_close(light, massless, 0.05)


@pytest.mark.parametrize(
    ("model", "alpha"),
    [(Model(colours=1), 0.1), (Model(colours=3), 0.08), (Model(colours=2, representation=3), 0.04)],
)
def test_coulomb_states_stand_in_where_they_are_good_to_a_per_cent(model, alpha):
    theory = theory_of(model, alpha, boson_mass=model.binding_factor * alpha * 500 / 1490)
    x, ((_, exact), (weight, stand_in)) = (
        np.geomspace(10, 5e5, 8),
        spectra.with_coulomb_limit(spectra.find_spectrum(theory.force, 1e3, 30)),
    )
    assert weight > 0.99
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spectra, "EXACT_UP_TO", 2e3)
        assert_close(sums_by_cutoff(theory, stand_in, x), sums_by_cutoff(theory, exact, x), 0.01)


def test_the_result_has_no_step_where_the_spectra_change(monkeypatch):
    point = {"x": 3e3, "m": 1e3, "alpha": 0.1, "boson_mass": 50 / np.geomspace(950, 1550, 13), "n_max": 12}
    mixed = computeXS("dQED-S", **point)
    monkeypatch.setattr(spectra, "EXACT_UP_TO", 2e3)
    monkeypatch.setattr(spectra, "COULOMB_FROM", 3e3)
    spectra._massive_spectrum.cache_clear()
    excess = mixed / computeXS("dQED-S", **point) - 1
    spectra._massive_spectrum.cache_clear()
    assert excess[0] == 0 and abs(excess[-1]) < 0.01 and np.abs(np.diff(excess)).max() < abs(excess[-1]) / 2


def just_before_2p_binds(beyond):
    """M, x, its energy as a resonance, its width Γ(2p → 1s) once bound, and the capture into 1s."""
    critical = brentq(lambda mass: binding_energies(2, 0.4, mass).size - 1.5, 0.08, 0.1, xtol=1e-13)
    bound = bound_states("dQED-S", 1e9, 1.0, 0.8, boson_mass=critical * (1 - beyond))
    energy, width = bound.query("n == 2 and l == 1")[["binding_energy", "gamma_trans"]].to_numpy()[0]
    x, resonance = 1.5 / energy, energy - 2 * (2.5e-3 * critical) ** 2  # our grid loses a state at that κ
    spectra._massive_spectrum.cache_clear()
    captured = bound_states("dQED-S", x, 1.0, 0.8, boson_mass=critical * (1 + beyond), include="none")[
        "capture"
    ][0]
    spectra._massive_spectrum.cache_clear()
    return critical, x, resonance, width, captured


@pytest.mark.parametrize("beyond", [1e-2, 1e-3, 1e-4])
def test_a_narrow_resonance_is_resolved(beyond, monkeypatch):
    """At first order it captures like a state in equilibrium: ⟨σv⟩ = 3 (4π/mT)^{3/2} e^{−E/T} Γ(2p → 1s)."""
    monkeypatch.setattr(resonances.Resonance, "damping", lambda *_: 1.0)
    _, x, resonance, width, captured = just_before_2p_binds(beyond)
    expected = 3 * (4 * math.pi * x) ** 1.5 * math.exp(-x * resonance) * width
    assert_close(captured, expected, 3 * math.sqrt(beyond) + 0.03)


@pytest.mark.parametrize("beyond", [1e-3, 1e-4])
def test_a_resonance_captures_no_faster_than_it_is_filled(beyond):
    """Breit and Wigner's line, with Γ_el = 2k³/∫u² dr for the state at zero energy whose u tends to 1/r."""
    mass, x, resonance, width, captured = just_before_2p_binds(beyond)

    def inwards(r, state):
        u, slope, _ = state
        return slope, (2 / r**2 - 0.8 * math.exp(-mass * r) / r) * u, -u * u

    far = 30 / mass
    norm = solve_ivp(inwards, (far, 0.5), (1 / far, -1 / far**2, 1 / far), rtol=1e-10, atol=0).y[2, -1]

    def line(energy):
        elastic = 2 * energy**1.5 / norm
        shape = elastic * width / (2 * math.pi) / ((energy - resonance) ** 2 + (elastic + width) ** 2 / 4)
        return shape * math.exp(-x * energy)

    assert_close(captured, 3 * (4 * math.pi * x) ** 1.5 * quad(line, 0, 40 / x, epsabs=0)[0], 0.2)


@settings(max_examples=25)
@given(
    model=st.sampled_from(["dQED-F", "dQCD-S", "QCD-FU", "gluino", "scalar-sextet"]),
    log_xi=st.floats(-1, 2),
    log_x=st.floats(0, 6),
)
def test_any_mass_gives_a_result_below_the_ceiling(model, log_xi, log_x):
    point = {"x": 10**log_x, "m": 1e4, "boson_mass": 500 / 10**log_xi}
    assert (
        0
        <= computeXS(model, **point)
        <= computeXS(model, **point, limit="ionisation-equilibrium") * (1 + 1e-9)
    )


@pytest.mark.parametrize(("xi", "weight"), [(1001, 0), (math.sqrt(1000 * 1500), 0.5), (1499, 1)])
def test_the_stand_in_takes_over_from_nothing_to_everything(xi, weight):
    exact = spectra.find_spectrum(theory_of("dQED-S", 0.1, boson_mass=CHARGE / xi).force, 1.0, 2)
    assert [share for share, _ in spectra.with_coulomb_limit(exact)] == pytest.approx(
        [1 - weight, weight], abs=1e-4
    )


def test_the_shallowest_levels_of_a_wide_well_are_found():
    """Coulomb's law guesses them thousands of times too deep."""
    nonuplet = Model(colours=2, representation=9, spin=0.5, self_conjugate=True, coupling="weak")
    for m in np.geomspace(1e5, 3e5, 8):
        levels = spectra.find_spectrum(theory_of(nonuplet).force, m, 100)
        singlets = levels.binding_energy[levels.channel == 0]
        assert (np.diff(singlets) < 0).all() and abs(singlets.size**2 / levels.xi[0] - 1.2) < 0.3
