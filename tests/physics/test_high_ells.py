"""The rule for the ℓ that matter under an SU(N), against sums over every ℓ."""

import numpy as np
import pytest
from support import assert_close, ignoring_validity

from bsffast import relic
from bsffast.compute import sums
from bsffast.physics.high_ells import ells_that_matter, gain_above
from bsffast.physics.spectra import find_spectrum
from bsffast.sectors import levels as chosen_levels
from bsffast.theory.request import theory_of
from bsffast.theory.theory import Summation

CURVES = [
    ("QCD-SU", 3e3, "cutoff", "all"),
    ("QCD-FD", 2e5, "plateau", "all"),
    ("gluino", 2e4, "cutoff", "all"),
    ("scalar-sextet", 1e5, "plateau", "all"),
    ("gluino", 1e6, "cutoff", "none"),
    ("fermion-sextet", 4e3, "plateau", "none"),
    ("quintuplet", 1e4, 0.03, "none"),
]


def curve(model, m, alpha, include):
    theory = theory_of(model, alpha, boson_mass=0 if model == "quintuplet" else None, include=include)
    levels, x = find_spectrum(theory.force, m, 40), np.geomspace(5, m, 12)

    def summed(ell_max=1000):
        summation = Summation(ell_max=ell_max)
        return sums.cross_sections([theory.particle], levels, x, theory.conventions, summation=summation)[
            0, 0
        ]

    return summed, levels.binding_energy[levels.channel == 0], x


@pytest.mark.parametrize("case", CURVES, ids=str)
def test_the_ells_that_are_left_out_add_nothing(case, monkeypatch):
    summed, singlets, x = curve(*case)
    by_rule = summed()
    assert ells_that_matter(theory_of(case[0]).particle.multiplet, singlets, x)[2] < 8
    monkeypatch.setattr(sums, "ells_that_matter", lambda *_: 1000)
    assert_close(by_rule, summed(), 2e-4)


@pytest.mark.parametrize("case", CURVES[:4], ids=str)
def test_the_estimate_of_higher_ells_covers_what_they_add(case):
    summed, singlets, x = curve(*case)
    whole = summed()
    for ell_max in (3, 8):
        assert (whole / summed(ell_max) - 1 < gain_above(ell_max, singlets, x) + 3e-4).all()


@ignoring_validity
@pytest.mark.parametrize(
    ("model", "m", "splitting"), [("scalar-octet", 5e3, 150), ("fermion-sextet", 2e3, 8)]
)
def test_a_relic_density_does_not_feel_the_ells_that_it_leaves_out(model, m, splitting, monkeypatch):
    asked, needed = [], chosen_levels.ells_needed
    monkeypatch.setattr(
        chosen_levels, "ells_needed", lambda *given: asked.append(needed(*given)) or asked[-1]
    )
    chosen = relic.density(model, m, splitting=splitting)
    assert max(asked) < 30
    monkeypatch.setattr(chosen_levels, "ells_needed", lambda *_: 1000)
    assert_close(chosen, relic.density(model, m, splitting=splitting), 6e-4)
