"""Capture summed over levels, as a share ρ of the partial-wave bound: Figures 3 and 5, and the fit."""

import numpy as np
import pandas as pd

from ...basics.arguments import SCHEMES
from ...basics.arrays import Array
from ...physics.levels import find_levels
from ...physics.unitarity import partial_wave_ratios
from ...theory.constants import REFERENCE_ALPHA
from ...theory.couplings import Coupling, FrozenCoupling, strong_coupling
from ...theory.force import Force
from ...theory.models import CATALOGUE
from ..pipeline.analysis import PAPER_MASSES, log_spaced
from ..pipeline.job import Job, write_frame, write_json

_CONVERGED = 0.01  # the share that the upper half of the levels may add
_ASYMPTOTIC = 10.0  # α/v from which the fit starts


def _ratios(alpha: Coupling, m: float, v: Array, n_max: int) -> dict[str, Array]:
    levels = find_levels(Force(CATALOGUE["QCD-S"].model.multiplet, alpha), m, n_max)
    s_wave, p_wave = partial_wave_ratios(levels, v, waves=2)
    half = s_wave[min(n_max // 2, levels.count) - 1]
    return {"s_wave": s_wave[-1], "p_wave": p_wave[-1], "converged": half >= (1 - _CONVERGED) * s_wave[-1]}


def standard_model(job: Job) -> None:
    """SM QCD, for both schemes."""
    inverse_v, inputs = np.geomspace(1, 2e3, 128), job.settings["alpha_s"]
    frames = [
        pd.DataFrame(
            {"scheme": scheme, "m": m, "inverse_v": inverse_v}
            | _ratios(strong_coupling(scheme, **inputs), m, 1 / inverse_v, job.settings["n_max"])
        )
        for scheme in SCHEMES
        for m in PAPER_MASSES
    ]
    write_frame(job.outputs[0], pd.concat(frames))


def dark(job: Job) -> None:
    """Frozen SU(3), where ρ = α³ g(α/v): one coupling gives g, and with it the whole plane."""
    alpha, zeta = REFERENCE_ALPHA, log_spaced(0.01, 1e3, 50)
    frame = pd.DataFrame(
        {"alpha_over_v": zeta} | _ratios(FrozenCoupling(alpha), 1.0, alpha / zeta, job.settings["n_max"])
    )
    frame[["s_wave", "p_wave"]] /= alpha**3
    frame["converged"] = frame["converged"].cummin()
    write_frame(
        job.outputs[0], frame.rename(columns={"s_wave": "s_wave_over_alpha3", "p_wave": "p_wave_over_alpha3"})
    )

    # log g = b + s log(α/v), solved for log α at given ρ and v
    fitted = frame[frame["converged"] & (zeta >= _ASYMPTOTIC)]
    if len(fitted) < 3:
        raise ValueError("config key 'checks.unitarity_n_max': too few levels to reach the asymptotic regime")
    slope, offset = np.polyfit(np.log10(fitted["alpha_over_v"]), np.log10(fitted["s_wave"]), 1)
    constant, per_velocity, per_ratio = np.round(np.array([-offset, -slope, 1]) / (3 + slope), 5).tolist()
    fit = {
        "formula": "log10(alpha) = constant + inverse_v * log10(1/v) + ratio * log10(rho)",
        "constant": constant,
        "inverse_v": per_velocity,
        "ratio": per_ratio,
        "alpha_over_v_range": fitted["alpha_over_v"].iloc[[0, -1]].round(1).tolist(),
        "n_max": job.settings["n_max"],
    }
    write_json(job.outputs[1], fit)
