"""The charts, and the hidden sheets they draw from.

A chart's ranges never change, because xlwings cannot move them and keep the chart's look.
Each range is as long as it may ever need to be, and a run hides the rows it does not fill.
"""

from collections.abc import Sequence
from dataclasses import replace

from xlsolver.analysis.study import Study
from xlsolver.plan.plan import COMPONENTS, Plan
from xlsolver.report.render.page import (
    AMBER,
    NAVY,
    RED,
    TEAL,
    Area,
    Block,
    Chart,
    Page,
    Series,
    Value,
)
from xlsolver.report.sheets.results import COST_NAMES

SHEET = "xlsolver charts"
CHARTED_ROUTES = 40
LABEL_LENGTH = 16
COLUMN_WIDTH = 12
_COLORS = (NAVY, TEAL, AMBER, RED, "#6B8E23", "#8E6BB8")
SILVER = "#A9B4C2"

# On the diagonal, so that hiding a row or column of one leaves the others whole.
_COSTS = Area(1, 0, CHARTED_ROUTES, 1 + len(COMPONENTS))
_BOUGHT = Area(50, 10, CHARTED_ROUTES, 3)
_PRICES = Area(100, 15, 21, 2)


def _series(area: Area, *names_and_colors: tuple[str, str]) -> tuple[Series, ...]:
    x = Area(area.top, area.left, area.height)
    return tuple(
        Series(name, x, Area(area.top, area.left + i, area.height), color)
        for i, (name, color) in enumerate(names_and_colors, 1)
    )


COST_CHART = Chart(
    "stacked columns",
    SHEET,
    _series(_COSTS, *zip(COST_NAMES.values(), _COLORS, strict=True)),
    "Route",
    "USD",
)
BOUGHT_CHART = Chart(
    "columns",
    SHEET,
    _series(_BOUGHT, ("Baseline", SILVER), ("This plan", TEAL)),
    "Route",
    "Fuel bought (MT)",
)
PRICE_CHART = Chart(
    "scatter",
    SHEET,
    (replace(_series(_PRICES, ("Total cost", TEAL))[0], draw="line and markers"),),
    "Change in bunker prices",
    "Total cost (USD)",
    x_format="+0%;-0%;0%",
)


def charted(plan: Plan) -> list[int]:
    """The routes that a chart by route shows: all, or the costliest that fit."""
    dearest = sorted(range(len(plan.routes)), key=lambda r: -plan.routes[r].costs.total)
    return sorted(dearest[:CHARTED_ROUTES])


def chart_data(plan: Plan | None, study: Study | None) -> Page:
    """Without a study, the analysis charts keep whatever data they have."""
    page = Page(SHEET, hidden=True)
    if plan:
        routes = {r: _label(plan.routes[r].voyage.route.name) for r in charted(plan)}
        _fill(
            page,
            _COSTS,
            [
                [name, *(getattr(plan.routes[r].costs, component) for component in COMPONENTS)]
                for r, name in routes.items()
            ],
        )
        for i, component in enumerate(COMPONENTS, 1):
            page.widths[_COSTS.left + i] = COLUMN_WIDTH if component in plan.components else 0
    if plan and study:
        sides = (study.comparison.baseline.plan, plan)
        _fill(
            page,
            _BOUGHT,
            [
                [
                    name,
                    *(side.routes[r].per_period("bought_mt") if side else None for side in sides),
                ]
                for r, name in routes.items()
            ],
        )
        steps = study.sensitivity.items()
        _fill(page, _PRICES, [[step, v.plan.costs.total] for step, v in steps if v.plan])
    return page


def _fill(page: Page, area: Area, rows: Sequence[Sequence[Value]]) -> None:
    rows = rows[: area.height]
    spare = area.height - len(rows)
    page.blocks.append(Block(area.top, area.left, [*rows, *[[None] * area.width] * spare]))
    page.hidden_rows.append((Area(area.top, 0, area.height), False))
    if spare and rows:
        page.hidden_rows.append((Area(area.top + len(rows), 0, spare), True))


def _label(name: str) -> str:
    return name if len(name) <= LABEL_LENGTH else f"{name[: LABEL_LENGTH - 1]}\u2026"
