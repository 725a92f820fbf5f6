"""The paper's claims on the cross section, its rescaling and its convergence (sections 2 to 4.2)."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from ..pipeline.analysis import PAPER_X, percent
from .claim import Claim

_PERCENT_LEVEL = 0.03  # how we read "percent-level" and "converged"


def cross_section_claims(curves: pd.DataFrame, spot: dict[str, float]) -> Iterator[Claim]:
    """Sections 2 and 4.1."""
    yield Claim(
        "states",
        "4.2",
        "The sum runs over all states with n ≤ 100",
        "5050",
        f"{spot['states']:.0f}",
        {"equal": spot["states"] == 5050},
    )
    yield Claim(
        "efficiency",
        "2.1",
        "The efficiency factors are probabilities",
        "0 ≤ R ≤ 1",
        f"{spot['smallest_R']:.2g} to {spot['largest_R']:.6g} (QCD-SU, m = 1e6 GeV, x = 1e6)",
        {"within": spot["smallest_R"] >= 0 and spot["largest_R"] <= 1},
    )
    onset = curves["x"][curves["ground_state"] < curves["full"] / 2].min() / spot["m_over_ground_binding"]
    yield Claim(
        "excited-states",
        "2.2",
        "Excited states dominate from a certain x on (Figure 1)",
        "x ≳ m/|E₁|",
        f"they give more than half from x = {onset:.2g} m/|E₁|",
        {"onset within a factor 10": 0.1 < onset < 10},
    )
    depths = {name: spot[f"median_binding_over_T_{name}"] for name in ("QCD-S", "QCD-SU")}
    yield Claim(
        "dominant-levels",
        "2.2",
        "At large x, the levels bound by about T contribute most",
        "|E_n| comparable to T",
        "at x = 1e6 the median level has " + ", ".join(f"|E_n| = {d:.2g} T ({n})" for n, d in depths.items()),
        {f"{name} within a factor 10": 0.1 < depth < 10 for name, depth in depths.items()},
    )
    heaviest = spot["heaviest_mass_with_schemes_apart"]
    yield Claim(
        "perturbative",
        "2.2",
        "The coupling stays perturbative over the tabulated x",
        "for x ≤ 1e6",
        f"the infrared schemes of QCD-SU differ by over 5% on "
        f"{percent(spot['share_of_grid_with_schemes_apart'])} "
        f"of the paper's (m, x) range, at masses up to {heaviest:.2g} GeV",
        {"at the mass of Figure 1": heaviest < 1e6, "at every mass": heaviest == 0},
    )
    for key, section, scale, paper, unit in (
        ("1e7GeV", "3.2", "1e7", "0.0460", 1e-4),
        ("1GeV", "4.1", "1", "0.5", 0.1),
    ):
        ours = spot[f"alpha_s_{key}"]
        tests = {"to the digits printed": abs(ours - float(paper)) <= unit / 2}
        yield Claim(f"alpha-s-{key}", section, f"α_s({scale} GeV)", paper, f"{ours:.4g}", tests)


def rescaling_claims(exact: pd.DataFrame, running: pd.DataFrame) -> Iterator[Claim]:
    """Section 3."""
    worst = exact["deviation"].abs().max()
    yield Claim(
        "rescaling-exact",
        "3.1",
        "At frozen coupling, one table gives every m and α",
        "exact",
        "holds to better than 1e-10" if worst < 1e-10 else f"off by {worst:.1e}",
        {"to 1e-8": worst < 1e-8},
    )
    deviations = running.filter(like="C=").div(running["running"], axis=0) - 1
    default, hottest = deviations["C=2"], running["x"] == running["x"].min()
    within, late = default.abs() <= 0.15, running["x"] >= 100
    yield Claim(
        "rescaling-running",
        "3.2",
        "Rescaling to α_s(√(2mT)) mimics running over almost all perturbative temperatures (Figure 2)",
        "≲ 15%",
        f"of the points with T ≥ 1 GeV, {percent(within.mean())} are within 15%; of those with x ≥ 100, "
        f"{percent(within[late].mean())} are, and the worst is {percent(default[late].abs().max())}; "
        f"at x = 10 it is off by {percent(default[hottest].max(), '+')} "
        f"to {percent(default[hottest].min(), '+')}",
        {"90% of the points with x ≥ 100": within[late].mean() >= 0.9, "90% of all": within.mean() >= 0.9},
    )
    spread = deviations.pow(2).mean() ** 0.5
    yield Claim(
        "rescaling-scale",
        "3.2",
        "The best C in q = m √(C/x) is of order one",
        "default C = 2",
        "rms deviation " + ", ".join(f"{percent(value)} for {name}" for name, value in spread.items()),
        {"the best C lies inside the scan": spread.idxmin() not in spread.index[[0, -1]]},
    )


def convergence_claims(
    convergence: pd.DataFrame, spot: dict[str, float], settings: dict[str, Any]
) -> Iterator[Claim]:
    """Section 4.2."""
    n_max, reference = settings["n_max"], settings["reference_n_max"]
    coldest = convergence[convergence["x"] == PAPER_X[1]]
    shown = ["QCD-SU", "QCD-S", "dQCD-S", "dQED-S"]
    for key, column, statement, paper in (
        (
            "convergence-half",
            "half",
            f"n ≤ {n_max // 2} and n ≤ {n_max} differ little at x = 1e6",
            "percent-level",
        ),
        (
            "convergence",
            "reference",
            f"n ≤ {n_max} suffices (tested against n ≤ {reference} at x = 1e6)",
            "converged",
        ),
    ):
        worst = coldest[coldest["perturbative"]].groupby("model")[column].max()
        cold = coldest[~coldest["perturbative"]][column].max()
        ours = ", ".join(f"{name} {percent(worst[name])}" for name in shown)
        tests = {f"{name} within 3%": worst[name] <= _PERCENT_LEVEL for name in shown}
        tests["SM QCD below 1 GeV within 3%"] = cold <= _PERCENT_LEVEL
        yield Claim(key, "4.2", statement, paper, f"{ours}; SM QCD below 1 GeV up to {percent(cold)}", tests)

    yield Claim(
        "velocity-cut",
        "4.2",
        "Ending the integral at v = 10^0.3 changes nothing",
        "irrelevant",
        f"a relative change of at most {spot['share_above_v_max']:.0e} (m = 1e6 GeV, x = 10)",
        {"below 0.1%": spot["share_above_v_max"] < 1e-3},
    )
    laws = {name: spot[f"power_law_{name}"] for name in ("dQCD-S", "dQED-S")}
    yield Claim(
        "power-law",
        "4.2",
        "A power law beyond x = 1e6 stands in for the levels above n = 100",
        "approximate",
        f"against n ≤ {reference} at x = 1e7: "
        + ", ".join(f"{n} {percent(v, '+')}" for n, v in laws.items()),
        {f"{name} within 15%": abs(value) <= 0.15 for name, value in laws.items()},
    )
