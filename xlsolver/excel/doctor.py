"""Check each link from the button to the solver, and say how to mend one that is broken."""

import locale
import platform
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from typing import Literal

from xlsolver import log
from xlsolver.case.case import Case, with_settings
from xlsolver.case.settings import SolverName
from xlsolver.excel.desktop import documents_folder
from xlsolver.excel.install import PYTHON_VARIABLE, Computer, is_current
from xlsolver.excel.libreoffice import bridge
from xlsolver.excel.template import example
from xlsolver.optimize.planner import solve
from xlsolver.optimize.solvers.choice import LABELS, installed
from xlsolver.problems import XlsolverError
from xlsolver.report.render.files import whole_file

PAPER_TOTAL_USD = 1_066_152
REPORTED_LOG_LINES = 60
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


def save_report(findings: Sequence[Finding]) -> Path:
    """A text file for a user to send us. It has nothing from their workbooks, nor their name."""
    lines = [
        f"xlsolver doctor, {datetime.now():%Y-%m-%d %H:%M}",
        log.versions(),
        f"Region: {locale.getlocale()[0]}",
        "",
        *map(str, findings),
        "",
        "The log of this check:",
        *log.lines_since("xlsolver doctor")[-REPORTED_LOG_LINES:],
    ]
    with whole_file(path := documents_folder() / "xlsolver doctor.txt") as draft:
        draft.write_text("\n".join(lines).replace(str(Path.home()), "~") + "\n", "utf-8")
    return path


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
        fix = "Unpack the download afresh, and double-click Set up xlsolver."
        return Finding("FAIL", f"{computer.python} cannot load xlsolver: {failure}", fix)
    return Finding(
        "ok", f"Python {platform.python_version()} loads xlsolver {version('xlsolver')}."
    )


def _solvers() -> list[Finding]:
    case = example("paper").case
    findings = {name: _solver(case, name) for name in LABELS}
    if findings["highs"].verdict == "ok" and not installed("cbc"):
        # As on Windows on ARM, or on a Mac without Rosetta.
        findings["cbc"] = Finding("skip", "CBC does not run on this computer, so HiGHS is used.")
    return list(findings.values())


def _solver(case: Case, name: SolverName) -> Finding:
    label = LABELS[name]
    if name == "cplex" and not installed(name):
        return Finding("skip", "CPLEX is optional, and not installed.")
    try:
        total_usd = solve(with_settings(case, solver=name), method="single").costs.total
    except XlsolverError as error:
        return Finding("FAIL", error.problems[0].what, error.problems[0].fix)
    if abs(total_usd / PAPER_TOTAL_USD - 1) <= case.settings.gap:
        return Finding("ok", f"{label} solves the example.")
    what = f"{label} gives a total of {total_usd:,.0f} for the example, not {PAPER_TOTAL_USD:,}."
    return Finding("FAIL", what, "Reinstall it, or set another Solver in Settings.")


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
    if problem := bridge.obstacle():
        return Finding("FAIL", problem.what, problem.fix)
    return Finding("ok", "LibreOffice can run the buttons.")
