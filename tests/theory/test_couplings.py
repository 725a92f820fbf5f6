import math
import pickle
import sys

import numpy as np
import pytest
from support import assert_close, ignoring_inclusions, ignoring_validity, run

from bsffast import Model, alpha_s, computeXS, dark_running
from bsffast.physics.levels import find_levels
from bsffast.theory.couplings import FunctionCoupling, strong_coupling
from bsffast.theory.force import Force
from bsffast.theory.sampling import SampledCoupling

X = np.geomspace(10, 1e5, 5)


def test_strong_coupling_has_the_papers_values():
    assert_close(alpha_s([91.1876, 1e7]), [0.1181, 0.0460], 1e-4)  # the input, and the caption of Figure 2
    assert (alpha_s(0.99), alpha_s(1e-3, "Plateau")) == (0, alpha_s(1.0))


def test_sampling_follows_the_function_and_finds_its_steps():
    sampled, scales = SampledCoupling(alpha_s), np.exp(np.random.default_rng(1).uniform(0, 17, 300))
    assert_close(sampled(scales), alpha_s(scales), 1e-7)
    assert_close(sampled.breaks(0.01, 1e7), [1, 1.27, 4.18, 160], 1e-8)
    assert_close(SampledCoupling(lambda mu: 0.3 / max(mu, 2.5) ** 0.1).breaks(0.1, 100), [2.5], 1e-4)


def test_levels_solve_their_equation_and_end_at_the_cut():
    levels = find_levels(Force(Model(colours=3).multiplet, strong_coupling("cutoff")), 150, 100)
    assert levels.count == int(150 * 4 / 3 * alpha_s(1.0) / 2)
    assert_close(levels.kappa * np.arange(1, levels.count + 1), 4 / 3 * alpha_s(75 * levels.kappa), 1e-7)


@pytest.mark.parametrize("model", [Model(colours=1), Model(colours=4, charge=1, spin=0.5)])
@ignoring_inclusions
def test_a_constant_callable_equals_the_frozen_coupling(model):
    assert_close(
        computeXS(model, X, 50, lambda mu: 0.08, n_max=30), computeXS(model, X, 50, 0.08, n_max=30), 1e-9
    )


@pytest.mark.parametrize("scheme", ["cutoff", "plateau"])
@pytest.mark.parametrize("m", [1e3, 1e6])
@ignoring_validity
def test_the_sm_coupling_as_a_callable_equals_qcd(scheme, m):
    followed = computeXS("dQCD-S", X, m, lambda mu: alpha_s(mu, scheme))
    assert_close(followed, computeXS("QCD-S", X, m, scheme), 1e-6)


def test_levels_that_share_a_step_of_the_coupling_are_the_limit_of_a_steep_slope():
    model = Model(colours=3, charge=1)

    def step(mu):
        return 0.3 if mu < 10 else 0.1

    def ramp(mu):
        return float(np.interp(mu, [10 - 1e-4, 10 + 1e-4], [0.3, 0.1]))

    assert (
        np.unique(find_levels(Force(model.multiplet, FunctionCoupling(step)), 1e3, 25).kappa.round(9)).size
        < 15
    )
    assert_close(
        computeXS(model, X[:4], 1e3, step, n_max=25), computeXS(model, X[:4], 1e3, ramp, n_max=25), 1e-3
    )


@pytest.mark.parametrize("loops", [1, 2])
def test_dark_running_matches_rundec(loops):
    coupling = dark_running(colours=3, flavours=4, alpha=0.1, scale=100, ir_scale=2, loops=loops)
    alpha_s(10)  # loads rundec, whose import must be shielded from the warning filters
    expected = [sys.modules["rundec"].CRunDec().AlphasExact(0.1, 100, mu, 4, loops) for mu in (2, 30, 1e6)]
    assert_close(coupling([2, 30, 1e6]), expected, 1e-7)


@ignoring_validity
def test_dark_running_for_any_n_and_both_schemes():
    inputs = {"colours": 5, "flavours": 2, "alpha": 0.05, "scale": 1e3, "ir_scale": 10, "loops": 1}
    cutoff, plateau = dark_running(**inputs), dark_running(**inputs, scheme="plateau")
    assert_close(1 / cutoff(10), 20 + 17 / (2 * math.pi) * math.log(0.01), 1e-10)  # one loop, β₀ = 17
    assert (cutoff(9), plateau(9)) == (0, cutoff(10))
    model = pickle.loads(pickle.dumps(Model(colours=5, coupling=cutoff)))  # as a parallel scan would
    assert computeXS(model, 3e3, 1e4, "plateau", n_max=20) == computeXS(model, 3e3, 1e4, plateau, n_max=20)
    assert computeXS(model, 3e3, 1e4, n_max=20) < computeXS(model, 3e3, 1e4, plateau, n_max=20)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ir_scale": 1e-3}, "Landau pole"),
        ({"flavours": 17}, "asymptotic"),
        ({"flavours": 16}, "too large"),
        ({"scale": 0.5}, "below ir_scale"),
    ],
)
def test_dark_running_refuses(change, message):
    with pytest.raises(ValueError, match=message):
        dark_running(**{"colours": 3, "flavours": 0, "alpha": 0.1, "scale": 100, "ir_scale": 5} | change)


@pytest.mark.parametrize(
    "function",
    [
        lambda mu: -0.1,
        lambda mu: math.nan,
        lambda mu: math.inf,
        lambda mu: None,
        lambda mu: 0.1 + 0.1j,
        lambda mu: 0.1 if mu > 1 else -1.0,
        lambda mu: 0.1 / math.sqrt(math.log(mu)),
    ],
)
def test_a_bad_callable_is_refused_with_its_scale(function):
    with pytest.raises(ValueError, match=r"alpha\(\S+ GeV\)"):
        computeXS("dQCD-S", 100, 1e3, function, n_max=1000)


def test_a_noisy_callable_is_refused():
    random = np.random.default_rng(0)
    with pytest.raises(ValueError, match="noisy"):
        computeXS("dQCD-S", 100, 1e3, lambda mu: 0.1 + 0.01 * random.random())


def test_the_package_runs_with_warnings_as_errors():
    done = run(sys.executable, "-W", "error", "-c", "import bsffast; print(bsffast.alpha_s(91.1876))")
    assert (float(done.stdout), done.stderr) == (0.1181, "")
