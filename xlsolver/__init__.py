"""Choose ships, speeds and bunkering for liner routes.

    case = xlsolver.read_case("TollLaut.xlsm", settings={"Opening fuel": "repeating"})
    plan = xlsolver.solve(case)
    xlsolver.tables(plan)["bunkering"]

The names in `__all__` are the whole public API.
"""

from xlsolver.case.case import Case
from xlsolver.optimize.planner import solve
from xlsolver.plan.plan import Plan
from xlsolver.problems import InputError, NoPlanError, Problem, SolverError, XlsolverError
from xlsolver.report.results import tables
from xlsolver.sheets.reader import read_case

__all__ = [
    "Case",
    "InputError",
    "NoPlanError",
    "Plan",
    "Problem",
    "SolverError",
    "XlsolverError",
    "read_case",
    "solve",
    "tables",
]
