import json
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import pbnobs

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def apoptosis():
    return pbnobs.read_network(ROOT / "examples/apoptosis.pbn")


@pytest.fixture
def cell_fate():
    return pbnobs.read_network(ROOT / "examples/cell-fate.bnet")


@pytest.fixture
def command(tmp_path):
    """Runs a subcommand on a network, with keyword arguments as its flags, and gives its JSON."""

    def run(name, network, *files, **options):
        model = tmp_path / "model.pbn"
        pbnobs.write_network(network, model)
        words = [ROOT / "build/pbnobs", name, model, *files, "--json"]
        for key, value in options.items():
            flag = "--" + key.replace("_", "-")
            if isinstance(value, dict):
                value = [f"{node}={bit}" for node, bit in value.items()]
            if value is True:
                words.append(flag)
            elif value != []:
                words += [flag, ",".join(value) if isinstance(value, list) else str(value)]
        done = subprocess.run(words, capture_output=True, text=True)
        assert done.stdout, done.stderr
        return json.loads(done.stdout)

    return run


@pytest.fixture
def script():
    """Runs code in an interpreter of its own, which must end well and say nothing on stderr."""

    def run(code):
        done = subprocess.run(
            [sys.executable, "-W", "ignore::DeprecationWarning", "-c", textwrap.dedent(code)],
            capture_output=True,
            text=True,
            timeout=120,
            env={**os.environ, "PYTHONFAULTHANDLER": "1"},
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.split()

    return run
