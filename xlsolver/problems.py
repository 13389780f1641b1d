"""What we tell a planner when something is wrong, and the errors that carry it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from xlsolver import log

Level = Literal["error", "warning", "note"]


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong or suspect, where it is, and what to do about it."""

    what: str
    fix: str = ""
    sheet: str = ""
    cell: str = ""
    level: Level = "error"

    @property
    def where(self) -> str:
        return f"{self.sheet}!{self.cell}" if self.cell else self.sheet

    def __str__(self) -> str:
        return " ".join(filter(None, (self.where and f"{self.where}:", self.what, self.fix)))


class XlsolverError(Exception):
    """A run ended without a plan. `problems` says why, in the planner's words."""

    def __init__(self, problems: Problem | Iterable[Problem]) -> None:
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems if problem.level == "error")


class InputError(XlsolverError):
    """The input cannot be read as a case."""


class NoPlanError(XlsolverError):
    """The input is valid, but no plan keeps every rule."""


class SolverError(XlsolverError):
    """The solver is missing, failed, ran out of time, or gave a plan that failed the audit."""


class TimeLimitError(SolverError):
    """The time limit, or the planner, stopped a search before it had any plan."""


def unexpected(error: BaseException) -> Problem:
    """A fault of ours, worded for someone who should never see a traceback. The log gets that."""
    evidence = f"the log, {log.WHERE}" if log.record_fault(error) else "this message"
    return Problem(
        f"xlsolver stopped on an unexpected fault ({type(error).__name__}: {error}).",
        "Your inputs are unchanged. Run 'xlsolver doctor'; if that finds nothing, "
        f"send us the workbook and {evidence}.",
    )
