"""Comparison: the plan against its baseline, and under each safety-stock policy."""

from xlsolver.analysis.study import Study
from xlsolver.case import quantities as q
from xlsolver.plan.plan import Costs
from xlsolver.report.render.content import Content, Entry, Heading, Marked, Row, Table
from xlsolver.report.render.layout import CHART_PX, HEAD_ROWS
from xlsolver.report.render.page import PlacedChart
from xlsolver.report.render.sheet import Sheet
from xlsolver.report.sheets.charts import BOUGHT_CHART
from xlsolver.report.sheets.costs_sheet import COST_NAMES
from xlsolver.report.sheets.saving_words import saving_lines
from xlsolver.report.sheets.side_by_side import remark, side_by_side


def _describe(study: Study) -> Content:
    title = "The three safety-stock policies"
    policies = side_by_side(study, "Policy", study.comparison.policies, title)
    return Content([_saving(study), policies], f"Costs and fuel are per {study.plan.period}.")


def _saving(study: Study) -> Table:
    plan, baseline, saving = study.plan, study.comparison.baseline, study.comparison.saving
    if not (saving and baseline.plan):
        rows = [Row([Marked(remark(plan, baseline), "bad")])]
        return Table([Heading("Baseline")], rows, "Saving", saving_lines(study))

    sides = (baseline.plan.costs, plan.costs, saving.total, saving.recurring, saving.one_off)

    def across(name: str) -> list[Entry]:
        return [getattr(side, name) if isinstance(side, Costs) else None for side in sides]

    rows = [Row([COST_NAMES[name], *across(name)]) for name in plan.components]
    rows.append(Row(["Total", *across("total")], "total"))
    rows.append(Row(["  from choosing speeds", None, None, None, saving.from_speed_usd]))
    rows.append(Row(["  from the reserve policy", None, None, None, saving.from_policy_usd]))
    titles = ("Baseline", "This plan", "Saving", "Recurring")
    headings = [Heading("Cost"), *(Heading(title, q.MONEY, plan.period) for title in titles)]
    headings.append(Heading("One-off", q.MONEY))
    notes = [
        " ".join(saving_lines(study)),
        "Recurring is the saving when both end each cycle with the fuel they began with. The rest "
        "comes once, from ending with emptier tanks.",
    ]
    return Table(headings, rows, "Saving, by cost", notes)


COMPARISON = Sheet(
    "Comparison",
    "The plan against the baseline",
    _describe,
    charts=[PlacedChart(BOUGHT_CHART, HEAD_ROWS, 1, *CHART_PX)],
    stacked=True,
    since_format=1,
)
