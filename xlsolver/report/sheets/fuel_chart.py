"""Fuel aboard along the route picked on the Dashboard (the paper's Figure 2).

A run writes every route's points to one hidden sheet. Formulas copy the picked route's to the
chart's own sheet, so the drop-down works with macros off. Spare rows repeat the last point: the
usual #N/A would be an error cell in a director's file.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, zip_longest

from xlsolver.case.case import MAX_LEGS_PER_ROUTE, MAX_ROUTES
from xlsolver.case.quantities import FUEL, Display
from xlsolver.plan.legs import SailedLeg
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.reading.grid import column_letters
from xlsolver.report.render.chart import Y_TITLE, Chart, Series
from xlsolver.report.render.page import (
    AMBER,
    GREY,
    INK,
    RED,
    TEAL,
    Area,
    Block,
    Formula,
    Page,
    Value,
    reference,
)
from xlsolver.report.sheets.charts import LABEL_LENGTH, shortened

SHEET = "xlsolver fuel"
PICK = "xlsolver_route"  # the name of the Dashboard's drop-down cell
NAMED_CALLS = 30
POINTS = 2 * MAX_LEGS_PER_ROUTE + 1
_CURVES = {
    "Fuel aboard": Series(TEAL, "line", POINTS, width_pt=2.25),
    "Reserve": Series(RED, "line and markers", MAX_LEGS_PER_ROUTE + 1, 1.25, marker_pt=4),
    "Static reserve": Series(GREY, "dashes", 2, 1.25),
    "Purchase": Series(AMBER, "markers", MAX_LEGS_PER_ROUTE, marker="diamond", marker_pt=10),
}
# A scatter chart has no named categories, so each port is a point on the axis with a label.
_PORT = Series(INK, "markers", 1, marker="none", label="below", label_upright=True, in_legend=False)
FUEL_CHART = Chart(
    "fuel chart",
    "scatter",
    (*_CURVES.values(), *[_PORT] * NAMED_CALLS),
    "Fuel aboard at each port of the picked route",
    x_format=None,
    x_least=0.5,
    foot=0.3,
)

# A row for each route: its number, name, first point, count of points, caption and axis title.
_INDEX = Area(1, 11)
_POINTS = Area(1, 17)  # x and y for each curve; then a call and its port's name
_PORT_COLUMN = 2 * len(_CURVES)
_OFF_THE_AXIS = (1, -1.0)
ROUTE_NAMES = Area(_INDEX.top, _INDEX.left + 1, MAX_ROUTES)

Points = Sequence[tuple[Value, Value]]


@dataclass(frozen=True)
class RouteFuel:
    """What the chart shows of one route."""

    name: str
    caption: str
    points: Sequence[Sequence[Value]]


def fuel_data(plan: Plan | None) -> Page:
    """Every route's fuel, over its whole bunkering cycle or as much of it as the chart holds."""
    if plan is None:
        return fuel_page([RouteFuel("No plan yet", " ", [[1.0, 0.0] * len(_CURVES) + [1, " "]])])
    show, routes = Display.of(plan.case.settings), []
    for route in plan.routes:
        trips = min(route.bunkering_cycle, MAX_LEGS_PER_ROUTE // len(route.legs))
        legs = route.cycle_legs[: trips * len(route.legs)]
        curves = [*fuel_curves(plan, route, legs, show), _port_names(legs)]
        rows = [[*chain(*points)] for points in zip_longest(*curves, fillvalue=(None, None))]
        routes.append(RouteFuel(route.voyage.route.name, _caption(route, trips), rows))
    return fuel_page(routes, f"Fuel aboard ({show.unit(FUEL)})")


def fuel_page(routes: Sequence[RouteFuel], axis_title: str = " ") -> Page:
    """The hidden sheet that holds these routes."""
    index: list[list[Value]] = []
    points: list[Sequence[Value]] = []
    for number, route in enumerate(routes, 1):
        index.append(
            [number, route.name, len(points), len(route.points), route.caption, axis_title]
        )
        points += route.points
    blocks = [
        Block(_INDEX.top, _INDEX.left, index, clears_below=True),
        Block(_POINTS.top, _POINTS.left, points, clears_below=True),
    ]
    return Page(SHEET, blocks, hidden=True)


def fuel_curves(
    plan: Plan, route: RoutePlan, legs: Sequence[SailedLeg], show: Display
) -> list[Points]:
    """The fuel aboard, which is the longest; the reserve; the static reserve; the purchases."""
    calls = list(enumerate(legs, 1))
    end, static_mt = len(calls) + 1, plan.case.settings.static_share * route.voyage.ship.tank_mt
    aboard: list[tuple[int, float]] = []
    for call, sailed in calls:
        aboard += [(call, sailed.start_mt), (call, sailed.start_mt + sailed.bought_mt)]
    aboard.append((end, legs[-1].arrival_mt))
    reserve = [(call + 1, sailed.reserve_mt) for call, sailed in calls]
    if route.voyage.rules.repeating:
        reserve.insert(0, (1, legs[-1].reserve_mt))
    bought = [(call, leg.start_mt + leg.bought_mt) for call, leg in calls if leg.bought_mt]
    curves = (aboard, reserve, [(1, static_mt), (end, static_mt)], bought or [_OFF_THE_AXIS])
    factor = show.value(FUEL, 1)
    return [[(call, round(mt * factor, 3) + 0.0) for call, mt in curve] for curve in curves]


def _port_names(legs: Sequence[SailedLeg]) -> Points:
    """Every call, or as many as fit: the purchases, and others spread along the route."""
    ports = [*(sailed.leg.origin for sailed in legs), legs[-1].leg.destination]
    step = -(-len(ports) // NAMED_CALLS)
    named: dict[int, int] = {}  # one call in each run of `step`, so that names do not overlap
    for i in range(len(ports)):
        if i // step not in named or (i < len(legs) and legs[i].bought_mt):
            named[i // step] = i
    return [(i + 1, shortened(ports[i], LABEL_LENGTH)) for i in named.values()]


def _caption(route: RoutePlan, trips: int) -> str:
    ship, name, cycle = route.voyage.ship, route.voyage.route, route.bunkering_cycle
    if cycle == 1:
        return f"{ship} on {name}: one round trip."
    if trips == cycle:
        return f"{ship} on {name}: its purchases repeat after these {cycle} round trips."
    return f"{ship} on {name}: the first {trips} of the {cycle} round trips in its bunkering cycle."


class PickedRoute:
    """The formulas of a new file, each saved with its result for the first route."""

    def __init__(self, data: Page) -> None:
        self._index, self._points = data.blocks[0].rows[0], data.blocks[1].rows
        self.name = str(self._index[1])

    def caption(self) -> Formula:
        """For the Dashboard.

        LibreOffice calculates a hidden cell only when a visible one needs it, and until then its
        chart keeps the old route. So the caption needs every cell, and shows none of them.
        """
        drawn = reference(FUEL_CHART.sheet, Area(1, 0, 2 + POINTS, 2 * len(FUEL_CHART.series)))
        caption = reference(FUEL_CHART.sheet, _fact(4))
        return Formula(f'={caption}&LEFT(COUNTIF({drawn},"x")+SUM({drawn}),0)', str(self._index[4]))

    def page(self) -> Page:
        """The chart's own sheet, which no run writes to."""
        # EXACT, because MATCH would read * and ? in a route's name as wildcards.
        which = f'=MAX(1,SUMPRODUCT(EXACT({_index_column(1)},{PICK}&"")*{_index_column(0)}))'
        look_ups = [f"=INDEX({_index_column(i)},{_fact(0).address})" for i in range(1, 6)]
        cells: dict[Area, Value] = {Y_TITLE: _saved(f"={_fact(5).address}", self._index[5])}
        for i, text in enumerate((which, *look_ups)):
            cells[_fact(i)] = _saved(text, self._index[i])
        for s, name in enumerate(_CURVES):
            cells[FUEL_CHART.name_cell(s)] = name
            for area in FUEL_CHART.ranges(s):
                above = Formula("=0", 0)
                for k in range(area.height):
                    at = Area(area.top + k, area.left)
                    cells[at] = point = self._point(k, area.left, above)
                    above = Formula(f"={at.address}", point.result)
        for k, s in enumerate(range(len(_CURVES), len(FUEL_CHART.series))):
            x, y = FUEL_CHART.ranges(s)
            cells[x], cells[y] = self._point(k, _PORT_COLUMN, Formula("=1", 1)), 0
            cells[FUEL_CHART.name_cell(s)] = self._point(k, _PORT_COLUMN + 1, Formula('=" "', " "))
        blocks = [Block(at.top, at.left, [[value]]) for at, value in cells.items()]
        return Page(FUEL_CHART.sheet, hidden=True, fixed=blocks)

    def _point(self, k: int, column: int, if_blank: Formula) -> Formula:
        """Row k of the picked route's points, or its last."""
        letter = column_letters(_POINTS.left + column)
        row = f"{_POINTS.top}+{_fact(2).address}+MIN({k + 1},{_fact(3).address})"
        cell = f"INDEX('{SHEET}'!${letter}:${letter},{row})"
        saved = self._points[min(k, int(str(self._index[3])) - 1)][column]
        text = f'=IF({cell}="",{if_blank.text[1:]},{cell})'
        return _saved(text, if_blank.result if saved is None else saved)


def _fact(offset: int) -> Area:
    """On the chart's sheet, beside the titles, is a copy of the picked route's row of the index."""
    return Area(Y_TITLE.top, 4 + offset)


def _index_column(offset: int) -> str:
    return reference(SHEET, Area(_INDEX.top, _INDEX.left + offset, MAX_ROUTES))


def _saved(text: str, result: Value) -> Formula:
    assert isinstance(result, str | int | float)
    return Formula(text, result)
