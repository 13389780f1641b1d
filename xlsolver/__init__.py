"""Choose ships, speeds and bunkering for liner routes.

    case = xlsolver.read_case("TollLaut.xlsm", settings={"Opening fuel": "repeating"})
    plan = xlsolver.solve(case)
    xlsolver.tables(plan)["bunkering"]

The names in `__all__` are the whole public API.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from xlsolver.problems import InputError, NoPlanError, Problem, SolverError, XlsolverError

if TYPE_CHECKING:
    from xlsolver.case.case import Case
    from xlsolver.optimize.planner import solve
    from xlsolver.plan.plan import Plan
    from xlsolver.reading.reader import read_case
    from xlsolver.report.frames import tables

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

# Loaded on first use, so that each entry point decides what it pays for at start-up.
_HOMES = {
    "Case": "case.case",
    "Plan": "plan.plan",
    "read_case": "reading.reader",
    "solve": "optimize.planner",
    "tables": "report.frames",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'xlsolver' has no attribute {name!r}")
    return getattr(import_module(f"xlsolver.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
