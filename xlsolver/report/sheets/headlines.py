"""What the dashboard says."""

from collections.abc import Iterable

from xlsolver.plan.plan import Plan
from xlsolver.plan.plan_warnings import VISIBLE_MT, is_thin
from xlsolver.report.history import History
from xlsolver.report.render.page import Plain
from xlsolver.report.sheets.charts import CHARTED_ROUTES
from xlsolver.report.sheets.state import PANEL_LINES
from xlsolver.words import counted, figure

DEFAULT_TITLE = "Fleet, speed and bunkering plan"
LINE_LENGTH = 100
THIN = "Under"  # the dashboard shows the margin in red when its note starts so


def plan_facts(plan: Plan, history: History) -> dict[str, Plain]:
    per, thinnest = f"per {plan.period}", plan.thinnest
    late = sum(bool(sailed.late_h) for route in plan.routes for sailed in route.legs)
    ships = sum(route.decisions.ships for route in plan.routes)
    purchases = sum(bool(sailed.bought_mt) for route in plan.routes for sailed in route.legs)
    stock_mt = plan.per_period("bought_mt") - plan.per_period("used_mt")
    factor = f"{figure(plan.network.rules.safety_factor * 100)}%"
    margin_note = f"{THIN} {factor} on" if is_thin(thinnest, thinnest.thinnest) else "On"
    cards: list[tuple[Plain, ...]] = [
        (
            f"Total cost, USD {per}",
            plan.costs.total,
            f"{counted(len(plan.routes), 'route')}, {counted(ships, 'ship')}",
        ),
        (f"Fuel bought, MT {per}", plan.per_period("bought_mt"), counted(purchases, "purchase")),
        (
            f"Fuel burned, MT {per}",
            plan.per_period("used_mt"),
            f"Tanks end {abs(stock_mt):,.1f} MT {'fuller' if stock_mt > 0 else 'emptier'}"
            if abs(stock_mt) >= VISIBLE_MT
            else "Tanks end as they began",
        ),
        (f"CO2, t {per}", plan.co2_t, "From fuel burned"),
        (f"Late hours {per}", plan.per_period("late_h"), f"On {counted(late, 'leg')}"),
        (
            "Thinnest fuel margin",
            thinnest.thinnest.margin,
            f"{margin_note} {thinnest.voyage.route}",
        ),
    ]
    facts: dict[str, Plain] = {
        f"card {i} {part}": value
        for i, card in enumerate(cards)
        for part, value in zip(("label", "value", "note"), card, strict=True)
    }
    which = (
        "route" if len(plan.routes) <= CHARTED_ROUTES else f"route, the {CHARTED_ROUTES} dearest"
    )
    facts["cost chart"] = f"Cost by {which} (USD {per})"
    return facts | panel("since", [history.headline, *(text for _, text in history.changes)])


def panel(name: str, lines: Iterable[str]) -> dict[str, Plain]:
    shown = [line if len(line) <= LINE_LENGTH else f"{line[:LINE_LENGTH]}\u2026" for line in lines]
    if len(shown) > PANEL_LINES:
        shown[PANEL_LINES - 1 :] = [f"And {len(shown) - PANEL_LINES + 1:,} more: see Changes."]
    return {f"{name} {i}": line for i, line in enumerate(shown)}
