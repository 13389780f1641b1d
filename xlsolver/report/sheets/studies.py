"""The tables that set the plan beside its baseline, other prices and the planner's scenarios."""

from collections.abc import Callable

from xlsolver.analysis.study import Study
from xlsolver.analysis.variants import Variant
from xlsolver.case.rows import ScenarioRow
from xlsolver.plan.plan import COMPONENTS, Costs, Plan, RoutePlan
from xlsolver.plan.plan_warnings import is_thin
from xlsolver.problems import NoPlanError
from xlsolver.report.changes import outline_of, plan_changes
from xlsolver.report.render.layout import Entry, Heading, Marked, Row, Table, marked
from xlsolver.report.render.page import (
    ONE_DECIMAL,
    PERCENT,
    SIGNED,
    SIGNED_PERCENT,
    TWO_DECIMALS,
    WHOLE,
    Plain,
)
from xlsolver.report.render.summary import saving_lines, ships_text
from xlsolver.report.sheets.results import COST_NAMES
from xlsolver.words import figure

CHANGES_IN_A_CELL = 4


def comparison(study: Study) -> list[Table]:
    plan, found = study.plan, study.comparison
    unit, saving = f"(USD/{plan.period})", found.saving
    policies = _side_by_side(plan, "Policy", found.policies, "The three safety-stock policies")
    if not (saving and found.baseline.plan):
        rows = [Row([Marked(_remark(plan, found.baseline), "bad")])]
        return [Table([Heading("Baseline")], rows, "Saving", saving_lines(study)), policies]

    sides = (found.baseline.plan.costs, plan.costs, saving.total, saving.recurring, saving.one_off)

    def across(name: str) -> list[Entry]:
        return [getattr(side, name) if isinstance(side, Costs) else None for side in sides]

    rows = [Row([COST_NAMES[name], *across(name)]) for name in plan.components]
    rows.append(Row(["Total", *across("total")], "total"))
    rows.append(Row(["  from choosing speeds", None, None, None, saving.from_speed_usd]))
    rows.append(Row(["  from the reserve policy", None, None, None, saving.from_policy_usd]))
    titles = ("Baseline", "This plan", "Saving", "Recurring")
    headings = [Heading("Cost"), *(Heading(f"{title} {unit}", WHOLE) for title in titles)]
    headings.append(Heading("One-off (USD)", WHOLE))
    notes = [
        " ".join(saving_lines(study)),
        "Recurring is the saving when both end each cycle with the fuel they began with. The rest "
        "comes once, from ending with emptier tanks.",
    ]
    return [Table(headings, rows, "Saving, by cost", notes), policies]


def sensitivity(study: Study) -> list[Table]:
    plan = study.plan
    variants = {step_name(step): variant for step, variant in study.sensitivity.items()}

    def by_route(
        title: str,
        number_format: str,
        shown: Callable[[RoutePlan], Plain],
        decision: Callable[[RoutePlan], object] = lambda route: None,
    ) -> Table:
        rows = []
        for r, base in enumerate(plan.routes):
            routes = [
                variant.plan.routes[r] if variant.plan else None for variant in variants.values()
            ]
            cells = [
                marked(shown(route), "note", decision(route) != decision(base)) if route else None
                for route in routes
            ]
            rows.append(Row([base.voyage.route.name, *cells]))
        headings = [Heading("Route"), *(Heading(name, number_format) for name in variants)]
        return Table(headings, rows, title)

    def mean_kn(route: RoutePlan) -> float:
        return route.voyage.route.distance_nm / sum(sailed.sailing_h for sailed in route.legs)

    return [
        _side_by_side(plan, "Prices", variants, "The whole plan"),
        by_route("Ship", "General", ships_text, ships_text),
        by_route("Mean speed (kn)", TWO_DECIMALS, mean_kn, lambda route: route.decisions.speeds),
        by_route(
            f"Fuel bought (MT/{plan.period})",
            ONE_DECIMAL,
            lambda route: route.per_period("bought_mt"),
            lambda route: [round(tons, 1) for tons in route.decisions.bought_mt],
        ),
        by_route(f"Cost (USD/{plan.period})", WHOLE, lambda route: route.costs.total),
    ]


def scenarios(study: Study) -> list[Table]:
    plan = study.plan
    variants = {"(this plan)": Variant(plan)} | {s.name: s.result for s in study.scenarios}
    plans = [variant.plan for variant in variants.values() if variant.plan]
    names = [name for name in COMPONENTS if any(name in found.components for found in plans)]
    by_cost = Table(
        [Heading("Scenario"), *(Heading(COST_NAMES[name], WHOLE) for name in names)],
        [
            Row([name, *(getattr(variant.plan.costs, component) for component in names)])
            for name, variant in variants.items()
            if variant.plan
        ],
        f"By cost (USD/{plan.period})",
    )
    notes = [f"{s.name}: {'; '.join(map(_change_text, s.changes))}." for s in study.scenarios]
    notes = notes or ["Name your own what-ifs on the Scenarios sheet, then click Analyze."]
    return [_side_by_side(plan, "Scenario", variants, "Side by side", notes), by_cost]


def step_name(step: float) -> str:
    return f"{round(step * 100, 6):+g}%" if step else "Today"


def _side_by_side(
    plan: Plan, kind: str, variants: dict[str, Variant], title: str, notes: list[str] | None = None
) -> Table:
    per = f"/{plan.period}"
    headings = [
        Heading(kind),
        Heading(f"Total (USD{per})", WHOLE),
        Heading(f"Difference (USD{per})", SIGNED),
        Heading("Change", SIGNED_PERCENT),
        Heading(f"Fuel bought (MT{per})", ONE_DECIMAL),
        Heading(f"Fuel used (MT{per})", ONE_DECIMAL),
        Heading(f"Late (h{per})", ONE_DECIMAL),
        Heading("Thinnest margin", PERCENT),
        Heading("What changes"),
    ]
    rows = []
    for name, variant in variants.items():
        remark = _remark(plan, variant)
        if (found := variant.plan) is None:
            rows.append(Row([name, *[None] * 7, Marked(remark, "bad")]))
            continue
        change_usd, thinnest = round(found.costs.total - plan.costs.total, 2), found.thinnest
        entries: list[Entry] = [
            name,
            found.costs.total,
            change_usd,
            change_usd / plan.costs.total if plan.costs.total else None,
            found.per_period("bought_mt"),
            found.per_period("used_mt"),
            found.per_period("late_h"),
            marked(thinnest.thinnest.margin, "bad", is_thin(thinnest, thinnest.thinnest)),
            remark,
        ]
        rows.append(Row(entries, "total" if found is plan else "row"))
    return Table(headings, rows, title, notes or ())


def _remark(plan: Plan, variant: Variant) -> str:
    if variant.plan is None:
        lead = "No plan exists." if isinstance(variant.failure, NoPlanError) else "Not solved."
        reasons = variant.failure.problems[:2] if variant.failure else ()
        return " ".join([lead, *(problem.what for problem in reasons)])
    if variant.plan is plan:
        return "This plan."
    found = plan_changes(outline_of(plan), outline_of(variant.plan))
    order = ("Ship", "Speed", "Fuel")
    changes = [text for _, text in sorted(found, key=lambda change: order.index(change[0]))]
    if len(changes) > CHANGES_IN_A_CELL:
        changes[CHANGES_IN_A_CELL - 1 :] = [f"And {len(changes) - CHANGES_IN_A_CELL + 1:,} more."]
    return f"{_unproven(variant.plan)} {' '.join(changes) or 'The same decisions.'}".strip()


def _unproven(plan: Plan) -> str:
    return "" if plan.status == "optimal" else f"Stopped at the time limit, gap {plan.gap:.2%}."


def _change_text(row: ScenarioRow) -> str:
    value = row.value
    if isinstance(value, float):
        value = f"{value:+.1%}" if row.is_percentage else figure(value)
    return ", ".join(filter(None, (row.change.lower(), row.target, value)))
