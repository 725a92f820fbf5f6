"""Results show themselves in a real Jupyter kernel, and the plots of scans can be read."""

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from papers_physics import relic
from support import assert_close, ignoring_validity

MASSES, SPLITTINGS = np.geomspace(200, 3000, 7), np.geomspace(2, 60, 5)


def test_results_show_themselves_in_a_notebook():
    cells = [
        "import bsffast; from bsffast import relic; history = relic.evolve('QCD-S', 1020, m_chi=1000)",
        "history",
        "history.plot()",
        "bsffast.plot_bound_states(bsffast.bound_states('dQED-S', 100, 1e3, 0.1, n_max=5))",
        "history.plot().show()",
        "history.plot()",  # now that pyplot is loaded
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    silent, text, *pictures = (cell.outputs for cell in NotebookClient(notebook).execute().cells)
    assert not silent
    assert "Ωh² = 0.0" in (printed := text[0].data["text/plain"]) and printed.count("\n") < 5
    for (picture,) in pictures:
        assert len(picture.data["image/png"]) > 10000


def texts(artists):
    return [artist.get_text().strip("$") for artist in artists]


def assert_legend_fits(figure):
    box = figure.legends[0].get_window_extent()
    assert box.x0 >= 0 and box.x1 <= figure.bbox.width


@ignoring_validity
def test_two_parameters_give_contours_with_the_observed_density():
    grid = {"m": MASSES[:, None], "splitting": SPLITTINGS}
    figure = relic.plot_scan(relic.density("QCD-SU", **grid), **grid)
    axes = figure.axes[0]
    m, splitting = axes.collections[-1].get_paths()[0].vertices.T
    assert_close(relic.density("QCD-SU", m, splitting=splitting), 0.12, 0.25)
    assert {"200", "500", "1000"} <= set(texts(axes.get_xticklabels()))
    assert "0.12" in texts(figure.legends[0].texts)[0]


@ignoring_validity
def test_curves_have_a_legend_that_fits():
    grid = {"splitting": np.array([[0.2], [5], [12.345]]), "m": MASSES}
    values, doubts = relic.density("QCD-SU", **grid, return_error=True)
    figure = relic.plot_scan(values, doubt=doubts, **grid)
    assert_legend_fits(figure)
    labels = " ".join(texts(figure.legends[0].texts))
    assert all(words in labels for words in ("= 0.2$", "= 5$", "= 0.12", "in doubt"))


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"m": MASSES[:, None]}, "span the values' shape"),
        ({"m": MASSES[:, None] * SPLITTINGS}, "axis of its own"),
        ({"mass": MASSES}, "unknown parameter"),
    ],
)
def test_parameters_that_are_no_grid_are_refused(parameters, words):
    with pytest.raises(ValueError, match=words):
        relic.plot_scan(np.ones((7, 5)), **parameters)
