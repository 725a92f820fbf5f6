"""Each parameter is declared once, and so has one domain in Python, in the shell and in a config."""

import json

import pytest
from papers_physics import relic
from support import assert_close, ignoring_validity
from workflow_support import plan

import bsffast
from bsffast.basics.parameter import LARGEST
from bsffast.cli import main
from bsffast.sectors.parameters import PARAMETERS
from bsffast.workflow.pipeline.config import ConfigError

pytestmark = ignoring_validity
STABLE = {"model": "dQED-F", "m": 300, "alpha": 0.05}


def point_for(name):
    """One at which that parameter means something."""
    if name == "yukawa":
        return {"model": "S3M_eR", "m": 300, "m_chi": 250}
    if name == "sigma_mixed":
        return STABLE | {"model": "dQED-F+dQED-S", "m_chi": 290}
    needs_partner = name in ("width", "conversion", "g_chi") or name.startswith("sigma_chi")
    return STABLE | {"m_chi": 290} if needs_partner else STABLE


@pytest.mark.parametrize("name", [name for name, each in PARAMETERS.items() if each.may_vanish])
def test_a_list_may_hold_0_wherever_python_takes_it(name, capsys, tmp_path):
    point, values = point_for(name), [0, 1e-9]
    expected = relic.density(**point, **{name: values}, bound_states=False)
    numbers = {key: value for key, value in point.items() if key != "model"}

    flags = [f"--{key.replace('_', '-')}={value}" for key, value in (numbers | {name: "0,1e-9"}).items()]
    options = ["--include=none", "--no-bound-states", "--format=json", f"--plot={tmp_path / 'plot.svg'}"]
    assert main(["relic", point["model"], *flags, *options]) == 0
    assert_close([row["omega_h2"] for row in json.loads(capsys.readouterr().out)], expected, 1e-12)

    options = numbers | {"include": "none", "bound_states": False}
    scan = plan(
        json.dumps({"scans": {"s": {"model": point["model"], "grid": {name: values}, "options": options}}})
    )
    assert_close(scan.scans["s"].run(scan.scans["s"].points(0))["omega_h2"], expected, 1e-12)


def test_a_logarithmic_range_cannot_reach_0():
    with pytest.raises(ConfigError, match="spacing: linear"):
        plan("scans: {s: {model: QCD-SU, grid: {m: 1000, splitting: {min: 0, max: 20, count: 3}}}}")


def test_a_width_of_0_makes_the_particle_stable():
    stable = relic.density("QED-S", 300, m_chi=299.9, conversion=0)
    assert_close(relic.density("QED-S", 300, m_chi=299.9, width=0), stable, 1e-12)
    assert relic.density("QED-S", 300, width=0) == relic.density("QED-S", 300)


@pytest.mark.parametrize("name", PARAMETERS)
@pytest.mark.parametrize("value", [1e-300, 1e-60, 1e-30, LARGEST, 1e300])
def test_an_extreme_parameter_gives_a_density_or_a_refusal(name, value):
    try:
        assert relic.density(**point_for(name) | {name: value}, bound_states=False) >= 0
    except (ValueError, RuntimeError) as error:
        assert len(str(error)) > 20


@pytest.mark.parametrize("call", [bsffast.vacuumXS, bsffast.annihilationXS])
@pytest.mark.parametrize("m", [1e-300, 1e300])
def test_a_cross_section_beyond_the_range_of_a_float_is_refused(call, m):
    with pytest.raises(ValueError, match="range of a float"):
        call("dQED-F", 0.5, m, 0.05)
