"""What a call gives with no option: the best physics, with as many levels and as late an end as it needs."""

import numpy as np
import pytest
from support import assert_close, doubts_of, ignoring_validity

import bsffast
from bsffast import alpha_s, relic, superwimp
from bsffast.cli import main
from bsffast.relic import HiddenSector, Reheating, Species
from bsffast.sectors import levels

pytestmark = ignoring_validity
WITH_A_FLAVOUR = bsffast.Model(colours=1, spin=0.5, coupling=0.05, flavours=1)


@pytest.mark.parametrize(
    ("call", "arguments", "options"),
    [
        (relic.density, ("QCD-SU", 3005), {"m_chi": 3000}),
        (relic.density, ("QED-S", 301), {"m_chi": 300}),
        (relic.density, ("F3S_uR", 1100), {"m_chi": 1000, "yukawa": 2}),
        (relic.solve, ("m", "dQED-F"), {"alpha": 0.05}),
        (superwimp.dark_matter_mass, ("QCD-SU", 5e6, 1e-16), {}),
        (bsffast.annihilationXS, ("QED-S", 20, 300), {}),
        (bsffast.vacuumXS, ("QED-S", 1e-3, 300), {}),
    ],
)
def test_what_predicts_nature_has_the_best_physics(call, arguments, options):
    best = call(*arguments, **options)
    assert best == call(*arguments, **options, include="all")
    assert abs(best / call(*arguments, **options, include="none") - 1) > 0.02


def test_the_command_has_it_too(capsys):
    assert main(["relic", "stop", "--m", "3005", "--m-chi", "3000", "--format", "csv"]) == 0
    header, row = (line.split(",") for line in capsys.readouterr().out.splitlines())
    assert_close(float(row[header.index("omega_h2")]), relic.density("QCD-SU", 3005, m_chi=3000), 1e-5)


def test_given_tables_bring_their_own_physics():
    papers = bsffast.tabulate("dQED-F", x=(1, 1e7), n_max=3)
    point = ("dQED-F", 2000, 0.05)
    found = relic.evolve(*point, tables=papers)
    assert_close(found.omega_h2, relic.density(*point, n_max=3, include="none"), 3e-3)
    assert "triplet_decays" in {doubt.kind for doubt in found.doubts}


def test_more_levels_leave_less_dark_matter():
    densities = [relic.density("QCD-SU", 5389, splitting=1, n_max=n) for n in (5, 20, 60)]
    assert densities == sorted(densities, reverse=True) and densities[0] > 1.05 * densities[-1]


def test_levels_go_beyond_100_where_they_matter():
    point = ("dQCD-S", 2e4, 0.1)
    chosen, doubt = relic.density(*point, return_error=True)
    hundred, many = (relic.density(*point, n_max=n) for n in (100, 800))
    assert hundred > 1.05 * many
    assert_close(chosen, many, 0.01)
    assert abs(doubt) < hundred / many - 1


def test_the_density_is_smooth_where_the_window_of_more_levels_moves(monkeypatch):
    """The static potential's cross section outgrows the bound that serves Coulomb's."""
    monkeypatch.setattr(levels, "STATIC_REACH", 100)
    logarithms = np.log(relic.density("gluino", m_chi=55842.8, splitting=np.linspace(5.5, 6.1, 31)))
    assert np.abs(np.diff(logarithms, 2)).max() < 5e-4


def test_the_doubt_of_few_levels_and_their_band_have_the_true_size():
    point = {"model": "gluino", "m": 5000, "splitting": 1}
    few, every = relic.density(**point, n_max=12), relic.density(**point)
    assert few > 1.3 * every
    assert_close(relic.uncertainty(**point, n_max=12)["truncation"], every, 0.03)
    assert_close(1 + doubts_of(**point, n_max=12, include="all")["truncated"], every / few, 0.3)


def test_the_doubt_of_an_early_end_has_the_true_size():
    point = {"model": "gluino", "m": 5000, "splitting": 1}
    change = relic.density(**point) / relic.density(**point, final_temperature=3) - 1
    assert change < -0.2
    assert_close(doubts_of(**point, final_temperature=3, include="all")["still_falling"], change, 0.1)


def test_the_evolution_goes_on_until_annihilation_has_stopped():
    point = {"model": "dQED-F", "m": 2000, "alpha": 0.05, "kinetic_decoupling": 1, "n_max": 5}
    assert relic.density(**point, final_temperature=1e-3) > 1.1 * relic.density(**point)
    assert_close(relic.density(**point), relic.density(**point, final_temperature=1e-7), 1e-3)


def test_a_users_function_is_an_msbar_coupling_like_ours():
    point = {"model": "QCD-SU", "m": 1020, "m_chi": 1000}
    own = relic.density(**point, alpha=lambda mu: alpha_s(mu, "plateau"))
    assert_close(own, relic.density(**point, alpha="plateau"), 2e-3)


@pytest.mark.parametrize(
    ("model", "states"),
    [("dQCD-S", 16), ("dQED-F", 2), (WITH_A_FLAVOUR, 2 + 4 * 7 / 8)],
)
def test_dark_radiation_is_the_forces_own_states(model, states):
    def density(**options):
        return relic.density(model, 2000, 0.03, n_max=3, final_temperature=1e-3, **options)

    assert_close(density(include="dark_radiation"), density(include="none", extra_dof=states), 1e-6)
    assert_close(density(include="dark_radiation", extra_dof=0), density(include="none"), 1e-6)
    change = density(include="dark_radiation") / density(include="none") - 1
    assert_close(doubts_of(model, 2000, 0.03, n_max=3, include="unitarity")["dark_radiation"], change, 0.1)


def test_a_hidden_sector_counts_each_force_once_in_any_order():
    def density(names, **options):
        cosmology = HiddenSector(0.3, **options)
        return relic.density(names, 1020, 0.05, m_chi=1000, sigma_mixed=0, cosmology=cosmology, n_max=3)

    for names in ("dQED-S+dQCD-S", "dQCD-S+dQED-S"):
        assert_close(density(names), density(names, dof=2 + 16), 1e-5)
    assert_close(density(["dQCD-S", "dQCD-F"]), density(["dQCD-S", "dQCD-F"], dof=16), 1e-5)


def test_a_hidden_sectors_light_fermion_has_seven_halves_of_a_state():
    given, counted = (HiddenSector(0.3, *states) for states in ([2 + 7 / 2], []))
    assert_close(
        *(relic.density(WITH_A_FLAVOUR, 2000, cosmology=each, n_max=3) for each in (given, counted)), 1e-6
    )


def test_a_quick_decay_keeps_the_partner_in_the_dark_entropy():
    point = {"model": "dQED-S", "m": 1020, "alpha": 0.05, "m_chi": 1000, "cosmology": HiddenSector(0.3)}
    assert_close(relic.density(**point, width=1e-3), relic.density(**point), 1e-3)


def test_a_heavy_pair_annihilates_into_a_light_one_of_its_force():
    """The light pair is a second light flavour to it, and decays early."""
    heavy, light = Species("dQED-F", 2000, width=1e-24), Species("dQED-F", 101, width=1e-10)
    options = {"alpha": 0.05, "m_chi": 100, "bound_states": False}
    together = relic.density([heavy, light], sigma_mixed=0, **options)
    apart = relic.density([heavy], **options) + relic.density([light], **options)
    assert 0.6 < together / apart < 0.8  # two channels of equal size become three


def test_only_dark_forces_get_the_boson_mass():
    options = {"m": 1020, "alpha": 0.05, "m_chi": 1000, "sigma_mixed": 0, "n_max": 3}
    massive = bsffast.Model(colours=1, coupling=0.05, boson_mass=10)
    assert_close(
        relic.density(["QCD-SU", "dQED-SnoTr"], boson_mass=10, **options),
        relic.density(["QCD-SU", massive], **options | {"alpha": None}),
        5e-3,
    )
    with pytest.raises(ValueError, match="for dark forces"):
        relic.density("QCD-SU+QCD-SD", boson_mass=10, **options | {"alpha": None})


def test_the_lyman_alpha_bound_is_smooth_in_the_width_after_reheating():
    def bound(width):
        options = {"m_chi": 1e-2, "cosmology": Reheating(0.01), "include": "none"}
        return relic.evolve("QCD-SU", 1e3, width=width, **options).lyman_alpha_mass

    bounds = [bound(width) for width in np.geomspace(3e-17, 4.3e-17, 9)]
    assert np.abs(np.diff(np.log(bounds))).max() < 0.1
    assert_close(bounds[4], 9.23e-5, 0.01)  # from a bisection of the same equation


def test_missing_flavours_count_as_radiation_too():
    running = bsffast.dark_running(colours=4, flavours=1, alpha=0.03, scale=1e3, ir_scale=1)
    model = bsffast.Model(colours=4, representation="adjoint", spin=0.5)
    point = {"model": model, "m": 1500, "splitting": 100, "n_max": 2}
    plain = point | {"alpha": lambda mu: running(mu)}
    change = relic.density(**point, alpha=running) / relic.density(**plain) - 1
    assert_close(doubts_of(**plain, include="all")["flavours"], change, 0.05)


def test_an_early_end_misses_the_higher_levels_too():
    point = {"model": "dQCD-F", "m": 1190, "alpha": 0.09}
    early = point | {"final_temperature": 1e-2}
    change = relic.density(**point) / relic.density(**early) - 1
    doubt = doubts_of(**early, include="all")["still_falling"]
    assert 0.8 < np.log1p(doubt) / np.log1p(change) < 2
