import os
from uuid import uuid4

import pytest
from hypothesis import HealthCheck, settings

from tests.support.tools import MISSING
from xlsolver import log

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if any(marker.args[0] != "posix" for marker in item.iter_markers("needs")):
            item.add_marker("slow")


def pytest_runtest_setup(item):
    for marker in item.iter_markers("needs"):
        if reason := MISSING[marker.args[0]]():
            if os.environ.get("CI"):
                pytest.fail(f"May not be skipped in CI: {reason}")
            pytest.skip(reason)


@pytest.fixture(params=["cbc", "highs", pytest.param("cplex", marks=pytest.mark.needs("cplex"))])
def solver(request):
    return request.param


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def log_file(tmp_path_factory, monkeypatch):
    """Tests stay out of the user's own log."""
    path = tmp_path_factory.getbasetemp() / "logs" / f"{uuid4().hex}.log"
    monkeypatch.setenv(log.PATH_VARIABLE, str(path))
    return path
