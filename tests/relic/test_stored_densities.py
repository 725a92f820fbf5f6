"""Ωh², its regime and its doubts stay what they were.

The seeded points in stored/ are of every kind, and from our own code. So this test shows that a number has
changed, and not that it is right. densities.jsonl has the paper's physics. best_densities.jsonl has the
default, with hidden sectors and several flavours.
"""

import json

import pytest
from support import ROOT, assert_close, ignoring_validity

from bsffast import Model, relic
from bsffast.relic.scan import Scan
from bsffast.relic.traits import possible_kinds

PARTS = 8


def stored(name, **options):
    rows = [json.loads(line) for line in (ROOT / "tests/stored" / name).read_text().splitlines()]
    for row in rows:
        model = row["point"]["model"]
        row["point"] |= {"model": Model(**model) if isinstance(model, dict) else model, **options}
    return rows


STORED = stored("densities.jsonl", include="none") + stored("best_densities.jsonl")


@ignoring_validity
@pytest.mark.parametrize("part", range(PARTS))
def test_a_stored_point_keeps_its_density_its_regime_and_its_doubts(part):
    for row in STORED[part::PARTS]:
        history = relic.evolve(**row["point"])
        assert_close(history.omega_h2, row["omega_h2"], 1e-6)
        assert history.regime == row["regime"], row["point"]
        recorded = {kind: effect for kind, effect in row["doubts"].items() if abs(effect) > 0.01}
        found = {doubt.kind: doubt.effect for doubt in history.doubts}
        assert found == pytest.approx(recorded, rel=1e-6, abs=1e-6), row["point"]
        assert found.keys() <= possible_kinds(Scan(**row["point"])), row["point"]
