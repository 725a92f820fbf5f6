"""The paper's claims on the superWIMP scenario (section 5)."""

from collections.abc import Iterator

import pandas as pd

from ..pipeline.analysis import percent
from .claim import Claim

PAPERS_MASSES = _LIGHTER, _HEAVIER = 5e6, 1e7  # GeV
_AFTER_FREEZE_IN = 1e-14  # GeV; below this width the late decays make the dark matter


def superwimp_claims(points: pd.DataFrame, crossings: pd.DataFrame) -> Iterator[Claim]:
    """Figure 6. A curve is solid while decays after T = 1 GeV move it by less than 1%."""
    solid = (
        points[points["solid"]].pivot_table(index=["m", "width"], columns="curve", values="m_chi").dropna()
    )
    late = solid.query(f"width <= {_AFTER_FREEZE_IN * 1.001}")
    gain = {curve: (late[curve] / late["sommerfeld"]).max() for curve in ("bottom", "top")}
    yield Claim(
        "bound-state-effect",
        "5",
        "Bound states raise m_χ for late decays above T = 1 GeV",
        "an order of magnitude",
        f"by up to {gain['bottom']:.2g} (bottom) and {gain['top']:.2g} (top) times",
        {f"{curve}: between 10^0.5 and 10^1.5": 10**0.5 < value < 10**1.5 for curve, value in gain.items()},
    )
    order = solid["top"] / solid["bottom"]
    yield Claim(
        "top-above-bottom",
        "5",
        "The top-philic m_χ lies above the bottom-philic one",
        "systematically larger",
        f"top ÷ bottom is {order.min():.3f} to {order.max():.3f}",
        {"at every width": order.min() >= 1},
    )
    falling = solid.groupby("m").diff().dropna() < 0
    yield Claim(
        "longer-life-heavier",
        "5",
        "With bound states, a smaller width needs a larger m_χ",
        "monotonic",
        f"at {percent(falling[['top', 'bottom']].to_numpy().mean())} of the steps in width",
        {curve: falling[curve].all() for curve in ("bottom", "top")},
    )
    drift = late["sommerfeld"].groupby("m").agg(lambda masses: masses.max() / masses.min() - 1).max()
    yield Claim(
        "flat-without-bound-states",
        "5",
        "Without bound states, m_χ does not depend on the width",
        "constant",
        f"it varies by {percent(drift)} on the solid curve below Γ = 1e-14 GeV",
        {"within 10%": drift < 0.1},
    )

    ends = crossings.set_index(["m", "curve"])

    def excluded_part(m: float, curve: str) -> bool:
        return bool(ends.loc[(m, curve), "excluded_below"] > ends.loc[(m, curve), "solid_above"])

    def crossing(m: float, curve: str) -> str:
        solid_above, excluded_below = ends.loc[(m, curve), ["solid_above", "excluded_below"]]
        return f"{curve}: excluded below Γ = {excluded_below:.3g} GeV, solid above {solid_above:.3g} GeV"

    yield Claim(
        "lyman-alpha-bottom",
        "5",
        "At m = 5e6 GeV, Lyman-α excludes part of the solid bottom-philic curve",
        "part excluded",
        crossing(_LIGHTER, "bottom"),
        {"the crossing lies on the solid curve": excluded_part(_LIGHTER, "bottom")},
    )
    top, bottom = (ends.loc[(_LIGHTER, curve), "excluded_below"] for curve in ("top", "bottom"))
    yield Claim(
        "lyman-alpha-top",
        "5",
        "At m = 5e6 GeV, the whole solid top-philic curve is allowed",
        "allowed",
        f"{crossing(_LIGHTER, 'top')}; the verdict turns on where the solid curve is taken to end",
        {
            "allowed further than the bottom-philic curve": top < bottom,
            "allowed to its end": not excluded_part(_LIGHTER, "top"),
        },
    )
    curves = ("top", "bottom", "sommerfeld")
    shift = ends.loc[_HEAVIER, "excluded_below"] / ends.loc[_LIGHTER, "excluded_below"]
    yield Claim(
        "lyman-alpha-heavier",
        "5",
        "At m = 1e7 GeV, the bound reaches shorter lifetimes",
        "significant parts excluded",
        "; ".join(crossing(_HEAVIER, curve) for curve in curves)
        + f" (at 5e6 GeV, {crossing(_LIGHTER, 'sommerfeld')})",
        {curve: shift[curve] > 1 and excluded_part(_HEAVIER, curve) for curve in curves},
    )
