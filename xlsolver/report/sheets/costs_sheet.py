"""Costs: the total, then each route, by cost line."""

from xlsolver.case import quantities as q
from xlsolver.case.quantities import Display
from xlsolver.plan.budget import idle_costs
from xlsolver.plan.costs import COST_LINES, CostLine, Costs
from xlsolver.plan.plan import Plan
from xlsolver.report.render.content import Content, Entry, Heading, Row, Table
from xlsolver.report.render.sheet import Sheet
from xlsolver.words import listed

ALL_ROUTES, IDLE_SHIPS = "All routes", "Idle ships"
# Planners' formulas read the total in J6. So these fill D to I, and any other line follows Share.
BEFORE_TOTAL = ("operating", "bunkering", "holding", "penalty", "carbon", "stock")


def costs(plan: Plan) -> Table:
    lines = {line.key: line for line in COST_LINES}
    before, after = [lines.pop(key) for key in BEFORE_TOTAL], list(lines.values())

    def heading(label: str, line: CostLine) -> Heading:
        return Heading(label, q.MONEY, plan.period, key=line.key, shown=line.key in plan.components)

    def figures(part: Costs) -> list[Entry]:
        share = part.total / plan.costs.total if plan.costs.total else None
        first, last = ([part[line.key] for line in side] for side in (before, after))
        return [*first, part.total, share, *last]

    headings = [
        Heading("Route", key="route"),
        Heading("Ship", key="ship"),
        *(heading(line.label, line) for line in before),
        Heading("Total", q.MONEY, plan.period, key="total"),
        Heading("Share", q.SHARE, key="share"),
        *(heading(f"Of which {line.label.lower()}", line) for line in after),
    ]
    # The total comes first, so that its cell stays put when routes come and go.
    rows = [Row([ALL_ROUTES, None, *figures(plan.costs)], "total")]
    for route in plan.routes:
        rows.append(Row([route.voyage.route.name, route.voyage.ship.name, *figures(route.costs)]))
    if (idle := idle_costs(plan)).total:
        rows.append(Row([IDLE_SHIPS, None, *figures(idle)]))
    return Table(headings, rows, notes=_notes(plan))


def shown_lines(*plans: Plan) -> list[CostLine]:
    """The cost lines that any of these plans has."""
    return [line for line in COST_LINES if any(line.key in plan.components for plan in plans)]


def _notes(plan: Plan) -> list[str]:
    show = Display.of(plan.case.settings)
    notional = listed(line.label.lower() for line in shown_lines(plan) if not line.cash)
    return [
        f"Of the total, {show.money(plan.costs.cash)} is cash. The other "
        f"{show.money(plan.costs.notional)} ({notional}) is notional: it only steers the plan.",
        f"Bunkering pays for the {show.fuel(plan.per_period('bought_mt'))} bought; "
        f"{show.fuel(plan.per_period('used_mt'))} are used. Holding is charged at "
        f"{show.text(q.HOLDING_RATE, plan.network.rules.holding_usd_mt_h)}.",
    ]


def _describe(plan: Plan) -> Content:
    lead = f"All figures are per {plan.period}."
    if set(plan.components) - set(BEFORE_TOTAL):
        lead += " Total also includes the costs to the right of Share."
    return Content([costs(plan)], lead)


COSTS = Sheet("Costs", "What the plan costs", _describe, since_format=1)
