"""Comparison: the plan against its baseline, and under each safety-stock policy."""

from collections.abc import Callable
from operator import attrgetter, itemgetter

from xlsolver.analysis.comparison import Saving
from xlsolver.analysis.study import Study
from xlsolver.case import quantities as q
from xlsolver.plan.costs import Costs
from xlsolver.report.render.content import Content, Entry, Heading, Marked, Row, Table, marked
from xlsolver.report.render.layout import CHART_PX, HEAD_ROWS
from xlsolver.report.render.page import PlacedChart
from xlsolver.report.render.sheet import Sheet
from xlsolver.report.sheets.charts import BOUGHT_CHART, bought_plot
from xlsolver.report.sheets.costs_sheet import shown_lines
from xlsolver.report.sheets.route_words import ships_text, speeds_text
from xlsolver.report.sheets.saving_words import (
    VISIBLE_USD,
    baseline_lines,
    saving_lines,
)
from xlsolver.report.sheets.side_by_side import side_by_side


def _describe(study: Study) -> Content:
    comparison = study.comparison
    if not (saving := comparison.saving):
        tables = [_no_baseline(study)]
    elif comparison.is_current_plan:
        tables = [_by_route(study, saving), _by_cost(study, saving)]
    else:
        tables = [_by_cost(study, saving)]
    title = "The three safety-stock policies"
    tables.append(
        side_by_side(study, "Policy", comparison.policies, title, study.notes("comparison"))
    )
    lead = saving_lines(study)[0].removesuffix(" See Comparison.")
    return Content(tables, lead, plots=[bought_plot(study)])


def _no_baseline(study: Study) -> Table:
    failure = study.comparison.baseline.failure
    rows = [Row([Marked(problem.what, "bad")]) for problem in (failure.problems if failure else ())]
    return Table([Heading("Why")], rows, "No saving to show", baseline_lines(study.comparison))


def _by_cost(study: Study, saving: Saving) -> Table:
    plan, is_current = study.plan, study.comparison.is_current_plan
    once = not plan.case.settings.repeating
    sides = [saving.baseline.costs, plan.costs, saving.recurring]
    titles = ("Current plan" if is_current else "Baseline", "This plan", "Saving that recurs")
    headings = [Heading("Cost"), *(Heading(title, q.MONEY, plan.period) for title in titles)]
    if once:
        sides += [saving.one_off, saving.total]
        headings += [Heading(title, q.MONEY) for title in ("One-off saving", "Whole saving")]

    def across(figure: Callable[[Costs], float]) -> list[Entry]:
        return [_to_the_cent(figure(side)) if side else None for side in sides]

    rows = []
    for is_cash, subtotal in ((True, "cash"), (False, "notional")):
        rows += [
            Row([line.label, *across(itemgetter(line.key))])
            for line in shown_lines(plan, saving.baseline)
            if line.cash == is_cash
        ]
        rows.append(Row([f"All {subtotal} costs", *across(attrgetter(subtotal))], "total"))
    rows.append(Row(["Total", *across(attrgetter("total"))], "total"))
    if saving.from_speed_usd is not None and saving.beyond_speed_usd is not None:
        rows.append(
            Row(["  from choosing speeds", None, None, _to_the_cent(saving.from_speed_usd)])
        )
        rest = "  from changing ships" if is_current else "  from the reserve policy"
        rows.append(Row([rest, None, None, _to_the_cent(saving.beyond_speed_usd)]))
    notes = [
        *saving_lines(study)[1:],
        "Notional costs steer the plan, but are paid to nobody. A negative saving is a cost.",
    ]
    if once:
        notes.append("What recurs is the saving when each cycle ends with the fuel it began with.")
    return Table(headings, rows, "Saving, by cost", notes)


def _by_route(study: Study, saving: Saving) -> Table:
    plan, repeats = study.plan, study.plan.case.settings.repeating
    per = plan.period
    headings = [
        Heading("Route"),
        Heading("Current ship"),
        Heading("Current speed (kn)"),
        Heading("New ship"),
        Heading("New speeds (kn)"),
        Heading("Cash saved", q.MONEY, per),
        Heading("Notional saving", q.MONEY, per),
        *([] if repeats else [Heading("One-off saving", q.MONEY)]),
        Heading("Whole saving", q.MONEY, per if repeats else ""),
    ]

    def figures(total: Costs, recurring: Costs | None) -> list[Entry]:
        costs = recurring or total
        one_off = [] if repeats else [(total - recurring).total if recurring else None]
        return [
            usd and _to_the_cent(usd) for usd in (costs.cash, costs.notional, *one_off, total.total)
        ]

    rows = []
    for route in saving.by_route:
        before = ships_text(route.before), speeds_text(route.before)
        after = ships_text(route.after), speeds_text(route.after)
        changes = [marked(new, "note", new != old) for new, old in zip(after, before, strict=True)]
        typed = route.before.voyage.route
        today = [
            text if is_typed else f"{text} (assumed)"
            for text, is_typed in zip(before, (typed.pinned_ship, typed.held_kn), strict=True)
        ]
        rows.append(Row([typed.name, *today, *changes, *figures(route.total, route.recurring)]))
    if abs(saving.total["idle"]) >= VISIBLE_USD:
        idle = Costs({"idle": saving.total["idle"]})
        rows.append(Row(["Idle ships", *[None] * 4, *figures(idle, idle)]))
    rows.append(Row(["Total", *[None] * 4, *figures(saving.total, saving.recurring)], "total"))
    notes = ["Amber cells are the changes. Speed and Bunkering give each leg and each purchase."]
    if any(
        route.before.voyage.ship.name != route.after.voyage.ship.name for route in saving.by_route
    ):
        notes.append("Ships change places together: a route may lose so that another gains more.")
    if plan.quotas:
        notes.append(
            "A route's saving includes the quota fuel that it gains from or loses to others."
        )
    return Table(headings, rows, "What to change, route by route", notes)


def _to_the_cent(usd: float) -> float:
    """Else the solver's rounding shows as -0."""
    return round(usd, 2) + 0.0


COMPARISON = Sheet(
    "Comparison",
    "What this plan saves",
    _describe,
    charts=[PlacedChart(BOUGHT_CHART, HEAD_ROWS, 1, *CHART_PX)],
    stacked=True,
    portrait=True,
    since_format=1,
)
