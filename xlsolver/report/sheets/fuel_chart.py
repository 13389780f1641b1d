"""Fuel aboard along the route picked on the dashboard (the paper's Figure 2).

Formulas copy the picked route's points to the chart, so the drop-down works with macros off.
Spare rows repeat the last point: the usual #N/A would be an error cell in a director's file.
"""

from xlsolver.case.case import MAX_LEGS_PER_ROUTE, MAX_ROUTES
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.reading.grid import column_letters
from xlsolver.report.render.page import (
    AMBER,
    GREY,
    RED,
    TEAL,
    Area,
    Block,
    Chart,
    Draw,
    Formula,
    Page,
    Series,
    Value,
    reference,
)

SHEET = "xlsolver fuel"
PICK = "xlsolver_route"  # the name of the dashboard's drop-down cell
CAPTION_LENGTH = 330
POINTS = 2 * MAX_LEGS_PER_ROUTE + 1
_CURVES: tuple[tuple[str, str, Draw, int], ...] = (  # the last is the most points it can have
    ("Fuel aboard", TEAL, "line", POINTS),
    ("Reserve", RED, "line and markers", MAX_LEGS_PER_ROUTE + 1),
    ("Static reserve", GREY, "dashes", 2),
    ("Purchase", AMBER, "markers", MAX_LEGS_PER_ROUTE),
)
_WIDTH = 2 * len(_CURVES)
_PICKED, _SHOWN, _INDEX, _ALL = Area(1, 0, 5), Area(1, 2), Area(1, 11), Area(1, 17)
_OFF_THE_AXIS = (1, -1.0)

PICKED_NAME, PICKED_CAPTION = Area(4, 0), Area(5, 0)
ROUTE_NAMES = Area(_INDEX.top, _INDEX.left + 1, MAX_ROUTES)
FUEL_CHART = Chart(
    "scatter",
    SHEET,
    tuple(
        Series(
            name,
            Area(_SHOWN.top, _SHOWN.left + 2 * i, points),
            Area(_SHOWN.top, _SHOWN.left + 2 * i + 1, points),
            color,
            draw,
        )
        for i, (name, color, draw, points) in enumerate(_CURVES)
    ),
    "Call",
    "MT",
    x_step=1,
    x_least=1,
)


def fuel_data(plan: Plan | None) -> Page:
    index: list[list[Value]] = []
    points: list[list[float]] = []
    for number, route in enumerate(plan.routes if plan else (), 1):
        rows = _points(route, plan.case.settings.static_share if plan else 0)
        index.append([number, route.voyage.route.name, len(points), len(rows), _caption(route)])
        points += rows
    index, points = index or [[1, "No plan yet", 0, 1, " "]], points or [[1.0, 0.0] * len(_CURVES)]
    blocks = [
        Block(_INDEX.top, _INDEX.left, index, clears_below=True),
        Block(_ALL.top, _ALL.left, points, clears_below=True),
    ]
    return Page(SHEET, blocks, hidden=True)


def with_formulas(page: Page) -> Page:
    """Add the formulas that a new file needs, each with its result for the first route."""
    number, name, start, count, caption = page.blocks[0].rows[0]
    points = page.blocks[1].rows
    assert isinstance(start, int) and isinstance(count, int)

    def index_column(offset: int) -> str:
        return reference(SHEET, Area(_INDEX.top, _INDEX.left + offset, MAX_ROUTES))

    def saved(text: str, result: Value) -> Formula:
        assert isinstance(result, str | int | float)
        return Formula(text, result)

    # EXACT, because MATCH would read * and ? in a route's name as wildcards.
    which = f'=MAX(1,SUMPRODUCT(EXACT({index_column(1)},{PICK}&"")*{index_column(0)}))'
    looked_up = ((2, start), (3, count), (1, name), (4, caption))
    facts = [saved(which, number)]
    facts += (saved(f"=INDEX({index_column(i)},$A$2)", result) for i, result in looked_up)
    # LibreOffice calculates a hidden cell only when a visible one needs it, and until then its
    # chart keeps the old route. So the caption needs every point, and shows none of them.
    drawn = Area(_SHOWN.top, _SHOWN.left, POINTS, _WIDTH).address
    facts[-1] = saved(f"{facts[-1].text}&LEFT(SUM({drawn}),0)", caption)
    letters = [column_letters(_ALL.left + c) for c in range(_WIDTH)]
    shown = [
        [
            saved(
                f"=INDEX(${letter}:${letter},{_ALL.top}+$A$3+MIN({k + 1},$A$4))",
                points[start + min(k, count - 1)][c],
            )
            if k < _CURVES[c // 2][-1]
            else None
            for c, letter in enumerate(letters)
        ]
        for k in range(POINTS)
    ]
    page.fixed = [
        Block(_PICKED.top, _PICKED.left, [[fact] for fact in facts]),
        Block(_SHOWN.top, _SHOWN.left, shown),
    ]
    return page


def _points(route: RoutePlan, static_share: float) -> list[list[float]]:
    """Each row holds x and y for every curve."""
    calls = list(enumerate(route.legs, 1))
    end, static_mt = len(calls) + 1, static_share * route.voyage.ship.tank_mt
    aboard: list[tuple[float, float]] = []
    for call, sailed in calls:
        aboard += [(call, sailed.start_mt), (call, sailed.start_mt + sailed.bought_mt)]
    aboard.append((end, route.legs[-1].arrival_mt))
    reserve = [(call + 1, sailed.reserve_mt) for call, sailed in calls]
    if route.voyage.rules.repeating:
        reserve.insert(0, (1, route.legs[-1].reserve_mt))
    bought = [(call, leg.start_mt + leg.bought_mt) for call, leg in calls if leg.bought_mt]
    curves = (aboard, reserve, [(1, static_mt), (end, static_mt)], bought or [_OFF_THE_AXIS])
    return [
        [round(value, 3) + 0.0 for curve in curves for value in curve[min(k, len(curve) - 1)]]
        for k in range(len(aboard))
    ]


def _caption(route: RoutePlan) -> str:
    calls = [
        f"{call}\u00a0{sailed.leg.origin}"
        + (f" (+{sailed.bought_mt:,.0f} MT)" * bool(sailed.bought_mt))
        for call, sailed in enumerate(route.legs, 1)
    ]
    calls.append(f"{len(calls) + 1}\u00a0{route.legs[0].leg.origin}")
    text = f"{route.voyage.ship} on {route.voyage.route}:  " + "  \u00b7  ".join(calls)
    return text if len(text) <= CAPTION_LENGTH else f"{text[:CAPTION_LENGTH]}\u2026"
