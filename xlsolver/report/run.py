"""One run -> every sheet that it fills."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from xlsolver.analysis.study import Study
from xlsolver.case.quantities import Display
from xlsolver.plan.plan import Plan
from xlsolver.plan.plan_warnings import plan_warnings
from xlsolver.problems import Problem
from xlsolver.reading.grid import FORMAT_VERSION
from xlsolver.report.history import History, time_text
from xlsolver.report.render.page import Page
from xlsolver.report.render.summary import verdict
from xlsolver.report.sheets import registry
from xlsolver.report.sheets.problems_sheet import PROBLEMS, ProblemList
from xlsolver.report.sheets.registry import pages_of
from xlsolver.words import counted


@dataclass(frozen=True)
class Run:
    plan: Plan
    study: Study | None
    problems: tuple[Problem, ...]
    when: datetime
    history: History  # with this run in it

    @classmethod
    def of(
        cls,
        result: Plan | Study,
        input_problems: Sequence[Problem],
        action: str,
        before: History | None = None,
        when: datetime | None = None,
    ) -> "Run":
        plan, study = (result.plan, result) if isinstance(result, Study) else (result, None)
        when = when or datetime.now()
        history = (before or History()).after(plan, action, when, study)
        problems = sorted(
            [*input_problems, *plan_warnings(plan), *(study.warnings if study else ())],
            key=lambda p: p.level == "note",
        )
        return cls(plan, study, tuple(problems), when, history)

    @property
    def stamp(self) -> str:
        return f"Solved {time_text(self.when)}. {verdict(self.plan)}."

    @property
    def status(self) -> str:
        levels = Counter(remark.level for remark in self.problems)
        outcome = "Plan found" if self.plan.status == "optimal" else "Plan not proven cheapest"
        remarks = [counted(levels[level], level) for level in ("warning", "note") if levels[level]]
        return (
            f"{outcome}, with {' and '.join(remarks)}: see Problems." if remarks else f"{outcome}."
        )

    def pages(self, linked: bool, book_format: int = FORMAT_VERSION) -> list[Page]:
        """`linked`: the cells that problems name are in the workbook being written."""
        head = Display.of(self.plan.case.settings), self.stamp, book_format
        return [
            *pages_of(registry.PLAN_SHEETS, self.plan, *head),
            *(pages_of(registry.STUDY_SHEETS, self.study, *head) if self.study else ()),
            *pages_of(registry.HISTORY_SHEETS, self.history, *head),
            problems_page(self.problems, self.when, linked),
            self.history.page(),
        ]


def problems_page(problems: Sequence[Problem], when: datetime, linked: bool) -> Page:
    """The Problems sheet, which a failed run writes too."""
    stamp = f"Checked {time_text(when)}."
    return next(pages_of([PROBLEMS], ProblemList(problems, linked), Display(), stamp))


def failure_status(problems: Sequence[Problem], when: datetime) -> str:
    errors = sum(problem.level == "error" for problem in problems)
    return f"No plan at {time_text(when)}: see {counted(errors, 'error')} on Problems."
