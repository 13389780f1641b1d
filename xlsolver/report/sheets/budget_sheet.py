"""Budget: a scheduled plan's year in cash, the subsidy that it needs, and its fuel quotas."""

from xlsolver.case import quantities as q
from xlsolver.case.quantities import Display
from xlsolver.plan.budget import Account, Budget, budget_of
from xlsolver.plan.plan import Plan
from xlsolver.report.render.chart import Chart, Curve, Plot, Series
from xlsolver.report.render.content import Content, Entry, Heading, Row, Table, marked
from xlsolver.report.render.layout import CHART_PX, HEAD_ROWS
from xlsolver.report.render.page import NAVY, SILVER, TEAL, PlacedChart
from xlsolver.report.render.sheet import Sheet
from xlsolver.report.sheets.charts import CHARTED_ROUTES, charted, money_axis, route_axis
from xlsolver.report.sheets.costs_sheet import ALL_ROUTES, IDLE_SHIPS, shown_lines
from xlsolver.words import figure, percent

YEAR = "year"
FULL = 0.9995  # the share of a quota that reads as 100.0%
BUDGET_CHART = Chart(
    "budget",
    "columns",
    tuple(Series(color, points=CHARTED_ROUTES + 1) for color in (SILVER, TEAL, NAVY)),
    "Each route's cost, revenue and subsidy for the year",
    y_least=None,
)


def budget_sentence(budget: Budget, show: Display) -> str:
    """The year's subsidy, and what it comes from."""
    total = budget.total
    cost, revenue = show.money(total.cash_usd + total.margin_usd), show.money(total.revenue_usd)
    cost = f"{cost} with the operator's margin" if total.margin_usd else cost
    if total.subsidy_usd < 0:
        surplus = show.money(-total.subsidy_usd)
        return f"The year needs no subsidy, and has {surplus} left over: it earns {revenue}."
    subsidy = show.money(total.subsidy_usd)
    return f"The year needs a subsidy of {subsidy}: it costs {cost} and earns {revenue}."


def _describe(plan: Plan) -> Content | None:
    if (budget := budget_of(plan)) is None:
        return None
    tables = [
        _subsidy(plan, budget),
        _cash(plan, budget),
        *([_quotas(plan)] if plan.quotas else []),
    ]
    lead = budget_sentence(budget, Display.of(plan.case.settings))
    return Content(tables, lead, [_plot(plan, budget)])


def _accounts(plan: Plan, budget: Budget) -> list[tuple[str, Account]]:
    routes = zip((route.name for route in plan.network.routes), budget.routes, strict=True)
    idle = [(IDLE_SHIPS, budget.idle)] if budget.idle.cash_usd else []
    return [(ALL_ROUTES, budget.total), *routes, *idle]


def _subsidy(plan: Plan, budget: Budget) -> Table:
    settings = plan.case.settings
    whole = all(abs(route.voyages - round(route.voyages)) < 1e-6 for route in budget.routes)
    headings = [
        Heading("Route"),
        Heading("Voyages", q.COUNT, decimals=0 if whole else 1),
        Heading("Cash cost", q.MONEY, YEAR),
        Heading("Operator margin", q.MONEY, YEAR),
        Heading("Revenue", q.MONEY, YEAR),
        Heading("Subsidy", q.MONEY, YEAR),
        Heading("Subsidy", q.MONEY, "voyage"),
        Heading("Cargo", q.CARGO, YEAR),
        Heading("Subsidy", q.MONEY, "TEU"),
    ]
    # The whole subsidy over only some routes' cargo would overstate the figure for a TEU.
    all_have_cargo = all(route.cargo_teu for route in budget.routes)
    rows = []
    for name, account in _accounts(plan, budget):
        subsidy_usd, voyages, teu = account.subsidy_usd, account.voyages, account.cargo_teu
        is_total = account is budget.total
        entries: list[Entry] = [
            name,
            voyages or None,
            account.cash_usd,
            account.margin_usd,
            account.revenue_usd,
            subsidy_usd,
            subsidy_usd / voyages if voyages else None,
            teu or None,
            subsidy_usd / teu if teu and (all_have_cargo or not is_total) else None,
        ]
        rows.append(Row(entries, "total" if is_total else "row"))
    notes = [
        f"Subsidy is the cash cost, plus the operator's margin of "
        f"{percent(settings.operator_margin)}, less revenue. The year has "
        f"{figure(settings.operating_days)} operating days; other days, such as docking, are not "
        "costed."
    ]
    if not all(route.revenue_usd for route in budget.routes):
        notes.append("A route has no revenue until its cargo and Tariff are on the Demand sheet.")
    return Table(headings, rows, "Subsidy by route", notes)


def _cash(plan: Plan, budget: Budget) -> Table:
    lines = [line for line in shown_lines(plan) if line.cash and plan.costs[line.key]]
    labels = ("Cash cost", *(line.label for line in lines))
    rows = [
        Row(
            [name, account.cash_usd, *(account.costs_usd[line.key] for line in lines)],
            "total" if account is budget.total else "row",
        )
        for name, account in _accounts(plan, budget)
    ]
    notional = Display.of(plan.case.settings).money(
        plan.costs.notional * plan.network.periods_per_year
    )
    note = f"Notional costs of {notional} a year are left out: nobody pays them. See Costs."
    headings = [Heading("Route"), *(Heading(label, q.MONEY, YEAR) for label in labels)]
    return Table(headings, rows, "What the cash cost is made of", [note])


def _quotas(plan: Plan) -> Table:
    headings = [
        Heading("Port"),
        Heading("Quota", q.FUEL, YEAR),
        Heading("Used", q.FUEL, YEAR),
        Heading("Share used", q.SHARE),
        Heading("Bought above the quota", q.FUEL, YEAR),
        Heading("Quota price", q.PRICE),
        Heading("Saved by the quota price", q.MONEY, YEAR),
    ]
    rows, periods = [], plan.network.periods_per_year
    for use in plan.quotas:
        quota = use.quota
        share = use.used_mt / quota.limit_mt if quota.limit_mt else None
        entries: list[Entry] = [
            quota.port,
            quota.limit_mt * periods,
            use.used_mt * periods,
            marked(share, "note", share and share >= FULL),
            max(0.0, use.bought_mt - use.used_mt) * periods,
            quota.price_usd_mt,
            use.saving_usd * periods if quota.price_usd_mt else None,
        ]
        rows.append(Row(entries))
    note = (
        "Amber quotas are used up; after Analyze, Why says what more would save. A quota with no "
        "price is a limit on all that the port sells."
    )
    return Table(headings, rows, "Fuel quotas", [note])


def _plot(plan: Plan, budget: Budget) -> Plot:
    columns = [(label, budget.routes[r]) for r, label in charted(plan).items()]
    if budget.idle.cash_usd:
        columns.append((IDLE_SHIPS, budget.idle))
    sums_usd = {
        "Cost and margin": [account.cash_usd + account.margin_usd for _, account in columns],
        "Revenue": [account.revenue_usd for _, account in columns],
        "Subsidy": [account.subsidy_usd for _, account in columns],
    }
    factor, unit = money_axis(plan, (usd for sums in sums_usd.values() for usd in sums))
    curves = [
        Curve(name, [(label, usd * factor) for (label, _), usd in zip(columns, sums, strict=True)])
        for name, sums in sums_usd.items()
    ]
    return Plot(route_axis(plan), f"{unit} per year", curves)


BUDGET = Sheet(
    "Budget",
    "The year's budget",
    _describe,
    charts=[PlacedChart(BUDGET_CHART, HEAD_ROWS, 1, *CHART_PX)],
    stacked=True,
    portrait=True,
)
