"""The tables of the Why sheet."""

from xlsolver.analysis.reasons import BreakEven, Lateness, NextBest
from xlsolver.analysis.study import Study
from xlsolver.report.render.layout import Entry, Heading, Row, Table
from xlsolver.report.render.page import ONE_DECIMAL, PERCENT, SIGNED, TWO_DECIMALS, WHOLE


def why(study: Study) -> list[Table]:
    unit = f"(USD/{study.plan.period})"
    ships = Table(
        [
            Heading("Route"),
            Heading("Ship"),
            Heading("Next-best ship", "General"),
            Heading(f"Whole plan with it {unit}", WHOLE),
            Heading(f"Extra cost {unit}", SIGNED),
            Heading("Other routes that change ship", WHOLE),
            Heading("Ships it takes", WHOLE),
            Heading("Remark"),
        ],
        [_next_best(found, study.plan.costs.total) for found in study.next_best],
        "Why this ship",
        ["The cheapest whole plan in which the route does not get the ship it has now."],
    )
    prices = Table(
        [
            Heading("Route"),
            Heading("Port"),
            Heading("Call", WHOLE),
            Heading("Price today (USD/MT)", TWO_DECIMALS),
            Heading("Buying pays below (USD/MT)", TWO_DECIMALS),
            Heading("Discount needed", PERCENT),
            Heading("It would buy (MT)", ONE_DECIMAL),
            Heading("Remark"),
        ],
        list(map(_break_even, study.break_evens)),
        "Why no fuel is bought here",
        [
            "The price to haggle for, at this call alone, with ships, speeds and the holding cost "
            "as they are. Fees and lifts are counted."
            if study.break_evens
            else "The plan buys at every call that sells fuel."
        ],
    )
    late = Table(
        [
            Heading("Route"),
            Heading("Leg"),
            Heading("Late (h)", ONE_DECIMAL),
            Heading(f"Penalty paid {unit}", WHOLE),
            Heading(f"Fuel saved (MT/{study.plan.period})", ONE_DECIMAL),
            Heading(f"Fuel cost saved {unit}", WHOLE),
            Heading(f"Net gain from being late {unit}", SIGNED),
            Heading("Remark"),
        ],
        list(map(_lateness, study.late)),
        "Why a leg is late",
        [
            "Each leg against sailing it faster, with fuel bought afresh. The net gain also counts "
            "the ship's time and the cost of holding fuel."
            if study.late
            else "No leg is late."
        ],
    )
    return [ships, prices, late]


def _next_best(found: NextBest, plan_usd: float) -> Row:
    names = [found.route.voyage.route.name, found.route.voyage.ship.name]
    remark = None if found.proven else "The search did not finish."
    if found.instead is None or found.total_usd is None:
        pinned = found.route.voyage.route.pinned_ship
        why_none = "The ship is pinned." if pinned else "No plan exists with another ship here."
        return Row([*names, *[None] * 5, remark or why_none])
    figures = [found.total_usd, round(found.total_usd - plan_usd, 2), found.others_moved]
    return Row(
        [*names, found.instead.voyage.ship.name, *figures, found.instead.decisions.ships, remark]
    )


def _break_even(found: BreakEven) -> Row:
    sailed = found.route.legs[found.call]
    assert sailed.offer is not None
    today = sailed.offer.price_usd_mt
    place: list[Entry] = [found.route.voyage.route.name, sailed.leg.origin, found.call + 1, today]
    if found.price_usd_mt is None:
        return Row([*place, None, None, None, "Buying here pays at no price."])
    return Row([*place, found.price_usd_mt, 1 - found.price_usd_mt / today, found.lift_mt])


def _lateness(found: Lateness) -> Row:
    route, sailed, hurried = found.route, found.route.legs[found.leg], found.hurried
    voyage = route.voyage
    penalty_usd = sailed.late_h * voyage.rules.penalty_usd_h * voyage.route.trips_per_period
    leg = f"{sailed.leg.origin} to {sailed.leg.destination}"
    facts: list[Entry] = [voyage.route.name, leg, sailed.late_h, penalty_usd]
    if found.faster is None:
        return Row([*facts, None, None, None, "No faster speed is allowed."])
    speed = f"{found.faster.knots:g} kn"
    if hurried is None:
        return Row([*facts, None, None, None, f"At {speed} the route cannot be fuelled."])
    extra = hurried.costs - route.costs
    saved_mt = hurried.per_period("used_mt") - route.per_period("used_mt")
    outcome = "is still late" if hurried.legs[found.leg].late_h else "is on time"
    remark = f"Against {speed}, which {outcome}."
    return Row([*facts, saved_mt, extra.bunkering + extra.stock, extra.total, remark])
