import json
import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from diagnost.cli.dispatch import run

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code in (0, 1), self.err
        return json.loads(self.out)


@pytest.fixture(autouse=True)
def private_state(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("DIAGNOST_HOME", str(tmp_path_factory.mktemp("state")))
    monkeypatch.setenv("DIAGNOST_USER", "Tester")


@pytest.fixture
def cli(capsys):
    """Run a command in this process: cli("fmea", path, "--json").json"""

    def call(*arguments):
        capsys.readouterr()
        code = run([str(argument) for argument in arguments])
        return Outcome(code, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("DIAGNOST_CORPUS")
    if not folder or not Path(folder).is_dir():
        pytest.skip("DIAGNOST_CORPUS does not name the folder of real files")
    return Path(folder)


@pytest.fixture(scope="session")
def truth(corpus):
    return json.loads((corpus / "truth.json").read_text(encoding="utf-8"))
