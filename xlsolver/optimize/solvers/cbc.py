"""CBC, the solver that comes with PuLP.

We start it ourselves. PuLP's own launcher splits paths at spaces, cannot stop a hung solver,
and does not report the proven bound. Each process gets one model: given a second, CBC 2.10 keeps
the first one's solution as its cut-off, and calls a wrong answer optimal.
"""

import math
import re
import shutil
import subprocess
import tempfile
import threading
import time
from functools import cache
from pathlib import Path

import pulp

from xlsolver.optimize.solvers.jobs import SMALL_MODEL_VARIABLES, Job, Outcome

NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)
# Plain branching solves most single voyages in a third of the time. On the rest it flounders, so
# it gets only a few nodes before CBC starts again with its cuts and heuristics. CBC's
# "mini" search is off, because it starts at node 500 and then runs far past the limit on nodes.
PLAIN_BRANCHING = (
    "-cuts off -heuristics off -preprocess off -strong 2 -trust 1 -depthMiniBab -999 -maxNodes 2000"
)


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
        ends_at = time.monotonic() + limit_s
        with tempfile.TemporaryDirectory(prefix="xlsolver-", ignore_cleanup_errors=True) as folder:
            variables, names, *_ = self._problem.writeMPS(Path(folder, "model.mps"), rename=1)
            best = Outcome(finished=False)
            for strategy in [PLAIN_BRANCHING] * (len(variables) <= SMALL_MODEL_VARIABLES) + [""]:
                outcome, values = self._attempt(folder, strategy, ends_at)
                if outcome.finished or (outcome.cost_usd or math.inf) < (best.cost_usd or math.inf):
                    best = outcome
                    for variable in variables:
                        variable.varValue = values.get(names[variable.name], 0.0)
                if outcome.finished or time.monotonic() >= ends_at:
                    break
        return best

    def _attempt(
        self, folder: str, strategy: str, ends_at: float
    ) -> tuple[Outcome, dict[str, float]]:
        solution = Path(folder, "model.sol")
        solution.unlink(missing_ok=True)
        log = self._launch(folder, f"-seconds {max(0.001, ends_at - time.monotonic())} {strategy}")
        verdict, *lines = solution.read_text("ascii", "replace").splitlines()
        if verdict.startswith(("Infeasible", "Integer infeasible")):
            # Stopped while preprocessing, CBC also says infeasible.
            return Outcome(finished=time.monotonic() < ends_at), {}
        if not verdict.startswith(("Optimal", "Stopped")):
            raise RuntimeError(verdict)
        if "no integer solution" in verdict or verdict.startswith("Stopped on iterations"):
            return Outcome(finished=False), {}
        values = {cells[-3]: float(cells[-2]) for cells in map(str.split, lines) if cells}
        cost_usd, finished = float(verdict.split()[-1]), verdict.startswith("Optimal")
        if bound := re.search(r"^Lower bound:\s+(\S+)", log, re.MULTILINE):
            return Outcome(finished, cost_usd, float(bound[1])), values
        return Outcome(finished, cost_usd, cost_usd if finished else 0.0), values

    def stop(self) -> None:
        with self._starting:
            self._stopped = True
            if self._process:
                self._process.kill()

    def _launch(self, folder: str, strategy: str) -> str:
        options = (
            f"model.mps -timeMode elapsed -ratioGap {self._gap} -integerTolerance 1e-9 "
            f"{strategy} -solve -solution model.sol"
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
