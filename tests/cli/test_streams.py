"""Whatever happens to standard error, or to a plot, the rows are written."""

import os
import subprocess
import sys

import pytest
from support import ignoring_inclusions, python

from bsffast.cli import main

# It warns, and shows its bar at once.
SCAN = "relic S3M_uR --m 1100,1200 --m-chi 1000 --yukawa 1 --format csv --workers 2"
PROGRAM = "import sys; from bsffast.compute import progress; progress._DELAY = 0; "


def with_standard_error(state, code, *arguments):
    reading, writing = os.pipe()
    os.close(reading)
    try:
        return subprocess.run(
            [sys.executable, "-c", PROGRAM + code, *arguments],
            stdout=subprocess.PIPE,
            stderr=writing,
            preexec_fn=(lambda: os.close(2)) if state == "closed" else None,
            text=True,
        )
    finally:
        os.close(writing)


@pytest.mark.parametrize("state", ["dead", "closed"])
def test_the_command_prints_its_rows_and_nothing_else(state):
    done = with_standard_error(state, "from bsffast.cli import main; sys.exit(main())", *SCAN.split())
    assert done.returncode == 0
    assert [line.split(",")[0] for line in done.stdout.splitlines()] == ["m", "1100.0", "1200.0"]


@pytest.mark.parametrize("state", ["dead", "closed"])
def test_an_error_keeps_its_status(state):
    done = with_standard_error(state, "from bsffast.cli import main; sys.exit(main())", "relic", "nothing")
    assert (done.returncode, done.stdout) == (2, "")


@pytest.mark.parametrize(("state", "first"), [("dead", ""), ("closed", ""), ("dead", "sys.stderr.close(); ")])
def test_a_call_returns_its_numbers(state, first):
    call = "from bsffast import relic; print(relic.density('dQCD-S', [100, 200], 0.05, workers=2).size)"
    assert with_standard_error(state, first + call).stdout == "2\n"


def test_a_closed_standard_output_is_an_error():
    code = "import sys; sys.stdout = None; from bsffast.cli import main; "
    done = python(code + "sys.exit(main('xs QCD-SU --x 100 --m 1e3 --format csv'.split()))", check=False)
    assert done.returncode == 2 and "standard output is closed" in done.stderr


@ignoring_inclusions
def test_a_plot_that_cannot_be_written_costs_no_row(tmp_path, capsys):
    (tmp_path / "plot.png").mkdir()
    assert (
        main(["relic", "QCD-SU", "--m", "1020,1030", "--m-chi", "1000", "--plot", str(tmp_path / "plot.png")])
        == 2
    )
    assert len(capsys.readouterr().out.splitlines()) == 3
