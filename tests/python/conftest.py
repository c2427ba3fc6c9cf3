import json
import subprocess
import sys
from pathlib import Path

import pandas
import polars
import pytest


@pytest.fixture(autouse=True)
def in_project(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])


@pytest.fixture(params=[pandas, polars], ids=["pandas", "polars"])
def frames(request):
    return request.param


@pytest.fixture
def command():
    """The JSON of the command that the package installs."""

    def run(line):
        program = Path(sys.executable).with_name("lockmaster")
        done = subprocess.run([program, *line.split(), "--format", "json"], capture_output=True, check=False)
        assert done.returncode in (0, 1), done.stderr
        return json.loads(done.stdout)

    return run
