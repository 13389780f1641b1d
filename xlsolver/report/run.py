"""One run -> every sheet that it fills."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from xlsolver.analysis.study import Study
from xlsolver.plan.plan import Plan
from xlsolver.plan.plan_warnings import plan_warnings
from xlsolver.problems import Problem
from xlsolver.report.history import History, time_text
from xlsolver.report.render.layout import (
    CHART_PX,
    HEAD_ROWS,
    Heading,
    Marked,
    Row,
    Sheet,
    Table,
    Tone,
)
from xlsolver.report.render.page import (
    GREY,
    MARKER,
    NAVY,
    Formula,
    Page,
    PlacedChart,
    Plain,
    Value,
    quoted,
)
from xlsolver.report.render.summary import search_line
from xlsolver.report.sheets import results, state, studies
from xlsolver.report.sheets.charts import BOUGHT_CHART, PRICE_CHART, chart_data
from xlsolver.report.sheets.fuel_chart import fuel_data
from xlsolver.report.sheets.headlines import DEFAULT_TITLE, panel, plan_facts
from xlsolver.report.sheets.why import why
from xlsolver.words import counted

DEPLOYMENT = Sheet("Deployment", "Which ship sails which route")
SPEED = Sheet("Speed", "Speeds and timetable")
BUNKERING = Sheet("Bunkering", "Where fuel is bought")
COSTS = Sheet("Costs", "What the plan costs")
COMPARISON = Sheet(
    "Comparison",
    "The plan against the baseline",
    NAVY,
    stacked=True,
    charts=[PlacedChart(BOUGHT_CHART, HEAD_ROWS, 1, *CHART_PX)],
)
SENSITIVITY = Sheet(
    "Sensitivity",
    "If bunker prices move",
    NAVY,
    stacked=True,
    charts=[PlacedChart(PRICE_CHART, HEAD_ROWS, 1, *CHART_PX)],
    portrait=True,
)
WHAT_IFS = Sheet("What-ifs", "Your scenarios", NAVY, stacked=True)
WHY = Sheet("Why", "Why this plan", NAVY, stacked=True, portrait=True)
CHANGES = Sheet("Changes", "Since the last run", GREY)
RUN_LOG = Sheet("Run log", "Run log", GREY)
PROBLEMS = Sheet("Problems", "Problems and warnings", GREY)
PLAN_SHEETS = (DEPLOYMENT, SPEED, BUNKERING, COSTS)
STUDY_SHEETS = (COMPARISON, SENSITIVITY, WHAT_IFS, WHY)
LOG_SHEETS = (CHANGES, RUN_LOG, PROBLEMS)

NOT_ANALYSED = "Not worked out for these inputs: use Analyze."
_TONES: dict[str, Tone] = {"error": "bad", "warning": "note"}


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
        problems = sorted([*input_problems, *plan_warnings(plan)], key=lambda p: p.level == "note")
        return cls(plan, study, tuple(problems), when, history)

    @property
    def stamp(self) -> str:
        return f"Solved {time_text(self.when)}. {search_line(self.plan)}."

    @property
    def status(self) -> str:
        levels = Counter(remark.level for remark in self.problems)
        found = "Plan found" if self.plan.status == "optimal" else "Plan not proven optimal"
        remarks = [counted(levels[level], level) for level in ("warning", "note") if levels[level]]
        return f"{found}, with {' and '.join(remarks)}: see Problems." if remarks else f"{found}."

    def facts(self) -> dict[str, Plain]:
        """For the dashboard."""
        current = self.history.analysis_is_current
        return {
            "status": self.status,
            "failed": 0,
            "analysis is old": int(not current),
            "title": self.plan.case.settings.title or DEFAULT_TITLE,
            "stamp": self.stamp,
            **plan_facts(self.plan, self.history),
            **panel("saving", self.history.saving if current else [NOT_ANALYSED]),
        }

    def pages(self, linked: bool) -> list[Page]:
        """`linked`: the cells that problems name are in the workbook being written."""
        plan, stamp, warning = self.plan, self.stamp, state.warning()
        per_trip = "One round trip of each route."
        pages = [
            sheet.page(stamp, warning, lead, [table])
            for sheet, lead, table in (
                (DEPLOYMENT, "", results.deployment(plan)),
                (SPEED, f"{per_trip} Late legs are amber.", results.speed(plan)),
                (BUNKERING, f"{per_trip} Purchases are green.", results.bunkering(plan)),
                (COSTS, f"USD per {plan.period}.", results.costs(plan)),
                (CHANGES, "", self.history.changes_table()),
                (RUN_LOG, "The latest runs that gave a plan.", self.history.log_table()),
            )
        ]
        if study := self.study:
            warning = state.warning(of_analysis=True)
            per = f"Costs and fuel are per {plan.period}."
            amber = f"{per} Amber cells are decisions that differ from this plan's."
            pages += [
                COMPARISON.page(stamp, warning, per, studies.comparison(study)),
                SENSITIVITY.page(stamp, warning, amber, studies.sensitivity(study)),
                WHAT_IFS.page(stamp, warning, "", studies.scenarios(study)),
                WHY.page(stamp, warning, "", why(study)),
            ]
        pages.append(problems_page(self.problems, self.when, linked))
        return [*pages, chart_data(plan, self.study), fuel_data(plan), self.history.page()]


def problems_page(problems: Sequence[Problem], when: datetime, linked: bool) -> Page:
    def where(problem: Problem) -> Value:
        if not (linked and problem.cell):
            return problem.where or None
        target = f"#{quoted(problem.sheet)}!{problem.cell}"
        texts = (text.replace('"', '""') for text in (target, problem.where))
        return Formula('=HYPERLINK("{}","{}")'.format(*texts), problem.where)

    rows = []
    for problem in problems:
        level = problem.level.capitalize()
        kind = Marked(level, _TONES[problem.level]) if problem.level in _TONES else level
        link = Marked(where(problem), "link") if linked and problem.cell else where(problem)
        rows.append(Row([kind, link, problem.what, problem.fix or None]))
    if any(problem.level == "error" for problem in problems):
        lead = "The errors stopped the run. Correct them and run again; earlier results are kept."
    else:
        lead = "Nothing here stopped the run." if problems else "There is nothing to report."
    if any(problem.cell for problem in problems):
        lead += (
            " Click a cell's name to go there." if linked else " Cells are the source workbook's."
        )
    headings = [Heading(text) for text in ("Kind", "Where", "What", "What to do")]
    return PROBLEMS.page(
        f"Checked {time_text(when)}.", None, lead, [Table(headings, rows, row_step=10)]
    )


def failure_status(problems: Sequence[Problem], when: datetime) -> str:
    errors = sum(problem.level == "error" for problem in problems)
    return f"No plan at {time_text(when)}: see {counted(errors, 'error')} on Problems."


def is_ours(sheet_name: str) -> bool:
    """Whether a sheet goes by a name that xlsolver gives to one."""
    visible = (sheet.name for sheet in (*PLAN_SHEETS, *STUDY_SHEETS, *LOG_SHEETS))
    fixed = ("Dashboard", "About", "xlwings.conf")
    return sheet_name in (*visible, *fixed) or sheet_name.startswith(f"{MARKER} ")
