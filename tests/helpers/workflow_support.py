"""Runs the workflow in a scratch copy of the project."""

import json
import shutil
import sys

import yaml
from snakemake.utils import update_config
from support import ROOT, run

from bsffast.workflow.pipeline.config import checked_config
from bsffast.workflow.pipeline.plan import Plan
from bsffast.workflow.pipeline.scan_schema import read_schema

_COPIED = ("Snakefile", "environment.yml", "config", "profiles", "workflow", "src")
# Fewer jobs than the tiny config's, for the tests that run the table rules again and again.
# With 16 levels the network is swept as well as eliminated, so a run needs the kernels of both.
SMALL = {"models": ["QCD-SU", "dQED-S"], "masses_per_job": 6, "n_max": 16}


class Project:
    """A copy whose source a test may edit. `directory` is where it runs, by default the copy itself."""

    def __init__(self, folder, directory=None):
        self.folder, self.directory = folder, directory or folder
        folder.mkdir(parents=True, exist_ok=True)
        for name in _COPIED:
            copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy2
            copy(ROOT / name, folder / name)
        self.results = self.directory / "results/tiny"

    def command(self, *arguments, cores=2, **config):
        overrides = self.folder / "overrides.yaml"
        overrides.write_text(yaml.safe_dump(config))
        files = ["--configfile", self.folder / "config/tiny.yaml", overrides]
        elsewhere = ["--directory", self.directory] if self.directory != self.folder else []
        return [sys.executable, "-m", "snakemake", *files, *elsewhere, "--cores", str(cores), *arguments]

    def run(self, *arguments, check=True, env=None, **config):
        done = run(*self.command(*arguments, **config), cwd=self.folder, check=check, env=env, timeout=900)
        done.text = done.stdout + done.stderr
        return done

    def planned(self, *arguments, **config):
        """The rules that a run would execute."""
        lines = self.run("--dry-run", *arguments, **config).text.splitlines()
        return {line.split()[1].rstrip(":") for line in lines if line.startswith(("rule ", "localrule "))}

    def tables(self):
        return {path.name: path.read_bytes() for path in (self.results / "tables").iterdir()}

    def json(self, name):
        return json.loads((self.results / name).read_text())

    def append(self, name, text):
        with (self.folder / name).open("a") as file:
            file.write(text)


def plan(text):
    """What the workflow makes of a config."""
    config = yaml.safe_load((ROOT / "config/config.yaml").read_text())
    update_config(config, yaml.safe_load(text))
    made = Plan(checked_config(config, read_schema(ROOT / "workflow/schemas/config.schema.yaml")))
    made.check_inputs()
    return made
