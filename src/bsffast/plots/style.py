"""The shared style, colours and labels."""

import contextlib
import math
import threading
from collections.abc import Iterator
from pathlib import Path

import matplotlib.style
from matplotlib.figure import Figure

# Okabe and Ito's colour-blind-safe palette.
BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
)
GREY = "#777777"
SERIES = (VERMILION, ORANGE, GREEN, SKY, BLUE, PURPLE)

X_LABEL = r"$x = m/T$"
SIGMA_V = r"\langle\sigma v\rangle_\mathrm{eff,BSF}"
SIGMA_V_LABEL = rf"${SIGMA_V}$ [GeV$^{{-2}}$]"


# A style belongs to the whole process: two threads at once would each restore the other's.
_STYLE_IN_USE = threading.RLock()


@contextlib.contextmanager
def paper_style() -> Iterator[None]:
    """Use the project's style, whatever the user's matplotlibrc says."""
    with _STYLE_IN_USE, matplotlib.style.context(["default", Path(__file__).with_name("paper.mplstyle")]):
        yield


def finished(figure: Figure) -> Figure:
    """Make a figure's ticks while the style still applies, so that it can be saved later."""
    figure.draw_without_rendering()
    return figure


def power_of_ten(value: float) -> str:
    """A number as mathtext, such as 5\\times10^{6}."""
    if not value:
        return "0"
    mantissa, exponent = f"{value:.2e}".split("e")
    factor = "" if math.isclose(float(mantissa), 1) else rf"{float(mantissa):g}\times"
    return f"{factor}10^{{{int(exponent)}}}"


def mass_label(mass: float) -> str:
    """m = … GeV."""
    return f"$m = {power_of_ten(mass)}$ GeV"


def literal(text: str) -> str:
    """Keep matplotlib from reading a name as mathematics."""
    return text.replace("$", r"\$")
