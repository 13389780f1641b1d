"""What-ifs: the planner's scenarios beside the plan."""

from xlsolver.analysis.study import Study
from xlsolver.analysis.variants import Variant
from xlsolver.case import quantities as q
from xlsolver.case.quantities import Display, Quantity
from xlsolver.case.rows import ScenarioRow
from xlsolver.case.scenarios import value_column
from xlsolver.plan.budget import budget_of
from xlsolver.report.render.content import Content, Heading, Row, Table
from xlsolver.report.render.sheet import Sheet
from xlsolver.report.sheets.costs_sheet import shown_lines
from xlsolver.report.sheets.side_by_side import side_by_side
from xlsolver.words import figure, titled

# The settings whose figures follow Currency and Fuel unit, by the unit that they are kept in.
_SETTING_UNITS = {
    Display().unit(quantity): quantity
    for quantity in (q.MONEY, q.RATE, q.PRICE, q.HOLDING_RATE, q.FUEL, Quantity("{money}/t", 2))
}


def _describe(study: Study) -> Content:
    variants = {"(this plan)": Variant(study.plan)} | {s.name: s.result for s in study.scenarios}
    show = Display.of(study.plan.case.settings)
    notes = [
        f"{scenario.name}: {' '.join(_change_text(row, show) for row in scenario.changes)}"
        for scenario in study.scenarios
    ]
    notes = notes or ["Name your own what-ifs on the Scenarios sheet, then click Analyze."]
    overview = side_by_side(
        study, "Scenario", variants, "Your scenarios", [*study.notes("scenarios"), *notes]
    )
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


def _change_text(row: ScenarioRow, show: Display) -> str:
    """One row of Scenarios as a sentence, in the planner's units."""
    match row.change, row.value:
        case "Port out of fuel", _:
            return f"{row.target} sells no fuel."
        case "Port price", float(price):
            return f"Fuel at {row.target} costs {show.price(price)}."
        case "Ship in dock", float(count) if count != 1:
            return f"{figure(count)} ships of the class {row.target} are in dock."
        case "Ship in dock", _:
            return f"{titled('Ship', row.target or '')} is in dock."
        case "Loads change", float(share):
            where = titled("Route", row.target) if row.target else "every route"
            return f"Loads change by {share:+.1%} on {where}."
        case "Prices change", float(share):
            return f"Fuel prices change by {share:+.1%} at {row.target or 'every port'}."
    column = value_column(row)
    assert column is not None
    if row.value is None:
        return f"{column.title} has its default."
    if isinstance(row.value, float) and column.unit in _SETTING_UNITS:
        return f"{column.title} is {show.text(_SETTING_UNITS[column.unit], row.value)}."
    return f"{column.header} is {column.show(column.spelled(row.value))}."


WHAT_IFS = Sheet(
    "What-ifs", "What if things change", _describe, stacked=True, portrait=True, since_format=1
)
