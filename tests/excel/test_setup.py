"""Set-up, undo and doctor, in temporary home folders laid out as on Windows and on a Mac."""

import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from tests.support.tools import ROOT
from xlsolver import XlsolverError
from xlsolver.excel import doctor
from xlsolver.excel.install import Computer, set_up, undo
from xlsolver.optimize.solvers import choice

OWN_SETTINGS = '"INTERPRETER_WIN","C:\\conda\\python.exe"\r\n"SHOW CONSOLE","True"\r\n'


class Variables(dict):
    def set(self, name, value):
        self.pop(name, None)
        self.update({name: value} if value else {})


def files(home):
    return {path: path.read_bytes() for path in home.rglob("*") if path.is_file()}


@pytest.fixture(params=["win32", "darwin"])
def computer(request, tmp_path):
    home = tmp_path / "Bagian Operási"
    for folder in (".xlwings", "Library/Containers/com.microsoft.Excel/Data"):
        (home / folder).mkdir(parents=True)
        (home / folder / "xlwings.conf").write_text(OWN_SETTINGS)
    return Computer(
        request.param, home, str(home / "AppData/Roaming"), Path(sys.executable), Variables()
    )


def failures(computer):
    return "\n".join(str(found) for found in doctor.examine(computer) if found.verdict == "FAIL")


def test_set_up_can_be_repeated_and_undone(computer):
    before = files(computer.home)
    set_up(computer)
    after = files(computer.home)
    assert after.items() >= before.items()
    assert computer.addin.read_bytes()[:2] == b"PK"
    assert computer.addin.parent.name == {"win32": "XLSTART", "darwin": "Excel"}[computer.platform]
    if computer.platform == "win32":
        assert computer.variables == {"XLSOLVER_PYTHON": sys.executable}
    else:
        assert list(computer.home.glob("Library/Application Scripts/*/xlwings-*.applescript"))
    set_up(computer)
    assert files(computer.home) == after
    undo(computer)
    assert files(computer.home) == before and not computer.variables
    assert undo(computer) == ["Nothing was set up."]


@pytest.mark.parametrize("same_version", [False, True])
def test_undo_leaves_the_add_in_that_was_there_before(computer, same_version):
    computer.addin.parent.mkdir(parents=True)
    theirs = computer.copies[computer.addin].read_bytes() if same_version else b"xlwings 0.30"
    computer.addin.write_bytes(theirs)
    assert ("replaced another version" in " ".join(set_up(computer))) != same_version
    set_up(computer)
    undo(computer)
    assert computer.addin.read_bytes() == theirs


def test_an_add_in_that_excel_holds_open(computer, monkeypatch):
    def locked(source, target):
        raise PermissionError(13, "Permission denied", str(target))

    monkeypatch.setattr(shutil, "copyfile", locked)
    with pytest.raises(XlsolverError, match="Close Excel"):
        set_up(computer)


@pytest.mark.needs("posix")
def test_the_mac_launcher_starts_a_python_with_spaces_in_its_path(tmp_path):
    python = tmp_path / "Planner's é env" / "python"
    python.parent.mkdir()
    python.symlink_to(sys.executable)
    set_up(computer := Computer("darwin", tmp_path, None, python))
    assert subprocess.check_output([computer.launcher, "-c", "print('a  b')"]) == b"a  b\n"


@pytest.mark.slow
def test_doctor_finds_each_fault_and_its_fix_works(computer):
    before = failures(computer)
    assert "xlwings.xlam is not installed" in before and "cannot find a Python" in before
    assert "xlsolver setup" in before

    set_up(replace(computer, python=Path("/old/python")))
    computer.addin.write_bytes(b"xlwings 0.30")
    stale = failures(computer)
    assert "another xlwings version" in stale and "use another Python" in stale

    set_up(computer)
    if computer.platform == "darwin":
        assert "home folder with a space" in failures(computer)
        computer = replace(computer, home=computer.home.rename(computer.home.with_name("planner")))
    assert failures(computer) == ""


@pytest.mark.slow
def test_doctor_finds_a_broken_python_and_a_wrong_solver(computer, monkeypatch):
    monkeypatch.setattr(doctor, "PAPER_TOTAL_USD", 1)
    found = failures(replace(computer, python=computer.home / "gone"))
    assert "cannot load xlsolver" in found and "CBC gives a total of 1,066,152" in found


def test_doctor_accepts_a_computer_where_only_highs_runs(monkeypatch):
    for module in (doctor, choice):
        monkeypatch.setattr(module, "installed", lambda name: name == "highs")
    verdicts = {finding.what.split()[0]: finding.verdict for finding in doctor._solvers()}
    assert verdicts == {"CPLEX": "skip", "CBC": "skip", "HiGHS": "ok"}


@pytest.mark.needs("posix")
@pytest.mark.parametrize("has_python", [False, True])
def test_the_mac_double_click_script(tmp_path, has_python):
    (tools := tmp_path / "bin").mkdir()
    if has_python:
        fake = """#!/bin/sh
echo "$*" >> "$HOME/log"
if [ "$2" = venv ]; then /bin/mkdir -p "$3/bin"; /bin/cp "$0" "$3/bin/python"; fi
"""
        (tools / "python3").write_text(fake)
        (tools / "python3").chmod(0o755)
    (home := tmp_path / "Planner é").mkdir()
    environment = {"PATH": str(tools), "HOME": str(home)}
    script = ROOT / "Set up xlsolver.command"
    result = subprocess.run([script], env=environment, capture_output=True, text=True)
    if has_python:
        steps = [line.split()[1:3] for line in (home / "log").read_text().splitlines()[2:]]
        assert steps == [["pip", "install"], ["xlsolver", "setup"]]
        assert (home / "log").read_text().endswith("setup --open\n")
    else:
        assert "needs Python 3.11 or newer" in result.stdout
    assert result.returncode == (not has_python)
