"""Risk: how often each route runs short of fuel, the safe choice, and the ports relied on."""

from collections.abc import Iterator

from xlsolver.analysis.risk.assessment import Risk, assumption
from xlsolver.analysis.risk.dry_ports import Reliance
from xlsolver.analysis.risk.points import ReservePoint
from xlsolver.analysis.risk.safe_choice import ReserveComparison
from xlsolver.analysis.risk.stress import BAD_TRIP_SHARE, TOLERATED_OVERRUN, RouteRisk
from xlsolver.analysis.study import Study
from xlsolver.case import quantities as q
from xlsolver.case.settings import Policy
from xlsolver.report.render.content import Content, Entry, Heading, Row, Table, marked
from xlsolver.report.render.layout import HEAD_ROWS
from xlsolver.report.render.page import PlacedChart
from xlsolver.report.render.sheet import Sheet
from xlsolver.report.sheets.risk_chart import RISK_CHART, risk_plot
from xlsolver.report.sheets.risk_words import (
    RISK_TITLE,
    chance_cell,
    choice_sentences,
    factor_title,
    stretch_name,
    worst_sentence,
)
from xlsolver.words import percent

_MEANINGS: dict[Policy, str] = {
    "adaptive": "Each ship then carries {factor} more than it needs for the end of each stretch.",
    "segment": "Each ship then carries {factor} more than it needs from one fuel port to the next.",
    "static": "Each ship then keeps {factor} of its tank in reserve.",
}


def _describe(study: Study) -> Content:
    risk = study.risk
    tables = [_safe_choice(risk), _routes(risk), _reserves(risk), _dry_ports(risk)]
    lead = f"{worst_sentence(risk)} This rests on assumed variation."
    return Content(tables, lead, [risk_plot(risk)])


def _safe_choice(risk: Risk) -> Table:
    reserves, sentences = risk.reserves, choice_sentences(risk)
    if choice := reserves.choice:
        point = choice.point
        if point is not reserves.own:
            sentences.insert(1, _MEANINGS[point.policy].format(factor=percent(point.factor)))
            sentences.append(
                f"To use it, set Safety stock policy to {point.policy} and "
                f"{factor_title(point.policy)} to {percent(point.factor)} on Settings. "
                "Your settings have not been changed."
            )
        sentences.append(
            f"Checked on {choice.worst.chance.trials:,} fresh trials: its worst route runs short "
            f"on {choice.worst.chance}."
        )
    heading = Heading("The safe choice", spills=True)
    return Table([heading], [Row([sentence]) for sentence in sentences])


def _routes(risk: Risk) -> Table:
    settings, routes = risk.test.plan.case.settings, risk.test.routes
    headings = [
        Heading("Route"),
        Heading("Short of fuel (round trips)"),
        Heading("Share (± sampling error)"),
        Heading("Where it mostly happens"),
        Heading("Planned fuel", q.FUEL),
        Heading("Bad trip fuel", q.FUEL),
    ]
    notes = [
        f"{assumption(settings)} You can type your own on Settings.",
        f"Each route is sailed {risk.test.worst.chance.trials:,} times, and the sampling error is "
        "at 95% confidence. Red is above Accepted risk.",
        f"Fuel is for a round trip. Only 1 in {1 / BAD_TRIP_SHARE:.0f} uses more than a bad trip.",
    ]
    limited = any(each.overrun for each in routes)
    if limited:
        headings += [
            Heading("Trip limit", q.DAYS),
            Heading("Overrun (round trips)"),
            Heading("Slack needed", q.HOURS, decimals=0),
        ]
        notes.append(
            "An overrun takes longer than Maximum round trip, or than the schedule allows. With "
            f"the slack added, and the same speeds, under {percent(TOLERATED_OVERRUN)} would."
        )
    else:
        notes.append("No route can overrun, as none has a Maximum round trip or a schedule.")
    worst_first = sorted(routes, key=lambda each: -each.shortage.chance.share)
    rows = [_route(each, settings.accepted_risk) for each in worst_first]
    return Table(headings, rows, "Each route in this plan, highest risk first", notes)


def _route(risk: RouteRisk, accepted_risk: float) -> Row:
    shortage, overrun = risk.shortage, risk.overrun
    where = stretch_name(shortage) if shortage.chance.hits else None
    if shortage.dry_port:
        where = f"{where}, when {shortage.dry_port} has no fuel"
    entries: list[Entry] = [
        risk.route.voyage.route.name,
        chance_cell(shortage.chance, accepted_risk),
        shortage.chance.with_error(),
        where,
        risk.planned_mt,
        risk.bad_trip_mt,
    ]
    if overrun:
        entries += [
            overrun.limit_h / 24,
            marked(overrun.chance.words(brief=True), "note", overrun.too_often),
            overrun.slack_needed_h if overrun.too_often else None,
        ]
    return Row(entries)


def _reserves(risk: Risk) -> Table:
    plan, reserves = risk.test.plan, risk.reserves
    headings = [
        Heading("Policy and factor"),
        Heading(RISK_TITLE),
        Heading("Over this plan", q.MONEY, plan.period, signed=True),
        Heading("Worst route"),
        Heading("Total cost", q.MONEY, plan.period),
    ]
    rows = []
    for before, point in zip((None, *reserves.points), reserves.points, strict=False):
        entries = _reserve(point, reserves, plan.case.settings.accepted_risk)
        if point is reserves.own or (reserves.choice and point is reserves.choice.point):
            rows.append(Row(entries, "total"))
        else:
            rows.append(
                Row(entries, "row" if before and before.policy == point.policy else "first")
            )
    return Table(headings, rows, "Cost against risk", list(_reserve_notes(risk)))


def _reserve(point: ReservePoint, reserves: ReserveComparison, accepted_risk: float) -> list[Entry]:
    name = f"{point.policy} {percent(point.factor)}"
    if point.worst is None or point.cost_usd is None or point.verdict == "no plan":
        typed = point.failed_check
        return [name, None, None, "No plan from your Opening fuel." if typed else "No plan exists."]
    remarks = [str(point.worst.route.voyage.route)] if point.worst.chance.hits else []
    if point.failed_check:
        remarks.append("(in the final check)")
    if point is reserves.own:
        remarks.append("(this plan)")
    if reserves.choice and point is reserves.choice.point:
        remarks.append("(safe choice)")
    over_usd = round(point.cost_usd - reserves.own_usd, 2) if reserves.own_usd else None
    chance = chance_cell(point.worst.chance, accepted_risk)
    return [name, chance, over_usd, " ".join(remarks) or None, point.cost_usd]


def _reserve_notes(risk: Risk) -> Iterator[str]:
    reserves = risk.reserves
    if not reserves.repeating:
        yield "No repeating cycle was found, so these costs include the fuel left in the tanks."
    elif not risk.test.plan.case.settings.repeating:
        yield (
            "Every row, this plan's too, is solved with Opening fuel set to repeating, so that "
            "fuel left in the tanks is not counted as cost."
        )
    if reserves.ships_held:
        yield (
            "To save time, few factors are tried, and some rows keep this plan's ships. "
            "The safe choice's cost, given above, comes from a full solve."
        )
    if reserves.gap_usd > 1:
        gap = q.Display.of(risk.test.plan.case.settings).money(reserves.gap_usd)
        yield f"Differences under {gap} are within the optimality gap, and may not be real."
    if not reserves.finished:
        yield "The search did not finish, so a cheaper safe reserve may exist."


def _dry_ports(risk: Risk) -> Table:
    headings = [
        Heading("Port"),
        Heading("Route"),
        Heading("Short by", q.FUEL),
        Heading("Next fuel"),
        Heading("Short if warned", q.FUEL),
    ]
    notes = [
        "Each port where the plan buys fuel, if it has none and all else goes as planned.",
        "A ship that is warned takes all it can at the fuel port before. Blank: that is enough.",
    ]
    rows = [row for reliance in risk.reliances for row in _dry_port(reliance)]
    return Table(headings, rows, "If a port runs dry", notes if rows else ["No fuel is bought."])


def _dry_port(reliance: Reliance) -> Iterator[Row]:
    if not reliance.strandings:
        yield Row([reliance.port, None, None, "Every route reaches its next fuel."], "first")
    for i, stranding in enumerate(reliance.strandings):
        entries: list[Entry] = [
            reliance.port,
            stranding.route.voyage.route.name,
            stranding.short_mt,
            stranding.next_fuel or "No other port sells: short on one round trip.",
            stranding.short_if_warned_mt or None,
        ]
        yield Row(entries, "row" if i else "first")


RISK = Sheet(
    "Risk",
    "The risk of running out of fuel",
    _describe,
    charts=[PlacedChart(RISK_CHART, HEAD_ROWS, 1, 900, 300)],
    stacked=True,
    portrait=True,
)
