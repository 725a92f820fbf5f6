"""Helpers that several test modules share."""

import os
import re
import shutil
import subprocess
import sys
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from papers_physics import relic

from bsffast import SupersededWarning
from bsffast.compute.sums import cross_sections
from bsffast.physics.capture import capture_cross_sections
from bsffast.physics.dipoles import bound_bound
from bsffast.physics.spectra import find_spectrum
from bsffast.relic.scan import Scan
from bsffast.theory.couplings import FrozenCoupling
from bsffast.theory.force import Force
from bsffast.theory.models import CATALOGUE
from bsffast.theory.request import theory_of

ROOT = Path(__file__).parents[2]
SHIPPED = ROOT / "src/bsffast/data"
QCD_MODELS = [name for name, listing in CATALOGUE.items() if listing.model.frozen_alpha is None]
FROZEN_MODELS = [name for name in CATALOGUE if name not in QCD_MODELS]

ignoring_validity = pytest.mark.filterwarnings("ignore::bsffast.ValidityWarning")
ignoring_inclusions = pytest.mark.filterwarnings("ignore:triplet_decays|other_bosons|static_potential")


def our_reference(name, **options):
    """A table of tests/reference/, whose README names its source."""
    return pd.read_csv(ROOT / "tests/reference" / name, **options)


def reference_data(name):
    """A file that is not ours to ship, from the folder ../shared/data or $BSFFAST_REFERENCE_DATA."""
    path = Path(os.environ.get("BSFFAST_REFERENCE_DATA", ROOT.parent / "shared/data")) / name
    if not path.exists():
        pytest.skip(f"{name} is outside data that the project does not ship; set BSFFAST_REFERENCE_DATA")
    return path.resolve()


def unavailable(reason):
    """Skip for want of a tool, except in CI, which installs them all."""
    (pytest.fail if os.environ.get("BSFFAST_REQUIRE_TOOLS") else pytest.skip)(reason)


def program(name):
    return shutil.which(name) or unavailable(f"{name} is not installed")


def run(*command, check=True, **options):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, stdin=subprocess.DEVNULL, **options
    )
    assert not (check and done.returncode), done.stdout[-3000:] + done.stderr[-6000:]
    return done


def python(code, **options):
    return run(sys.executable, "-c", code, **options)


def complaints(done):
    """A process's lines on standard error, without the signs of life that depend on the machine's speed."""
    return [
        line
        for line in done.stderr.splitlines()
        if line.strip() and not re.search(r"%\||is compiling|be acquired", line)
    ]


def frozen_levels(model, alpha, n_max, mass=1.0):
    model = CATALOGUE[model].model if isinstance(model, str) else model
    return find_spectrum(Force(model.multiplet, FrozenCoupling(alpha)), mass, n_max)


def heard(call, *arguments, **options):
    """The warnings that a call gives, but for the one that test_superseded.py is about."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        call(*arguments, **options)
    return [each for each in caught if each.category is not SupersededWarning]


def categories(call, *arguments, **options):
    return {warning.category for warning in heard(call, *arguments, **options)}


def doubts_of(*arguments, **options):
    """The effect of each doubt at one point, by default in the paper's physics."""
    with warnings.catch_warnings(action="ignore"):
        return {doubt.kind: doubt.effect for doubt in relic.evolve(*arguments, **options).doubts}


def point_of(model, m, alpha=None, **options):
    """The `Point` of these arguments of `density`, by default in the paper's physics."""
    scan = Scan(model, m, alpha, **{"include": "none"} | options)
    return scan.point(scan.values(0))


def own_rates(name, m, m_chi, yukawa, **options):
    """The `YukawaRates` of a t-channel point."""
    return point_of(name, m, m_chi=m_chi, yukawa=yukawa, **options).rates_at_coupling()


def ladder_dipoles(kappa):
    """D² between (n, L) and (n', L − 1) of one ladder of levels, for L from the highest down to 1."""
    n = np.arange(1, len(kappa) + 1)
    blocks = bound_bound(n, np.asarray(kappa), n, np.asarray(kappa))
    return [block / (n.size - len(block)) for block in blocks]


def capture_into(levels, n, v):
    """m² σv into level n of a single channel, as [ℓ, i]."""
    return capture_cross_sections(levels.select(slice(n - 1, n)), np.asarray(v), n).sum(axis=0)[0]


def assert_close(actual, expected, rtol):
    np.testing.assert_allclose(actual, expected, rtol=rtol, atol=0, equal_nan=False)


def scaled_sum(model, alpha, m, x, n_max, **fields):
    theory, levels = theory_of(model, alpha), find_spectrum(force_of(model, alpha, **fields), m, n_max)
    return cross_sections([theory.particle], levels, np.atleast_1d(x), theory.conventions)[0, 0]


def force_of(model, alpha, include="static_potential", **fields):
    return replace(theory_of(model, alpha, include=include).force, **fields)
