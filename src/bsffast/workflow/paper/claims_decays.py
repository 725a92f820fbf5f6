"""The paper's two reasons for leaving decays out: those of spin triplets, and of states with ℓ > 0."""

from collections.abc import Iterator

from ..pipeline.analysis import percent
from .claim import Claim

_NEGLIGIBLE = 0.1  # how we read "suppressed" and "can safely be neglected": it adds less than this share
_RANGES = {"at x = 10 and 100": (10, 100), "up to x = 1e6": (10, 100, 1e3, 1e4, 1e5, 1e6)}


def _claim(key: str, section: str, statement: str, paper: str, gains: dict[str, dict[float, float]]) -> Claim:
    ours = "; ".join(
        f"{model}: " + ", ".join(f"{percent(gain[x], '+')} at x = {x:g}" for x in (100, 1e4, 1e6))
        for model, gain in gains.items()
    )
    tests = {
        f"below 10% {words}": all(gain[x] < _NEGLIGIBLE for gain in gains.values() for x in points)
        for words, points in _RANGES.items()
    }
    return Claim(key, section, statement, paper, f"{ours} (m = 1e6 GeV)", tests)


def decay_claims(spot: dict[str, float]) -> Iterator[Claim]:
    """Section 2.2, and the footnote in 4.2."""

    def gains(kind: str, *models: str) -> dict[str, dict[float, float]]:
        every_x = _RANGES["up to x = 1e6"]
        return {model: {x: spot[f"{kind}_{model}_at_{x:g}"] for x in every_x} for model in models}

    yield _claim(
        "spin-triplets",
        "2.2",
        "Spin triplets add little to the cross section of a fermion, outside the QED models",
        "suppressed",
        gains("triplets", "QCD-FU", "QCD-F"),
    )
    yield _claim(
        "higher-waves",
        "4.2",
        "Without transitions, states with ℓ > 0 add little (at the paper's estimate of their widths)",
        "can safely be neglected",
        gains("higher_waves", "QCD-S"),
    )
