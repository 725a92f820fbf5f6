"""With include="none", Ωh² and its doubts stay what they were.

stored/densities.jsonl has 200 seeded points of every kind, from our own code. So this test shows
that a number has changed, and not that it is right.
"""

import json

import pytest
from papers_physics import relic
from support import ROOT, assert_close, ignoring_validity

from bsffast import Model

STORED = [json.loads(line) for line in (ROOT / "tests/stored/densities.jsonl").read_text().splitlines()]
PARTS = 8


@ignoring_validity
@pytest.mark.parametrize("part", range(PARTS))
def test_a_stored_point_keeps_its_density_its_regime_and_its_doubts(part):
    for row in STORED[part::PARTS]:
        point, model = row["point"], row["point"]["model"]
        history = relic.evolve(**point | {"model": Model(**model) if isinstance(model, dict) else model})
        assert_close(history.omega_h2, row["omega_h2"], 1e-6)
        assert history.regime == row["regime"], point
        recorded = {kind: effect for kind, effect in row["doubts"].items() if abs(effect) > 0.01}
        found = {doubt.kind: doubt.effect for doubt in history.doubts}
        assert found == pytest.approx(recorded, rel=1e-6, abs=1e-6), point
