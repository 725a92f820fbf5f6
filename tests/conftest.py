import os

import pytest
from hypothesis import settings

import bsffast
from bsffast.compute import progress

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")

# Test workers run side by side, so their subprocesses keep to one thread.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def _fresh_warnings():
    bsffast.reset_warnings()


@pytest.fixture(autouse=True)
def _no_bar_on_a_slow_machine(monkeypatch):
    monkeypatch.setattr(progress, "_DELAY", 1e6)


# These run whole workflows, installations, notebooks or Mathics3, and take as long as all the others.
_SLOW = (
    "test_workflow.py",
    "test_workflow_faults",
    "test_workflow_trust",
    "test_install",
    "mathematica",
    "worked_example_runs",
    "workflow_commands",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if any(word in item.nodeid.partition("[")[0] for word in _SLOW):
            item.add_marker(pytest.mark.slow)
