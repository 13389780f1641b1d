"""Check each link from the button to the solver, and say how to mend one that is broken."""

import platform
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.metadata import version
from typing import Literal

from xlsolver.case.case import with_settings
from xlsolver.excel.install import PYTHON_VARIABLE, Computer, is_current
from xlsolver.excel.libreoffice import office
from xlsolver.excel.template import example
from xlsolver.optimize.planner import solve
from xlsolver.optimize.solvers.choice import LABELS, installed
from xlsolver.problems import XlsolverError

PAPER_TOTAL_USD = 1_066_152
RUN_SETUP = "Close Excel and run: xlsolver setup"


@dataclass(frozen=True)
class Finding:
    verdict: Literal["ok", "skip", "FAIL"]
    what: str
    fix: str = ""

    def __str__(self) -> str:
        return f"{self.verdict:<5} {self.what}" + (f"\n      {self.fix}" if self.fix else "")


def examine(computer: Computer) -> Iterator[Finding]:
    yield _python(computer)
    yield from _solvers()
    if not computer.has_excel:
        yield _libreoffice()
        return
    for target, source in computer.copies.items():
        if is_current(target, source):
            yield Finding("ok", f"{target.name} matches xlwings {version('xlwings')}.")
        else:
            state = "is of another xlwings version" if target.exists() else "is not installed"
            yield Finding("FAIL", f"{target.name} {state} in {target.parent}.", RUN_SETUP)
    yield _interpreter(computer)


def _python(computer: Computer) -> Finding:
    """In a new process, as a button would start it."""
    command = [str(computer.python), "-P", "-c", "import xlsolver.excel.buttons"]
    try:
        result = subprocess.run(
            command, capture_output=True, text=True, errors="replace", timeout=300
        )
        failure = result.returncode and (result.stderr.strip() or "it crashed").splitlines()[-1]
    except (OSError, subprocess.TimeoutExpired) as error:
        failure = str(error)
    if failure:
        fix = "Install it again, from the xlsolver folder: python -m pip install ."
        return Finding("FAIL", f"{computer.python} cannot load xlsolver: {failure}", fix)
    return Finding(
        "ok", f"Python {platform.python_version()} loads xlsolver {version('xlsolver')}."
    )


def _solvers() -> Iterator[Finding]:
    case = example("paper").case
    for name, label in LABELS.items():
        if name == "cplex" and not installed(name):
            yield Finding("skip", "CPLEX is optional, and not installed.", "pip install cplex")
            continue
        try:
            # The single model, because the fast method may not need a solver at all.
            total_usd = solve(with_settings(case, solver=name), method="single").costs.total
        except XlsolverError as error:
            yield Finding("FAIL", error.problems[0].what, error.problems[0].fix)
            continue
        if abs(total_usd / PAPER_TOTAL_USD - 1) <= case.settings.gap:
            yield Finding("ok", f"{label} solves the example.")
        else:
            what = f"{label} gives USD {total_usd:,.0f} for the example, not {PAPER_TOTAL_USD:,}."
            yield Finding("FAIL", what, "Reinstall it, or set another Solver in Settings.")


def _interpreter(computer: Computer) -> Finding:
    if computer.platform == "win32":
        setting = computer.variables.get(PYTHON_VARIABLE)
        is_ours = setting == str(computer.python)
    else:
        setting = computer.launcher.read_text("utf-8") if computer.launcher.is_file() else None
        is_ours = setting == computer.launcher_text
    if not is_ours:
        what = "Workbooks use another Python." if setting else "Workbooks cannot find a Python."
        return Finding("FAIL", what, RUN_SETUP)
    if computer.platform == "darwin" and " " in str(computer.home):
        return Finding(
            "FAIL",
            "xlwings on a Mac cannot start Python from a home folder with a space in its path.",
            "Use an account whose home has none, or the command: xlsolver solve BOOK",
        )
    return Finding("ok", f"Workbooks use {computer.python}.")


def _libreoffice() -> Finding:
    if problem := office.obstacle():
        return Finding("FAIL", problem.what, problem.fix)
    return Finding("ok", "LibreOffice can run the buttons.")
