import numpy as np
import pytest
from papers_physics import superwimp
from support import ROOT, assert_close

import bsffast
import bsffast.boltzmann.compiled
from bsffast.boltzmann import steps

dark_matter_mass, evolve = superwimp.dark_matter_mass, superwimp.evolve


@pytest.mark.parametrize(
    ("width", "masses", "lyman_alpha"),
    [
        (1e-12, (0.216, 0.290, 0.292), 0.0226),
        (1e-14, (0.395, 1.208, 1.364), 0.227),
        (1e-16, (0.401, 2.891, 3.728), 2.31),
        (1e-17, (0.407, 5.26, 7.09), 7.33),
    ],
)
def test_masses_match_a_separate_prototype(width, masses, lyman_alpha):
    """The reference values come from an independent solver of the same equations."""
    assert_close([dark_matter_mass(model, 5e6, width) for model in (None, "QCD-SD", "QCD-SU")], masses, 0.01)
    history = evolve("S3M_tR", 5e6, width)
    assert_close(history.lyman_alpha_mass, lyman_alpha, 0.01)
    assert history.lyman_alpha_allowed == (masses[2] > lyman_alpha)


def test_the_numbers_of_the_first_release_hold():
    """Stored from commit 41c82cc, whose solver was SciPy's Radau."""
    for model, m, width, *expected in np.genfromtxt(
        ROOT / "tests/stored/format1/superwimp.csv", str, delimiter=","
    )[1:]:
        history = evolve(model, float(m), float(width))
        found = [*history.mass_bracket, history.lyman_alpha_mass, history.x.size, history.mediator_yield[200]]
        assert_close(found, np.array(expected, float), 1e-3)


def test_the_evolution_brackets_late_decays():
    history = evolve("QCD-SD", 5e6, 1e-18)
    assert_close(history.x[-1], 5e6, 1e-12)
    yields = history.dark_matter_yield[-1] + np.array([history.mediator_yield[-1], 0])
    assert_close(2.744e8 * np.array(history.mass_bracket) * yields, 0.12, 1e-12)
    with pytest.warns(bsffast.LateDecayWarning):
        assert dark_matter_mass("QCD-SD", 5e6, 1e-18) == history.dark_matter_mass


def test_pure_freeze_in_needs_only_15_kev():
    allowed, excluded = evolve(None, 1e4, 1e-14), evolve(None, 1e4, 1e-12)
    assert (
        allowed.lyman_alpha_mass == 15e-6 and allowed.lyman_alpha_allowed and not excluded.lyman_alpha_allowed
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("QCD-FU", 1e6, 1e-15), "not implemented"),
        (("S3M_tR", 150, 1e-18), "top quark is closed"),
        (("non", 1e6, 1e-15), "nearest match is 'none'"),
        (("squark", 1e6, 1e-15), "unknown model"),
        ((None, 2e7, 1e-15), "m must lie"),
        ((None, 1e6, 1e-25), "width must lie"),
        ((None, 1e6, 1.0), "width must lie"),
        ((None, 1e6, -1), "width must be positive"),
        (("QCD-SU", 1e5, 1e-20), "not small against m"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        dark_matter_mass(*arguments)


def test_a_solver_failure_gives_no_number(monkeypatch):
    for module in (steps, bsffast.boltzmann.compiled):
        monkeypatch.setattr(module, "advance_yields", lambda *_: False)
    with pytest.raises(RuntimeError, match=r"m = 1e\+06 GeV.*did not converge"):
        dark_matter_mass(None, 1e6, 1e-15)
