"""What the hidden sheets of a format-1 workbook hold.

Its Dashboard and charts point at these very cells, with number formats, series names and axis
titles that no click can change. So nothing here may move, and the charts stay in USD and MT.
"""

from collections.abc import Iterable, Sequence

from xlsolver.analysis.study import Study
from xlsolver.case.quantities import FUEL, MONEY, Display
from xlsolver.plan.costs import COST_LINES
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.plan.plan_warnings import VISIBLE_MT, is_thin
from xlsolver.report.render.chart import COLUMN_WIDTH, rows_hidden_after
from xlsolver.report.render.page import Area, Block, Page, Plain, Value
from xlsolver.report.run import Run
from xlsolver.report.sheets import state
from xlsolver.report.sheets.charts import CHARTED_ROUTES, charted, route_axis, shortened
from xlsolver.report.sheets.fuel_chart import RouteFuel, fuel_curves, fuel_page
from xlsolver.report.sheets.headlines import NOT_ANALYSED, fleet_text
from xlsolver.words import counted, listed, percent

CHART_SHEET = "xlsolver charts"
PANEL_LINES, LINE_LENGTH, CAPTION_LENGTH = 6, 100, 330
_CARD_PARTS = ("label", "value", "note")
KEYS = (
    *state.FIRST_KEYS,
    "cost chart",
    *(f"card {i} {part}" for i in range(6) for part in _CARD_PARTS),
    *(f"{panel} {i}" for panel in ("since", "saving") for i in range(PANEL_LINES)),
)
_THIN = "Under"  # its Dashboard shows the margin in red when the note starts so
_CHART_UNITS = Display()
_SERIES = ("operating", "bunkering", "holding", "penalty", "carbon", "stock")
_COSTS = Area(1, 0, CHARTED_ROUTES, 1 + len(_SERIES))
_BOUGHT = Area(50, 10, CHARTED_ROUTES, 3)
_PRICES = Area(100, 15, 21, 2)


def facts(run: Run) -> dict[str, Plain]:
    """The figures and lines of its Dashboard."""
    history, plan = run.history, run.plan
    saved = list(history.saving) if history.analysis_is_current else []
    if saved and (risk := history.headlines.get("risk")):
        saved[PANEL_LINES - 2 :] = [f"{risk.label}: {risk.figure}.", risk.note]
    return {
        **{
            f"card {i} {part}": value
            for i, card in enumerate(_cards(plan))
            for part, value in zip(_CARD_PARTS, card, strict=True)
        },
        "cost chart": _cost_heading(plan),
        **_panel("since", [history.headline, *(text for _, text in history.changes)], "Changes"),
        **_panel("saving", saved or [NOT_ANALYSED], "Comparison"),
    }


def chart_pages(run: Run) -> list[Page]:
    """The data of its four charts. Without a study, the analysis charts keep what they have."""
    plan, page = run.plan, Page(CHART_SHEET, hidden=True)
    rows: list[list[Value]] = [
        [label, *_six_costs(plan.routes[r])] for r, label in charted(plan).items()
    ]
    _fill(page, _COSTS, rows)
    for i, key in enumerate(_SERIES, 1):
        page.widths[_COSTS.left + i] = COLUMN_WIDTH if key in plan.components else 0
    if run.study:
        _fill_analysis(page, run.study)
    return [page, fuel_page([_route_fuel(plan, route) for route in plan.routes])]


def _route_fuel(plan: Plan, route: RoutePlan) -> RouteFuel:
    """Its formulas read every row of every curve, so a short one repeats its last point."""
    curves = fuel_curves(plan, route, route.legs, _CHART_UNITS)
    rows = [
        [value for curve in curves for value in curve[min(k, len(curve) - 1)]]
        for k in range(len(curves[0]))
    ]
    return RouteFuel(route.voyage.route.name, _caption(route), rows)


def _cards(plan: Plan) -> list[tuple[Plain, Plain, Plain]]:
    show, per, thinnest = Display.of(plan.case.settings), f"per {plan.period}", plan.thinnest
    legs = [sailed for route in plan.routes for sailed in route.cycle_legs]
    late = sum(bool(sailed.late_h) for route in plan.routes for sailed in route.legs)
    bought_mt, used_mt = plan.per_period("bought_mt"), plan.per_period("used_mt")
    tanks = "Tanks end as they began"
    if abs(stock_mt := bought_mt - used_mt) >= VISIBLE_MT:
        tanks = f"Tanks end {show.fuel(abs(stock_mt))} {'fuller' if stock_mt > 0 else 'emptier'}"
    factor = percent(plan.network.rules.safety_factor)
    margin_note = f"{_THIN} {factor} on" if is_thin(thinnest, thinnest.thinnest) else "On"
    total, money = show.value(MONEY, plan.costs.total), show.currency
    if show.scale(MONEY, total):  # the card shows whole numbers
        total, money = total / 1e6, f"{money} million"
    return [
        (f"Total cost, {money} {per}", total, fleet_text(plan)),
        (
            f"Fuel bought, {show.unit(FUEL)} {per}",
            show.value(FUEL, bought_mt),
            counted(sum(bool(sailed.bought_mt) for sailed in legs), "purchase"),
        ),
        (f"Fuel burned, {show.unit(FUEL)} {per}", show.value(FUEL, used_mt), tanks),
        (f"CO2, t {per}", plan.co2_t, "From fuel burned"),
        (f"Late hours {per}", plan.per_period("late_h"), f"On {counted(late, 'leg')}"),
        (
            "Thinnest fuel margin",
            thinnest.thinnest.margin,
            f"{margin_note} {thinnest.voyage.route}",
        ),
    ]


def _six_costs(route: RoutePlan) -> list[float]:
    """Newer cost lines have no series, so they go in with Operating: each column stays whole."""
    others = [route.costs[key] for key in _SERIES[1:]]
    return [route.costs.total - sum(others), *others]


def _cost_heading(plan: Plan) -> str:
    heading = route_axis(plan) if plan.routes[CHARTED_ROUTES:] else "Cost by route"
    newer = [
        line.label.lower()
        for line in COST_LINES
        if line.key not in _SERIES and any(route.costs[line.key] for route in plan.routes)
    ]
    folded = f"; Operating has {listed(newer)}" if newer else ""
    return f"{heading} ({_CHART_UNITS.currency} per {plan.period}{folded})"


def _panel(name: str, lines: Iterable[str], sheet: str) -> dict[str, Plain]:
    shown = [shortened(line, LINE_LENGTH + 1) for line in lines]
    if len(shown) > PANEL_LINES:
        shown[PANEL_LINES - 1 :] = [f"And {len(shown) - PANEL_LINES + 1:,} more: see {sheet}."]
    return {f"{name} {i}": line for i, line in enumerate(shown)}


def _fill_analysis(page: Page, study: Study) -> None:
    sides = (study.comparison.baseline.plan, study.plan)
    bought: list[list[Value]] = [
        [label, *(side.routes[r].per_period("bought_mt") if side else None for side in sides)]
        for r, label in charted(study.plan).items()
    ]
    _fill(page, _BOUGHT, bought)
    steps = study.sensitivity.items()
    _fill(page, _PRICES, [[step, v.plan.costs.total] for step, v in steps if v.plan])


def _fill(page: Page, area: Area, rows: Sequence[Sequence[Value]]) -> None:
    spare = area.height - len(rows)
    page.blocks.append(Block(area.top, area.left, [*rows, *[[None] * area.width] * spare]))
    page.hidden_rows += rows_hidden_after(area, len(rows))


def _caption(route: RoutePlan) -> str:
    calls = [
        f"{call}\u00a0{sailed.leg.origin}"
        + (f" (+{_CHART_UNITS.fuel(sailed.bought_mt)})" * bool(sailed.bought_mt))
        for call, sailed in enumerate(route.legs, 1)
    ]
    calls.append(f"{len(calls) + 1}\u00a0{route.legs[0].leg.origin}")
    trip = f", round trip 1 of {route.bunkering_cycle}" * (route.bunkering_cycle > 1)
    text = f"{route.voyage.ship} on {route.voyage.route}{trip}:  " + "  \u00b7  ".join(calls)
    return shortened(text, CAPTION_LENGTH)
