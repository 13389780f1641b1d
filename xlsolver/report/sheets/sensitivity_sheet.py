"""Sensitivity: the plan at each step of bunker prices."""

from collections.abc import Callable

from xlsolver.analysis.study import Study
from xlsolver.case import quantities as q
from xlsolver.case.quantities import Display, Quantity
from xlsolver.plan.plan import RoutePlan
from xlsolver.report.render.content import Content, Heading, Row, Table, marked
from xlsolver.report.render.layout import CHART_PX, HEAD_ROWS
from xlsolver.report.render.page import PlacedChart, Plain
from xlsolver.report.render.sheet import Sheet
from xlsolver.report.render.summary import ships_text
from xlsolver.report.sheets.charts import PRICE_CHART, price_plot
from xlsolver.report.sheets.side_by_side import side_by_side


def _describe(study: Study) -> Content:
    plan, show = study.plan, Display.of(study.plan.case.settings)
    variants = {_step_name(step): variant for step, variant in study.sensitivity.items()}

    def by_route(
        title: str,
        quantity: Quantity,
        shown: Callable[[RoutePlan], Plain],
        decision: Callable[[RoutePlan], object] = lambda route: None,
    ) -> Table:
        rows = []
        for r, base in enumerate(plan.routes):
            routes = [v.plan.routes[r] if v.plan else None for v in variants.values()]
            cells = [
                marked(shown(route), "note", decision(route) != decision(base)) if route else None
                for route in routes
            ]
            rows.append(Row([base.voyage.route.name, *cells]))
        steps = (Heading(name, quantity, with_unit=False) for name in variants)
        return Table([Heading("Route"), *steps], rows, title)

    tables = [
        side_by_side(study, "Prices", variants, "If bunker prices move", with_risk=False),
        by_route("Ship at each price", q.COUNT, ships_text, ships_text),
        by_route("Mean speed at each price (kn)", q.SPEED, _mean_kn, lambda r: r.decisions.speeds),
        by_route(
            f"Fuel bought at each price ({show.unit(q.FUEL, plan.period)})",
            q.FUEL,
            lambda route: route.per_period("bought_mt"),
            lambda route: [round(tons, 1) for tons in route.decisions.bought_mt],
        ),
        by_route(
            f"Cost at each price ({show.unit(q.MONEY, plan.period)})",
            q.MONEY,
            lambda route: route.costs.total,
        ),
    ]
    lead = "Amber cells are decisions that differ from this plan's."
    return Content(tables, lead, plots=[price_plot(study)])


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
