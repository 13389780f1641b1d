"""What a run writes behind the Dashboard: each of its texts by key, and its charts' data."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate

from xlsolver.case.quantities import FUEL, MONEY, Display
from xlsolver.case.settings import Settings
from xlsolver.plan.budget import idle_costs
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.reading.grid import FORMAT_VERSION
from xlsolver.report.render.chart import Plot
from xlsolver.report.render.layout import lines_needed
from xlsolver.report.render.page import Page, Plain
from xlsolver.report.run import Run
from xlsolver.report.sheets import format_1, state
from xlsolver.report.sheets.charts import COST_CHART, cost_plot
from xlsolver.report.sheets.costs_sheet import ALL_ROUTES
from xlsolver.report.sheets.fuel_chart import fuel_data
from xlsolver.report.sheets.headlines import NOT_ANALYSED, cards, fleet_text
from xlsolver.report.sheets.map import MAP, map_plot
from xlsolver.report.sheets.map import has_map as is_mapped
from xlsolver.report.sheets.route_words import ships_text, speeds_text
from xlsolver.words import counted

DEFAULT_TITLE = "Fleet, speed and bunkering plan"
MAP_ROWS = "xlsolver_map"  # the name of the Dashboard's rows that hold the map
TOTAL_LINE = "total line"
CARDS, PLAN_ROWS, PLAN_COLUMNS = 6, 11, 5
NAMED_PORTS = 3
# Each panel's room, in characters and in lines under its lead, and the sheet that has the rest.
PANELS = {
    "since": (52, 9, "Changes"),
    "saving": (92, 7, "Comparison"),
    "risk": (92, 7, "Risk"),
    "changes": (184, 7, "Comparison"),
}
# Saved workbooks point at the cell of each key: add at the end, and never move one.
KEYS = (
    *state.FIRST_KEYS,
    TOTAL_LINE,
    "has map",
    *(f"card {i} {part}" for i in range(CARDS) for part in ("label", "figure", "note", "alert")),
    *(f"plan {r} {c}" for r in range(1 + PLAN_ROWS) for c in (*range(PLAN_COLUMNS), "total")),
    *(f"{panel} {part}" for panel in PANELS for part in ("lead", "body")),
)
HAS_MAP = state.cell("has map", KEYS)


def hidden_pages(
    run: Run, snapshots: Sequence[state.Snapshot], book_format: int, status: str
) -> list[Page]:
    """For a workbook of that format. The state comes last: it says that the run is complete."""
    if book_format == 1:
        keys, charts = format_1.KEYS, format_1.chart_pages(run)
        facts = _first_facts(run) | format_1.facts(run)
    else:
        keys, charts, facts = KEYS, chart_pages(run.plan), run_facts(run)
    facts |= {"format": book_format, "status": status}
    return [*charts, *state.state_pages(keys, facts, snapshots)]


def chart_pages(plan: Plan | None) -> list[Page]:
    """The data of the Dashboard's charts."""
    return [
        COST_CHART.page(cost_plot(plan) if plan else Plot()),
        MAP.page((plan and map_plot(plan)) or Plot()),
        fuel_data(plan),
    ]


def has_map(run: Run) -> bool:
    """Whether the rows named MAP_ROWS should be shown."""
    return is_mapped(run.plan.case)


def run_facts(run: Run) -> dict[str, Plain]:
    """Everything that the Dashboard says of a run."""
    plan, history = run.plan, run.history
    findings = history.headlines if history.analysis_is_current else {}
    facts = _first_facts(run) | {TOTAL_LINE: _total_line(run), "has map": int(has_map(run))}
    for i, card in enumerate(cards(plan, findings)):
        parts = card.model_dump(exclude={"lines"}) | {"alert": int(card.alert)}
        facts |= {f"card {i} {part}": value for part, value in parts.items()}
    rows = _plan_rows(plan)
    facts |= {f"plan {r} {c}": value for r, row in enumerate(rows) for c, value in enumerate(row)}
    facts[f"plan {len(rows) - 1} total"] = 1
    said = {key: finding.lines for key, finding in findings.items()}
    said["since"] = (history.headline, *(text for _, text in history.changes))
    for panel in PANELS:
        facts |= _panel(panel, said.get(panel) or [NOT_ANALYSED])
    return facts


def facts_without_plan(settings: Settings, status: str) -> dict[str, Plain]:
    """For a new workbook whose inputs have no plan."""
    title = settings.title or DEFAULT_TITLE
    return {"format": FORMAT_VERSION, "title": title, "status": status, "analysis is old": 1}


def _first_facts(run: Run) -> dict[str, Plain]:
    return facts_without_plan(run.plan.case.settings, run.status) | {
        "failed": 0,
        "analysis is old": int(not run.history.analysis_is_current),
        "stamp": run.stamp,
    }


def _total_line(run: Run) -> str:
    plan, change_usd = run.plan, run.history.change_usd
    show = Display.of(plan.case.settings)
    total = f"Total cost {show.money(plan.costs.total)} per {plan.period}"
    if change_usd is None:
        return f"{total}."
    if abs(change_usd) < 0.5:
        return f"{total}, the same as before."
    if change_usd > 0:
        return f"{total}, up by {show.money(change_usd)}."
    return f"{total}, down by {show.money(-change_usd)}."


def _plan_rows(plan: Plan) -> list[list[Plain]]:
    """The header, as many routes as fit, what is left, and the total."""
    show, per = Display.of(plan.case.settings), plan.period
    rest: list[tuple[str, str, float]] = []
    if idle_usd := idle_costs(plan).total:
        rest.append(("Idle ships", "", idle_usd))
    routes, room = plan.routes, PLAN_ROWS - 1 - len(rest)
    if len(routes) > room:
        routes, others = routes[: room - 1], routes[room - 1 :]
        others_usd = sum(route.costs.total for route in others)
        rest.insert(0, (f"{len(others):,} more", "See Deployment", others_usd))
    rest.append((ALL_ROUTES, fleet_text(plan), plan.costs.total))
    fuel, cost = f"Buys fuel at ({show.unit(FUEL, per)})", f"Cost ({show.unit(MONEY, per)})"
    return [
        ["Route", "Ship", "Speed (kn)", fuel, cost],
        *(_route_row(route, show) for route in routes),
        *([label, note, None, None, show.value(MONEY, usd)] for label, note, usd in rest),
    ]


def _route_row(route: RoutePlan, show: Display) -> list[Plain]:
    bought_mt: defaultdict[str, float] = defaultdict(float)
    for sailed in route.cycle_legs:
        if sailed.bought_mt:
            bought_mt[sailed.leg.origin] += sailed.bought_mt * route.cycles_per_period
    most_first = sorted(bought_mt.items(), key=lambda port: -port[1])
    ports = [f"{port} ({show.number(FUEL, mt)})" for port, mt in most_first[:NAMED_PORTS]]
    if unnamed := most_first[NAMED_PORTS:]:
        ports.append(counted(len(unnamed), "more port"))
    return [
        route.voyage.route.name,
        ships_text(route),
        speeds_text(route),
        ", ".join(ports) or "Buys none",
        show.value(MONEY, route.costs.total),
    ]


def _panel(name: str, lines: Sequence[str]) -> dict[str, Plain]:
    width, room, sheet = PANELS[name]
    lead, *body = lines
    used = list(accumulate(lines_needed(line, width) for line in body))
    if used and used[-1] > room:
        fitting = sum(height < room for height in used)
        body[fitting:] = [f"And {len(body) - fitting:,} more: see {sheet}."]
    return {f"{name} lead": lead, f"{name} body": "\n".join(body)}
