"""Why: what the nearest other choices would cost."""

from xlsolver.analysis.reasons import EXTRA_QUOTA_MT_YEAR, BreakEven, Lateness, NextBest
from xlsolver.analysis.study import Study
from xlsolver.case import quantities as q
from xlsolver.case.quantities import Display
from xlsolver.report.render.content import Content, Entry, Heading, Row, Table
from xlsolver.report.render.sheet import Sheet
from xlsolver.report.sheets.bunkering_sheet import spreads_purchases


def _ships(study: Study) -> Table:
    per = study.plan.period
    headings = [
        Heading("Route"),
        Heading("Ship"),
        Heading("Next-best ship"),
        Heading("Whole plan with it", q.MONEY, per),
        Heading("Extra cost", q.MONEY, per, signed=True),
        Heading("Other routes that change ship", q.COUNT),
        Heading("Ships it takes", q.COUNT),
        Heading("Remark"),
    ]
    rows = [_next_best(choice, study.plan.costs.total) for choice in study.next_best]
    note = "The cheapest whole plan in which the route has neither this ship nor one just like it."
    if study.plan.quotas:
        note += (
            " Ships are compared at this plan's quota prices, and routes that keep their ship keep "
            "their purchases."
        )
    return Table(headings, rows, "Why this ship", [*study.notes("next_best"), note])


def _next_best(choice: NextBest, plan_usd: float) -> Row:
    names = [choice.route.voyage.route.name, choice.route.voyage.ship.name]
    remark = None if choice.proven else "The search did not finish."
    if choice.instead is None or choice.total_usd is None:
        pinned = choice.route.voyage.route.pinned_ship
        why_none = "The ship is pinned." if pinned else "No plan exists with a different ship here."
        return Row([*names, *[None] * 5, remark or why_none])
    figures = [choice.total_usd, round(choice.total_usd - plan_usd, 2), choice.others_moved]
    ship, count = choice.instead.voyage.ship.name, choice.instead.decisions.ships
    return Row([*names, ship, *figures, count, remark])


def _prices(study: Study) -> Table:
    headings = [
        Heading("Route"),
        Heading("Port"),
        Heading("Call", q.COUNT),
        Heading("Price today", q.PRICE, decimals=2),
        Heading("Buying pays below", q.PRICE, decimals=2),
        Heading("Discount needed", q.SHARE),
        Heading("It would buy", q.FUEL),
        Heading("Remark"),
    ]
    note = (
        "The price to ask for, at this call alone, with ships, speeds and the holding cost "
        "as they are. Fees and lifts are counted."
        if study.break_evens or "break_evens" in study.unfinished
        else "The plan buys at every call that sells fuel."
    )
    if study.break_evens and study.plan.quotas:
        note += " Other routes' purchases are held, and this call is outside any quota."
    if study.break_evens and spreads_purchases(study.plan):
        note += " What it would buy is for a whole bunkering cycle."
    rows = [_break_even(call) for call in study.break_evens]
    return Table(headings, rows, "Why no fuel is bought here", [*study.notes("break_evens"), note])


def _break_even(even: BreakEven) -> Row:
    sailed = even.route.legs[even.call]
    assert sailed.offer is not None
    today = sailed.offer.price_usd_mt
    place: list[Entry] = [even.route.voyage.route.name, sailed.leg.origin, even.call + 1, today]
    if even.price_usd_mt is None:
        return Row([*place, None, None, None, "Buying here pays at no price."])
    return Row([*place, even.price_usd_mt, 1 - even.price_usd_mt / today, even.lift_mt])


def _late_legs(study: Study) -> Table:
    per = study.plan.period
    headings = [
        Heading("Route"),
        Heading("Leg"),
        Heading("Late", q.HOURS),
        Heading("Penalty paid", q.MONEY, per),
        Heading("Fuel saved", q.FUEL, per),
        Heading("Fuel cost saved", q.MONEY, per),
        Heading("Net gain from being late", q.MONEY, per, signed=True),
        Heading("Remark"),
    ]
    note = (
        "Each leg against sailing it faster, with fuel bought afresh. The net gain also counts "
        "the ship's time and the cost of holding fuel."
        if study.late or "late" in study.unfinished
        else "No leg is late."
    )
    rows = [_lateness(late) for late in study.late]
    return Table(headings, rows, "Why a leg is late", [*study.notes("late"), note])


def _lateness(late: Lateness) -> Row:
    route, sailed, hurried = late.route, late.route.legs[late.leg], late.hurried
    voyage, extra = route.voyage, late.extra
    penalty_usd = sailed.late_h * voyage.rules.penalty_usd_h * voyage.route.trips_per_period
    leg = f"{sailed.leg.origin} to {sailed.leg.destination}"
    facts: list[Entry] = [voyage.route.name, leg, sailed.late_h, penalty_usd]
    if late.faster is None:
        return Row([*facts, None, None, None, "No faster speed is allowed."])
    knots = f"{late.faster.knots:g}"
    if hurried is None or extra is None:
        return Row([*facts, None, None, None, f"At {knots} kn the route cannot be fuelled."])
    saved_mt = hurried.per_period("used_mt") - route.per_period("used_mt")
    if hurried.legs[late.leg].late_h:
        remark = f"Against {knots} kn, which is still late."
    else:
        remark = f"Against {knots} kn, which is on time."
    return Row([*facts, saved_mt, extra["bunkering"] + extra["stock"], extra.total, remark])


def _quotas(study: Study) -> Table:
    plan = study.plan
    extra = Display.of(plan.case.settings).fuel(EXTRA_QUOTA_MT_YEAR)
    headings = [
        Heading("Port"),
        Heading("Quota", q.FUEL, "year"),
        Heading("Used", q.FUEL, "year"),
        Heading(f"{extra} more would save", q.MONEY, "year"),
        Heading("That is", q.PRICE),
    ]
    rows, periods = [], plan.network.periods_per_year
    for worth in study.quotas:
        use, saving_usd = worth.use, worth.saving_usd_year
        tons = [use.quota.limit_mt * periods, use.used_mt * periods]
        rows.append(Row([use.quota.port, *tons, saving_usd, saving_usd / EXTRA_QUOTA_MT_YEAR]))
    note = (
        "Each quota is raised alone, and fuel is bought afresh. Ships, speeds and bunkering cycles "
        "are held, so a new plan may save a little more."
    )
    return Table(headings, rows, "What a larger quota is worth", [*study.notes("quotas"), note])


def _describe(study: Study) -> Content:
    tables = [_ships(study), *([_quotas(study)] if study.plan.quotas else []), _prices(study)]
    if study.plan.network.rules.penalty_usd_h:  # without one, being late needs no reason
        tables.append(_late_legs(study))
    return Content(tables, "What the nearest other choices would cost.")


WHY = Sheet("Why", "Why this plan", _describe, stacked=True, portrait=True, since_format=1)
