"""CBC, the solver that comes with PuLP.

We start it ourselves. PuLP's own launcher splits paths at spaces, cannot stop a hung solver,
and does not report the proven bound. Each process gets one model: given a second, CBC 2.10 keeps
the first one's solution as its cut-off, and calls a wrong answer optimal.
"""

import re
import shutil
import subprocess
import tempfile
import threading
import time
from functools import cache
from pathlib import Path

import pulp

from xlsolver.optimize.solvers.jobs import Job, Outcome

NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)
# On a model the size of one voyage, plain branching takes a third to two thirds of the time.
SMALL_MODEL_VARIABLES = 400
PLAIN_BRANCHING = "-cuts off -heuristics off"


@cache
def executable() -> str | None:
    """PuLP's CBC, else one on the PATH. It must start: PuLP's needs Rosetta on a newer Mac."""
    for path in filter(None, (pulp.PULP_CBC_CMD.pulp_cbc_path, shutil.which("cbc"))):
        try:
            subprocess.run(
                [path, "-quit"],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                check=True,
                timeout=30,
                creationflags=NO_CONSOLE,
            )
        except (OSError, subprocess.SubprocessError):
            continue
        return str(path)
    return None


class CbcJob(Job):
    label = "CBC"

    def __init__(self, problem: pulp.LpProblem, gap: float) -> None:
        self._problem, self._gap = problem, gap
        self._process: subprocess.Popen[str] | None = None
        self._stopped = False
        self._starting = threading.Lock()

    def run(self, limit_s: float) -> Outcome:
        with tempfile.TemporaryDirectory(prefix="xlsolver-", ignore_cleanup_errors=True) as folder:
            variables, names, *_ = self._problem.writeMPS(Path(folder, "model.mps"), rename=1)
            started = time.monotonic()
            log = self._launch(folder, limit_s)
            timed_out = time.monotonic() - started >= limit_s
            verdict, *lines = Path(folder, "model.sol").read_text("ascii", "replace").splitlines()

        if verdict.startswith(("Infeasible", "Integer infeasible")):
            # Stopped while preprocessing, CBC also says infeasible.
            return Outcome(finished=not timed_out)
        if not verdict.startswith(("Optimal", "Stopped")):
            raise RuntimeError(verdict)
        if "no integer solution" in verdict or verdict.startswith("Stopped on iterations"):
            return Outcome(finished=False)
        values = {cells[-3]: float(cells[-2]) for cells in map(str.split, lines) if cells}
        for variable in variables:
            variable.varValue = values.get(names[variable.name], 0.0)
        cost_usd = float(verdict.split()[-1])
        finished = verdict.startswith("Optimal")
        if bound := re.search(r"^Lower bound:\s+(\S+)", log, re.MULTILINE):
            return Outcome(finished, cost_usd, float(bound[1]))
        return Outcome(finished, cost_usd, cost_usd if finished else 0.0)

    def stop(self) -> None:
        with self._starting:
            self._stopped = True
            if self._process:
                self._process.kill()

    def _launch(self, folder: str, limit_s: float) -> str:
        small = self._problem.numVariables() <= SMALL_MODEL_VARIABLES
        options = (
            f"model.mps -timeMode elapsed -seconds {limit_s} -ratioGap {self._gap} "
            f"-integerTolerance 1e-9 {PLAIN_BRANCHING * small} -solve -solution model.sol"
        )
        with self._starting:
            if self._stopped:
                raise RuntimeError("it was stopped")
            self._process = process = subprocess.Popen(
                [str(executable()), *options.split()],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                errors="replace",
                creationflags=NO_CONSOLE,
            )
        log, _ = process.communicate()
        if process.returncode:
            raise RuntimeError(f"it ended with code {process.returncode}")
        return log
