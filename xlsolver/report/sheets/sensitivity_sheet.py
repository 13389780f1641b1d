"""Sensitivity: the plan at each step of bunker prices."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from xlsolver.analysis.study import Study
from xlsolver.analysis.variants import Variant
from xlsolver.case import quantities as q
from xlsolver.case.derive import grouped
from xlsolver.case.quantities import Display, Quantity
from xlsolver.plan.budget import idle_costs
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.report.render.content import Content, Entry, Heading, Row, Table, marked
from xlsolver.report.render.layout import CHART_PX, HEAD_ROWS
from xlsolver.report.render.page import PlacedChart, Plain
from xlsolver.report.render.sheet import Sheet
from xlsolver.report.sheets.charts import PRICE_CHART, price_plot
from xlsolver.report.sheets.costs_sheet import ALL_ROUTES, IDLE_SHIPS
from xlsolver.report.sheets.route_words import ships_text
from xlsolver.report.sheets.side_by_side import side_by_side
from xlsolver.words import listed


def _describe(study: Study) -> Content:
    plan, show = study.plan, Display.of(study.plan.case.settings)
    variants = {_step_name(step): variant for step, variant in study.sensitivity.items()}
    plans = [variant.plan for variant in variants.values()]

    def by_route(
        shown: Callable[[RoutePlan], Plain],
        decision: Callable[[RoutePlan], object] = lambda route: None,
    ) -> Iterator[Row]:
        for r, base in enumerate(plan.routes):
            routes = [other.routes[r] if other else None for other in plans]
            cells = [
                marked(shown(route), "note", decision(route) != decision(base)) if route else None
                for route in routes
            ]
            yield Row([base.voyage.route.name, *cells])

    def whole(shown: Callable[[Plan], float]) -> list[Entry]:
        return [shown(other) if other else None for other in plans]

    def table(subject: str, quantity: Quantity, rows: Iterable[Row], per: str = "") -> Table:
        steps = (Heading(name, quantity, with_unit=False) for name in variants)
        return Table(
            [Heading("Route"), *steps], [*rows], Heading(subject, quantity, per).text(show)
        )

    speeds = by_route(_mean_kn, lambda route: route.decisions.speeds)
    bought = [
        *by_route(_bought_mt, lambda route: [round(mt, 1) for mt in route.decisions.bought_mt]),
        Row([ALL_ROUTES, *whole(_bought_mt)], "total"),
    ]
    costs = [*by_route(lambda route: route.costs.total)]
    if any(idle_usd := whole(lambda other: idle_costs(other).total)):
        costs.append(Row([IDLE_SHIPS, *idle_usd]))
    costs.append(Row([ALL_ROUTES, *whole(lambda other: other.costs.total)], "total"))
    sailing = [_ships(plan, variants), table("Mean speed at each price", q.SPEED, speeds)]
    tables = [
        side_by_side(
            study,
            "Prices",
            variants,
            "If bunker prices move",
            study.notes("sensitivity"),
            with_risk=False,
        ),
        *(() if plan.quotas else sailing),  # with quotas they are held, so would show nothing
        table("Fuel bought at each price", q.FUEL, bought, plan.period),
        table("Cost at each price", q.MONEY, costs, plan.period),
    ]
    lead = "The chart shows the cost as bunker prices move. Amber cells differ from this plan."
    return Content(tables, lead, plots=[price_plot(study)])


def _ships(plan: Plan, variants: Mapping[str, Variant]) -> Table:
    """Only the changes: a grid of ships' names would not fit on a page."""
    rows = []
    for r, base in enumerate(plan.routes):
        ships = [(step, ships_text(v.plan.routes[r])) for step, v in variants.items() if v.plan]
        for ship, steps in grouped(ships, lambda pair: pair[1]).items():
            if ship != ships_text(base):
                prices = listed(step for step, _ in steps)
                text = f"At {prices}, it takes {ship} instead of {ships_text(base)}."
                rows.append(Row([base.voyage.route.name, text]))
    rows = rows or [Row([ALL_ROUTES, "They keep their ships at every price that has a plan."])]
    return Table([Heading("Route"), Heading("Change", spills=True)], rows, "Ship at each price")


def _bought_mt(part: Plan | RoutePlan) -> float:
    return part.per_period("bought_mt")


def _step_name(step: float) -> str:
    return f"{round(step * 100, 6):+g}%" if step else "Today"


def _mean_kn(route: RoutePlan) -> float:
    """Before sea margin, as the speeds on Speed are."""
    hours = sum(sailed.leg.distance_nm / sailed.speed.knots for sailed in route.legs)
    return route.voyage.route.distance_nm / hours


SENSITIVITY = Sheet(
    "Sensitivity",
    "If bunker prices move",
    _describe,
    charts=[PlacedChart(PRICE_CHART, HEAD_ROWS, 1, *CHART_PX)],
    stacked=True,
    portrait=True,
    since_format=1,
    part_of="What-ifs",
)
