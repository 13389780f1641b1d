"""What-ifs: the planner's scenarios beside the plan."""

from xlsolver.analysis.study import Study
from xlsolver.analysis.variants import Variant
from xlsolver.case import quantities as q
from xlsolver.case.quantities import Display
from xlsolver.case.rows import ScenarioRow
from xlsolver.plan.budget import budget_of
from xlsolver.report.render.content import Content, Heading, Row, Table
from xlsolver.report.render.sheet import Sheet
from xlsolver.report.sheets.costs_sheet import shown_lines
from xlsolver.report.sheets.side_by_side import side_by_side
from xlsolver.words import figure


def _describe(study: Study) -> Content:
    variants = {"(this plan)": Variant(study.plan)} | {s.name: s.result for s in study.scenarios}
    notes = [f"{s.name}: {'; '.join(map(_change_text, s.changes))}." for s in study.scenarios]
    notes = notes or ["Name your own what-ifs on the Scenarios sheet, then click Analyze."]
    overview = side_by_side(study, "Scenario", variants, "Your scenarios", notes)
    return Content([overview, _by_cost(study, variants)] if study.scenarios else [overview])


def _by_cost(study: Study, variants: dict[str, Variant]) -> Table:
    show, scheduled = Display.of(study.plan.case.settings), study.plan.network.scheduled
    plans = {name: variant.plan for name, variant in variants.items() if variant.plan}
    lines = shown_lines(*plans.values())
    headings = [
        Heading("Scenario"),
        *(Heading(line.label, q.MONEY, study.plan.period) for line in lines),
        Heading("Subsidy", q.MONEY, "year", shown=scheduled),
    ]
    rows = []
    for name, plan in plans.items():
        sums_usd = [plan.costs[line.key] for line in lines]
        if budget := budget_of(plan):
            sums_usd.append(budget.total.subsidy_usd)
        rows.append(
            Row([name, *(show.restated(q.MONEY, usd, plan.case.settings) for usd in sums_usd)])
        )
    return Table(headings, rows, "Your scenarios, by cost")


def _change_text(row: ScenarioRow) -> str:
    value = row.value
    if isinstance(value, float):
        value = f"{value:+.1%}" if row.is_percentage else figure(value)
    return ", ".join(filter(None, (row.change.lower(), row.target, value)))


WHAT_IFS = Sheet("What-ifs", "What if things change", _describe, stacked=True, since_format=1)
