"""An asymmetry, a hidden sector, reheating, kinetic decoupling, and the Lyman-α bound."""

import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from papers_physics import relic, superwimp
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline
from support import assert_close, doubts_of, heard, ignoring_inclusions, ignoring_validity, point_of
from workflow_support import plan

from bsffast import Model
from bsffast.boltzmann.massive import _one_state
from bsffast.cli import main
from bsffast.relic import HiddenSector, Reheating, Species
from bsffast.sectors.levels import solved

DARK = {"model": "dQED-F", "m": 2000, "alpha": 0.05}
RESONANT = {"model": "dQED-F", "m": 200, "alpha": 0.01, "boson_mass": 1.18, "bound_states": False}
STOP = {"model": "QCD-SU", "m": 1020, "m_chi": 1000, "alpha": "plateau"}
# Mediators that annihilate so fast leave nothing to decay late.
DILUTED = {"model": "QCD-S", "m": 1e6, "m_chi": 1, "width": 1e-6, "annihilation": 1e-3, "bound_states": False}
FREEZE_IN = {"model": "S3M_uR", "m": 1000, "m_chi": 1e-3, "yukawa": 1e-9}


@ignoring_validity
@pytest.mark.parametrize(
    ("point", "omega"),
    [
        (DARK | {"asymmetry": 2e-13}, 0.12605),
        (DARK | {"cosmology": HiddenSector(1, 2)}, 0.11256),
        (DARK | {"cosmology": HiddenSector(0.1)}, 0.009411),
        ({"model": "dQED-S", "m": 300, "alpha": 0.02, "asymmetry": 1.4e-12}, 0.11525),
        ({"model": "dQED-F", "m": 1e4, "alpha": 0.1, "cosmology": Reheating(100)}, 0.003017),
        ({"model": "dQED-F", "m": 1e4, "alpha": 0.1, "cosmology": Reheating(400)}, 0.1366),
        (STOP | {"cosmology": Reheating(10), "final_temperature": 0.1}, 3.290e-4),
        (RESONANT | {"final_temperature": 1e-5}, 0.05037),
        (RESONANT | {"final_temperature": 1e-5, "kinetic_decoupling": 0.1}, 0.02952),
    ],
)
def test_the_values_of_a_separate_solver(point, omega):
    assert_close(relic.density(**{"final_temperature": 0.01} | point), omega, 3e-3)


@ignoring_validity
def test_the_antiparticles_of_a_separate_solver():
    assert_close(
        relic.evolve(**DARK, asymmetry=2e-13, final_temperature=0.01).antiparticle_ratio, 0.0691, 3e-3
    )
    rare = relic.evolve("dQED-S", 300, 0.02, asymmetry=1.4e-12, final_temperature=0.01)
    assert_close(rare.antiparticle_ratio, 3.8e-9, 0.05)


@ignoring_validity
@pytest.mark.parametrize("asymmetry", [1e-14, 6e-13, 2e-12])
def test_the_asymmetry_is_conserved_as_particles_and_antiparticles_evolve_apart(asymmetry):
    point = {"model": "dQED-S", "m": 300, "alpha": 0.02, "asymmetry": asymmetry, "final_temperature": 0.01}
    nodes, history = solved(point_of(**point)).nodes, relic.evolve(**point)
    log_x, first = np.log(nodes.x), int(np.searchsorted(nodes.x, 14))
    rates = CubicSpline(
        log_x, np.array([np.log(2 * nodes.coefficients.pair), nodes.log_equilibrium + nodes.x]).T
    )

    def slopes(at, logarithms):
        log_rate, scaled = rates(at)
        return -math.exp(log_rate) * (
            np.exp(logarithms[::-1]) - np.exp(2 * (scaled - math.exp(at)) - logarithms) / 4
        )

    start = np.log((nodes.coefficients.equilibrium[first] + np.array([asymmetry, -asymmetry])) / 2)
    found = solve_ivp(slopes, log_x[[first, -1]], start, "Radau", rtol=1e-12, atol=1e-12)
    particles, antiparticles = np.exp(found.y[:, -1])
    assert_close(particles - antiparticles, asymmetry, 1e-3)
    assert_close(history.mediator_yield[-1], particles + antiparticles, 1e-3)
    assert_close(history.antiparticle_ratio, antiparticles / particles, 0.01)
    assert history.mediator_yield.min() > asymmetry * (1 - 1e-6)
    assert asymmetry < 2e-12 or history.antiparticle_ratio < 1e-12


@ignoring_validity
def test_a_computed_model_keeps_the_levels_that_only_its_antiparticles_feel():
    point = {
        "model": Model(colours=1, spin=0.5, triplet_decays=True),
        "m": 2000,
        "alpha": 0.07,
        "asymmetry": 2e-12,
    }
    assert_close(*(relic.evolve(**point, n_max=n).antiparticle_ratio for n in (None, 100)), 0.05)


@ignoring_validity
@settings(max_examples=10)
@given(st.floats(1.5, 4.5), st.floats(-2, -1))
def test_each_limit_is_the_standard_history(log_m, log_alpha):
    point = {"model": "dQED-S", "m": 10**log_m, "alpha": 10**log_alpha}
    standard = relic.density(**point)
    assert relic.density(**point, asymmetry=0) == standard
    assert_close(relic.density(**point, asymmetry=1e-25), standard, 1e-9)
    assert_close(relic.density(**point, cosmology=Reheating(1e3 * 10**log_m)), standard, 1e-6)
    assert_close(relic.density(**point, kinetic_decoupling=1e-6), standard, 1e-9)


@ignoring_validity
@pytest.mark.parametrize(
    "options",
    [
        {"cosmology": Reheating(0.05)},
        {"cosmology": Reheating(300), "extra_dof": 16},
        {"cosmology": HiddenSector(0.3)},
        {"cosmology": HiddenSector(5, 20), "kinetic_decoupling": 1},
        {"kinetic_decoupling": 0.5},
    ],
)
def test_the_entropy_that_counts_the_yields_falls_as_the_volume_grows(options):
    """d ln s = −3H dt. The step in dt at kinetic decoupling is smoothed, which leaves its integral."""
    log_t = np.linspace(8, -8, 6400)
    plasma = point_of(**DARK, **options).cosmology.at(np.exp(log_t))
    efolds = np.trapezoid(3 * plasma.hubble_rate * plasma.cooling_time, -log_t)
    assert_close(math.log(plasma.entropy_density[0] / plasma.entropy_density[-1]), efolds, 3e-5)


def test_a_dominating_field_has_its_textbook_laws():
    """T ∝ a^{−3/8}, and H = (5/2) H_rad²/Γ (recalled from Giudice, Kolb and Riotto)."""
    hot = np.array([1e9])
    own, standard = (point_of(**DARK, cosmology=each).cosmology for each in (Reheating(1e6), None))
    assert_close(own.at(hot).cooling, 8 / 3, 3e-3)
    assert_close(
        own.at(hot).hubble_rate, 2.5 * standard.at(hot).hubble_rate ** 2 / standard.at(1e6).hubble_rate, 3e-3
    )


def test_a_light_particle_counts_by_its_statistics():
    assert_close(
        [_one_state(is_fermion)[:2, 0] for is_fermion in (False, True)], [[1, 1], [7 / 8, 7 / 8]], 1e-5
    )


@ignoring_validity
def test_freeze_in_is_diluted_by_the_seventh_power_of_the_reheating_temperature():
    """Far below the mass, the decays last for 1/H ∝ T_RH², and the entropy then grows as T_RH⁻⁵."""
    colder, hotter = relic.density(**DILUTED, cosmology=Reheating([1e4, 2e4]))
    assert_close(hotter / colder, 2**7, 0.02)


@ignoring_validity
@pytest.mark.parametrize(
    ("parameter", "options"),
    [
        ("asymmetry", {}),
        ("reheating_temperature", {"m": 1e4, "cosmology": Reheating()}),
        ("dark_temperature_ratio", {"cosmology": HiddenSector(dof=5)}),
        ("extra_dof", {"cosmology": HiddenSector(1)}),
    ],
)
def test_each_number_can_be_solved_for(parameter, options):
    found = relic.solve(parameter, **DARK | options)
    assert_close(relic.density(**DARK | options | {parameter: found}), 0.12, 1e-4)


@ignoring_validity
def test_the_coupling_is_found_beside_an_asymmetry():
    row = relic.summary("alpha", "dQED-F", m=2000, asymmetry=2e-13).iloc[0]
    ratio = row["antiparticle_ratio"]
    assert_close(2.744e8 * 2000 * 2e-13 * (1 + ratio) / (1 - ratio), 0.12, 1e-3)


@ignoring_validity
def test_they_work_with_include_the_band_the_shell_and_the_workflow(capsys):
    band = relic.uncertainty(**STOP, cosmology=Reheating([10, 30]), include="all", n_max=5)
    assert list(band["reheating_temperature"]) == [10, 30] and (band["low"] < band["central"]).all()
    expected = relic.density(**DARK, cosmology=HiddenSector([[0.5], [1]], [2, 4])).ravel()

    flags = "--dark-temperature-ratio 0.5,1 --extra-dof 2,4 --include none --format json"
    assert main(f"relic dQED-F --m 2000 --alpha 0.05 {flags}".split()) == 0
    assert_close([row["omega_h2"] for row in json.loads(capsys.readouterr().out)], expected, 1e-6)

    grid = {"m": 2000, "alpha": 0.05, "dark_temperature_ratio": [0.5, 1], "extra_dof": [2, 4]}
    entry = {"model": "dQED-F", "grid": grid, "options": {"include": "none"}}
    scan = plan(json.dumps({"scans": {"hidden": entry}})).scans["hidden"]
    assert_close(scan.run(scan.points(0))["omega_h2"], expected, 1e-9)


@ignoring_validity
def test_a_partner_in_equilibrium_and_every_species_heat_a_hidden_sector():
    species = [Species("dQED-S", 1010), Species("dQED-F", 1020)]
    cosmology = point_of(species, None, m_chi=1000, cosmology=HiddenSector(0.5)).cosmology
    assert_close(cosmology.entropy_ratio, (2 + 2 + 7 / 8 * 6) / 8 / 106.75, 1e-12)


@ignoring_validity
def test_a_decoupled_pair_meets_at_its_own_temperature():
    """σv grows as 1/v there, and v falls as 1/a. Between these temperatures g_s hardly changes."""
    point = DARK | {"bound_states": False}
    cooled, kept = (relic.rates(**point, x=[2e3, 2e6], kinetic_decoupling=at)["rate"] for at in (0.01, 1e-9))
    assert_close(cooled / kept, [1, math.sqrt(10)], 0.02)
    assert_close(relic.evolve(**point, kinetic_decoupling=0.01).temperature[-1], 1e-3, 1e-6)


@ignoring_validity
@pytest.mark.parametrize(
    "point",
    [
        RESONANT,
        RESONANT | {"m": 2000, "alpha": 0.05, "bound_states": True},
        DARK | {"cosmology": HiddenSector(0.1)},
    ],
)
def test_the_doubt_of_decoupling_is_what_its_advice_does(point):
    (doubt,) = (each for each in relic.evolve(**point).doubts if each.kind == "kinetic_decoupling")
    temperature = float(doubt.reason.partition("kinetic_decoupling=")[2].split()[0])
    history = relic.evolve(**point, kinetic_decoupling=temperature, final_temperature=1e-7)
    assert 0.8 < doubt.effect / (history.omega_h2 / relic.density(**point) - 1) < 3
    assert "kinetic_decoupling" not in [each.kind for each in history.doubts]


def test_decoupling_is_no_doubt_where_something_holds_the_temperature_or_nothing_follows():
    assert "kinetic_decoupling" not in doubts_of(
        Model(colours=1, spin=0.5, flavours=1), 200, 0.01, boson_mass=1.18
    )
    assert "kinetic_decoupling" not in doubts_of("dQED-F", 200, 0.01, boson_mass=50)


def test_a_hidden_massive_boson_is_a_doubt():
    assert doubts_of(**RESONANT, cosmology=HiddenSector(1))["boson_abundance"] < -0.5
    assert "boson_abundance" not in doubts_of(**RESONANT, cosmology=HiddenSector(0.01))


def test_an_asymmetry_under_an_unbroken_force_is_told_of_atoms():
    point = {"model": "dQED-S", "m": 300, "alpha": 0.02, "asymmetry": 1.4e-12}
    assert "atoms" in str(heard(relic.density, **point)[0].message)
    assert not heard(relic.density, **point, boson_mass=30)


@ignoring_inclusions
def test_any_model_has_the_lyman_alpha_bound_of_the_superwimp():
    for width in (1e-16, 1e-10):
        with pytest.warns(match="lyman_alpha"):
            history = relic.evolve("QCD-SU", 5e6, m_chi=5e-6, width=width, conversion=0, final_temperature=1)
        assert_close(history.lyman_alpha_mass, superwimp.evolve("QCD-SU", 5e6, width).lyman_alpha_mass, 1e-6)
    assert relic.evolve(**STOP).lyman_alpha_mass is None
    assert not heard(relic.density, **FREEZE_IN, include="all")
    (said,) = heard(relic.density, **FREEZE_IN | {"m_chi": 5e-6}, include="all")
    assert "needs 1.5e-05 GeV" in str(said.message)


@ignoring_validity
def test_later_entropy_cools_the_dark_matter():
    """The entropy grows as T⁻⁵ until reheating, and momenta fall as its cube root."""
    bounds = relic.summary(**DILUTED, reheating_temperature=[1e4, 2e4])["lyman_alpha_mass"]
    assert bounds[1] < 15e-6
    assert_close(bounds[1] / bounds[0], 2 ** (5 / 3), 0.02)


@pytest.mark.parametrize(
    ("point", "words"),
    [
        (STOP | {"cosmology": HiddenSector(1)}, "cannot be in a hidden sector"),
        *(
            ({"model": name, "m": 3e3, "cosmology": HiddenSector(1)}, "cannot be in a")
            for name in ("QED-S", "wino")
        ),
        (STOP | {"asymmetry": 1e-13}, "leave its partner out"),
        (STOP | {"kinetic_decoupling": 1}, "leave its partner out"),
        ({"model": "gluino", "m": 3e3, "asymmetry": 1e-13}, "its own antiparticle"),
        (DARK | {"asymmetry": -1e-13}, "asymmetry"),
        (DARK | {"kinetic_decoupling": 500}, "below m/10"),
        (DARK | {"cosmology": Reheating(1e-4)}, "after nucleosynthesis"),
        (DARK | {"cosmology": Reheating()}, "needs its temperature"),
        (DARK | {"cosmology": Reheating(10), "dark_temperature_ratio": 1}, "either reheating_temperature or"),
        (DARK | {"cosmology": HiddenSector(1, 2), "extra_dof": 3}, "given twice"),
        (DARK | {"cosmology": "hidden"}, "must be a relic.HiddenSector"),
    ],
)
def test_what_makes_no_sense_is_refused(point, words):
    with pytest.raises(ValueError, match=words):
        relic.density(**point)


@ignoring_validity
def test_antiparticles_that_never_freeze_out_are_gone():
    history = relic.evolve("dQCD-S", 11.7, 0.08, asymmetry=3e-9, cosmology=HiddenSector(8e-4, 20))
    assert history.antiparticle_ratio == 0
    assert_close(history.omega_h2, 2.744e8 * 11.7 * 3e-9, 1e-6)


def test_scattering_is_kept_where_a_faster_expansion_outruns_the_decay():
    point = {"model": "S3M_uR", "m": 1e4, "m_chi": 9e3, "yukawa": 0.01}
    assert point_of(**point).rates_at_coupling().decays_fast
    assert not point_of(**point, cosmology=Reheating(1)).rates_at_coupling().decays_fast


@ignoring_validity
@pytest.mark.parametrize(("colours", "bosons"), [(1, 2), (3, 16)])
def test_a_light_flavour_has_four_states_of_weight_seven_eighths_for_each_colour(colours, bosons):
    point = DARK | {"model": Model(colours=colours, spin=0.5, flavours=2), "bound_states": False}
    counted = relic.density(**point, cosmology=HiddenSector(0.5, bosons + 2 * colours * 4 * 7 / 8))
    assert_close(relic.density(**point, cosmology=HiddenSector(0.5)), counted, 1e-12)
