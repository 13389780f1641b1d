"""Costs: the total, then each route, by cost line."""

from xlsolver.case import quantities as q
from xlsolver.case.quantities import Display
from xlsolver.plan.plan import COMPONENTS, Costs, Plan
from xlsolver.report.render.content import Content, Entry, Heading, Row, Table
from xlsolver.report.render.sheet import Sheet

COST_NAMES = {name: name.capitalize() for name in COMPONENTS} | {"stock": "Opening stock"}
ALL_ROUTES = "All routes"


def costs(plan: Plan) -> Table:
    show, per = Display.of(plan.case.settings), plan.period
    headings = [
        Heading("Route", key="route"),
        Heading("Ship", key="ship"),
        *(
            Heading(COST_NAMES[c], q.MONEY, per, key=c, shown=c in plan.components)
            for c in COMPONENTS
        ),
        Heading("Total", q.MONEY, per, key="total"),
        Heading("Share", q.SHARE, key="share"),
    ]

    def figures(part: Costs) -> list[Entry]:
        share = part.total / plan.costs.total if plan.costs.total else None
        return [*(getattr(part, name) for name in COMPONENTS), part.total, share]

    # The total comes first, so that its cell stays put when routes come and go.
    rows = [Row([ALL_ROUTES, None, *figures(plan.costs)], "total")]
    for route in plan.routes:
        rows.append(Row([route.voyage.route.name, route.voyage.ship.name, *figures(route.costs)]))
    note = (
        f"Bunkering pays for the {show.fuel(plan.per_period('bought_mt'))} bought; "
        f"{show.fuel(plan.per_period('used_mt'))} are used. Holding is charged at "
        f"{show.text(q.HOLDING_RATE, plan.network.rules.holding_usd_mt_h)}."
    )
    return Table(headings, rows, notes=[note])


COSTS: Sheet[Plan] = Sheet(
    "Costs",
    "What the plan costs",
    lambda plan: Content([costs(plan)], f"All figures are per {plan.period}."),
    since_format=1,
)
