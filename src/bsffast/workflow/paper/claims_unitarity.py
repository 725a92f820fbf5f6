"""The paper's claims on unitarity (sections 4.3 and 6)."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ..pipeline.analysis import PAPER_X, percent
from .claim import Claim

_PRINTED_FIT = {"constant": -0.166, "inverse_v": -0.251, "ratio": -0.250}


def standard_model_claims(
    sums: pd.DataFrame, curves: pd.DataFrame, spot: dict[str, float]
) -> Iterator[Claim]:
    """SM QCD: Figures 3 and 4."""
    both = sums.pivot_table(index=["m", "inverse_v"], columns="scheme", values="s_wave").reset_index()
    both["apart"] = (both["cutoff"] / both["plateau"] - 1).abs() > 0.05
    tabulated = both["inverse_v"] <= math.sqrt(PAPER_X[1] / 6)
    largest = both["plateau"][tabulated & ~both.groupby("m")["apart"].cummax()].max()
    yield Claim(
        "s-wave-sum",
        "4.3, 6",
        "The s-wave sum stays far below its bound while QCD is perturbative and v ≥ √(6/1e6) (Figure 3)",
        "below 10%",
        f"at most {percent(largest)} before the two infrared schemes differ by 5%",
        {"below the bound": largest < 1, "below 10%": largest < 0.1},
    )
    share = (curves["full"] / curves["s_wave_bound"]).max()
    yield Claim(
        "thermal-bound",
        "4.3",
        "⟨σv⟩_eff stays below the thermal s-wave bound in the entire tabulated range (Figure 4)",
        "below",
        f"QCD-SU is {percent(share)} of it at m = 1e6 GeV, {percent(spot['share_of_bound_perturbative'])} "
        f"at any mass with T ≥ 1 GeV, and {spot['share_of_bound_anywhere']:.0f} times it below 1 GeV",
        {
            "at m = 1e6 GeV": share < 1,
            "wherever T ≥ 1 GeV": spot["share_of_bound_perturbative"] < 1,
            "over the whole table": spot["share_of_bound_anywhere"] < 1,
        },
    )
    cold = curves[curves["x"] >= 1e4]
    plain, full = (
        np.polyfit(np.log(cold["x"]), np.log(cold[name]), 1)[0] for name in ("no_transitions", "full")
    )
    yield Claim(
        "growth",
        "4.3",
        "⟨σv⟩_eff grows faster than the bound, and faster still with transitions",
        "steeper than x^0.5",
        f"x^{plain:.2f} without and x^{full:.2f} with transitions, from x = 1e4 to 1e6",
        {"without transitions": plain > 0.5, "with transitions": full > plain},
    )


def dark_claims(sums: pd.DataFrame, fit: dict[str, Any]) -> Iterator[Claim]:
    """Dark QCD: Figure 5 and its fit."""
    slow = sums[sums["converged"] & (sums["alpha_over_v"] >= fit["alpha_over_v_range"][0])]
    lead = slow["s_wave_over_alpha3"] / slow["p_wave_over_alpha3"]
    yield Claim(
        "s-wave-strongest",
        "4.3",
        "At low velocity the s-wave bound is the strongest",
        "s before p",
        f"the s wave fills {lead.min():.3g} to {lead.max():.3g} times the p wave's share, for α/v ≥ 10",
        {"at every such velocity": lead.min() > 1},
    )
    for name, term in (
        ("constant", "the constant"),
        ("inverse_v", "the factor of log₁₀(1/v)"),
        ("ratio", "the factor of log₁₀ρ"),
    ):
        printed, ours = _PRINTED_FIT[name], fit[name]
        yield Claim(
            f"fit-{name}",
            "4.3",
            f"The fit for log₁₀α in dark QCD: {term}",
            f"{printed:+.3f}",
            f"{ours:+.3f}",
            {
                "size within 0.01": abs(abs(ours) - abs(printed)) <= 0.01,
                "sign as printed": ours * printed > 0,
            },
        )
