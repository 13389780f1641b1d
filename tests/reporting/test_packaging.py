"""Installed from a wheel or from a git URL, the command works outside the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.tools import copy_project

pytestmark = pytest.mark.needs("build")


def output(*command, **options):
    result = subprocess.run([*map(str, command)], capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_new_and_solve_from_an_installed_package(tmp_path, source):
    project = copy_project(tmp_path / "project")
    if source == "wheel":
        output(sys.executable, "-m", "build", "--no-isolation", project)
        [package] = project.glob("dist/*.whl")
    else:
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for step in (["init"], ["add", "."], [*identity, "commit", "-m", "test"]):
            output("git", *step, cwd=project)
        package = f"git+{project.as_uri()}"
    site = tmp_path / "site"
    options = ["--no-deps", "--no-build-isolation", "--target", site]
    output(sys.executable, "-m", "pip", "install", *options, package)
    shutil.rmtree(project, ignore_errors=True)

    def python(*arguments):
        return output(sys.executable, *arguments, env=os.environ | {"PYTHONPATH": str(site)})

    assert Path(python("-c", "import xlsolver; print(xlsolver.__file__)").strip()).is_relative_to(
        site
    )
    python("-m", "xlsolver", "new", "mine.xlsm")
    assert "USD 1,066,152" in python("-m", "xlsolver", "solve", "mine.xlsm")
