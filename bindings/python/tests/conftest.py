from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def this_checkout(monkeypatch):
    """Where the wheel is installed, that is what is tested."""
    if not find_spec("conewalk_app"):
        monkeypatch.setenv("CONEWALK", str(ROOT / "bin/conewalk.js"))
        monkeypatch.setenv("PYTHONPATH", str(ROOT / "bindings/python/src"))
    monkeypatch.delenv("CONEWALK_WATCH", raising=False)


@pytest.fixture
def root():
    return ROOT
