"""The shared style, colours and labels."""

import contextlib
import io
import math
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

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


class ShownFigure(Figure):
    """A figure that pyplot does not keep alive, but that still draws itself in a notebook or a window."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=120)
        return image.getvalue()

    def show(self, warn: bool = True) -> None:
        """Draw it below a notebook's cell, or in a window."""
        import matplotlib.pyplot as plt

        manager: Any = plt.figure().canvas.manager
        manager.canvas.figure = self
        self.set_canvas(manager.canvas)
        plt.show()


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


def readable(value: float) -> str:
    """A number as mathtext: in full near 1, such as 0.2 or 300, and otherwise with a power of ten."""
    return f"{value:.6g}" if 1e-3 <= abs(value) < 1e5 else power_of_ten(value)


def mass_label(mass: float) -> str:
    """m = … GeV."""
    return f"$m = {power_of_ten(mass)}$ GeV"


def readable_ticks(axis: Axis) -> None:
    """Label a logarithmic axis in full, if it spans so few decades that powers of ten would not do."""
    low, high = sorted(axis.get_view_interval())
    if low <= 0 or (high > 3e3 * low and not 1e-3 <= low < high <= 1e5):
        return
    if high < 4 * low:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    elif high < 300 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 30 * low else (1, 3)))
    in_full = 1e-4 <= low < high <= 2e5
    axis.set_major_formatter(FuncFormatter(lambda at, _: f"${f'{at:.6g}' if in_full else power_of_ten(at)}$"))
    axis.set_minor_formatter(NullFormatter())


def literal(text: str) -> str:
    """Keep matplotlib from reading a name as mathematics."""
    return text.replace("$", r"\$")
