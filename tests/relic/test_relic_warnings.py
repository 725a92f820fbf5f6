"""A relic call warns once, from 5%, of what moves its answer."""

import warnings

import numpy as np
import pytest
from papers_physics import WITH_WARNINGS, relic
from support import assert_close, categories, doubts_of, heard, ignoring_validity

import bsffast
from bsffast.cli import main

# It lacks its Yukawa coupling, and the photon and the Z.
SEVERAL = {"model": "F3S_eR", "m": 300, "m_chi": 299, "n_max": 2, "include": WITH_WARNINGS}
CONVERTING = {"parameter": "yukawa", "model": "S3M_bR", "m": 515, "m_chi": 500}


def kinds(said):
    (warning,) = said
    return [line.split()[0].rstrip(":") for line in str(warning.message).splitlines()[1:]]


def test_one_warning_has_a_line_for_each_kind_from_five_percent():
    recorded, said = doubts_of(**SEVERAL), heard(relic.density, **SEVERAL)
    assert set(kinds(said)) == {kind for kind, effect in recorded.items() if abs(effect) >= 0.05}
    assert len(kinds(said)) >= 2
    line = f"other_bosons (Ωh² by {recorded['other_bosons']:+.1%}): "
    assert line in str(said[0].message) and 'include="other_bosons" adds it' in str(said[0].message)


def test_a_smaller_doubt_is_recorded_in_silence():
    include = "static_potential,next_order"
    omega, doubt = relic.density("QCD-SD", 1020, m_chi=1000, include=include, return_error=True)
    assert omega > 0 and 0.01 < doubt < 0.05


def test_none_silences_only_what_could_be_included():
    assert kinds(heard(relic.density, **SEVERAL | {"include": "none"})) == [
        kind for kind in kinds(heard(relic.density, **SEVERAL)) if kind != "other_bosons"
    ]
    assert "other_bosons" in doubts_of(**SEVERAL | {"include": "none"})


@pytest.mark.parametrize("pattern", ["yukawa", "YUKAWA|weak", ".*lacks all annihilation"])
def test_a_filter_silences_one_kind_and_keeps_the_rest(pattern):
    with warnings.catch_warnings(record=True, action="always") as said:
        warnings.filterwarnings("ignore", pattern)
        relic.density(**SEVERAL)
    assert kinds(said) == [kind for kind in kinds(heard(relic.density, **SEVERAL)) if kind != "yukawa"]


@pytest.mark.parametrize(
    "filtered", [{"message": "other"}, {"module": "elsewhere"}, {"category": UserWarning}]
)
def test_a_filter_for_something_else_silences_nothing(filtered):
    with warnings.catch_warnings(record=True, action="always") as said:
        warnings.filterwarnings("ignore", **filtered)
        relic.density(**SEVERAL)
    assert "other_bosons" in kinds(said)


def test_one_kind_can_be_made_an_error():
    with warnings.catch_warnings(action="ignore"):
        warnings.filterwarnings("error", "yukawa")
        relic.density("QED-S", 200, m_chi=199)
        with pytest.raises(bsffast.RelicWarning, match="yukawa"):
            relic.density(**SEVERAL)


def test_a_late_decay_shares_the_warning_and_keeps_its_category():
    point = {"model": "QED-S", "m": 1e3, "m_chi": 100, "width": 1e-27}
    (category,) = categories(relic.density, **point)
    assert issubclass(category, bsffast.RelicWarning) and issubclass(category, bsffast.LateDecayWarning)
    with warnings.catch_warnings(record=True, action="always") as said:
        warnings.simplefilter("ignore", bsffast.RelicWarning)
        relic.density(**point)
    assert kinds(said) == ["late_decay"] and said[0].category is bsffast.LateDecayWarning


def test_the_command_line_spells_its_advice_as_flags_and_silences_a_kind(capsys):
    command = ["relic", "F3S_eR", "--m", "300", "--m-chi", "299", "--n-max", "2", "--include", WITH_WARNINGS]
    with warnings.catch_warnings(action="always"):
        assert main([*command, "--silence", "yukawa"]) == 0
    said = capsys.readouterr().err
    assert "--include other_bosons adds it" in said and "\n  yukawa" not in said
    assert main([*command, "--silence", "yukwa"]) == 2 and "yukawa" in capsys.readouterr().err


def test_a_large_doubt_that_hardly_moves_the_answer_is_no_warning():
    yukawa, doubt = relic.solve(**CONVERTING, include="all", return_error=True)
    assert doubt > 0.1 and 1e-7 < yukawa < 1e-6


def test_a_small_doubt_that_moves_the_answer_far_is_one():
    """Near the end of its strip, Ωh² hardly depends on the splitting."""
    point = {"parameter": "splitting", "model": "QCD-SU", "m_chi": 3500}
    assert kinds(heard(relic.solve, **point, include=WITH_WARNINGS)) == ["static_potential", "other_bosons"]
    assert abs(relic.summary(**point, include="none")["other_bosons"][0]) < 0.03


@ignoring_validity
@pytest.mark.parametrize(
    ("kind", "point"),
    [
        ("bremsstrahlung", {"parameter": "yukawa", "model": "F3S_uR", "m": 1200, "m_chi": 1000}),
        ("statistics", CONVERTING),
        ("other_bosons", {"parameter": "m", "model": "QED-S", "splitting": 1}),
        ("other_bosons", {"parameter": "m", "model": "QCD-SU", "m_chi": 2500}),
    ],
)
def test_the_shift_is_what_including_it_does_to_the_answer(kind, point):
    (said,) = heard(relic.solve, **point, include=WITH_WARNINGS)
    line = next(line for line in str(said.message).splitlines() if line.strip().startswith(kind))
    roots = np.array([relic.solve(**point, include=include) for include in ("none", kind)])
    before, after = roots - point["m_chi"] if "the splitting" in line else roots
    assert_close(float(line.split(" by ")[2].partition("%")[0]) / 100, after / before - 1, 0.25)


def test_the_feeble_root_is_no_reason_to_warn_of_the_thermal_one():
    point = {"parameter": "yukawa", "model": "S3D_uR", "m": 1500, "m_chi": 500}
    assert relic.solve(**point, include="all") > 0.1
    with warnings.catch_warnings(action="ignore"):
        assert 1e-14 < relic.solve(**point, bounds=(1e-14, 1e-3)) < 1e-6


@ignoring_validity
def test_a_stable_coloured_particle_is_warned_of_even_if_it_is_rare():
    history = relic.evolve("S3M_tR", m_chi=1000, splitting=2, yukawa=4e-6, include="all")
    assert history.mediator_yield[-1] < 1e-2 * history.dark_matter_yield[-1]
    assert "cannot decay" in history.late_decay


@pytest.mark.parametrize("name", ["sigma_xx", "annihilation", "sigma_chi_chi"])
def test_a_cross_section_that_looks_like_cm3_per_second(name):
    point = {"model": "dQED-F", "m": 2000, "alpha": 0.05, "m_chi": 1990}
    assert "units" in kinds(heard(relic.density, **point, **{name: 3e-26}))
    assert not any("units" in str(each.message) for each in heard(relic.density, **point, **{name: 2.6e-9}))


def test_a_coupling_that_one_of_several_species_takes_is_not_called_ignored():
    point = {"m": 1020, "alpha": 0.05, "m_chi": 1000, "sigma_mixed": 0, "n_max": 2}
    assert bsffast.IgnoredCouplingWarning not in categories(relic.density, "QCD-SU+dQED-S", **point)
    assert bsffast.IgnoredCouplingWarning in categories(relic.density, "QCD-SU+QCD-SD", **point)
