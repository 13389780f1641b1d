"""Risk in a director's words, for the Dashboard, the printed summary and the other tables."""

from collections.abc import Iterator

from xlsolver.analysis.risk.assessment import Risk, assumption
from xlsolver.analysis.risk.chance import Chance, share_words
from xlsolver.analysis.risk.factors import FACTOR_SETTINGS
from xlsolver.analysis.risk.points import ReservePoint
from xlsolver.analysis.risk.safe_choice import SAME_COST_USD, SafeChoice
from xlsolver.analysis.risk.stress import Shortage, worst_shortage
from xlsolver.analysis.study import Study
from xlsolver.case.columns import fields_of
from xlsolver.case.quantities import Display
from xlsolver.case.settings import Policy, Settings
from xlsolver.plan.plan import Plan
from xlsolver.report.render.content import Entry, marked
from xlsolver.report.sheets.headline_card import Headline
from xlsolver.words import percent

RISK_TITLE = "Short of fuel (worst route)"
CARD_NAME_LENGTH = 22


def risk_cell(plan: Plan) -> Entry:
    """A plan's entry under RISK_TITLE: '1 in 12', in red if that is above Accepted risk."""
    return chance_cell(worst_shortage(plan).chance, plan.case.settings.accepted_risk)


def chance_cell(chance: Chance, accepted_risk: float) -> Entry:
    return marked(chance.words(brief=True), "bad", chance.share > accepted_risk)


def assumption_note(settings: Settings) -> str:
    """For the notes of a table that has a RISK_TITLE column."""
    return (
        "Short of fuel is how many round trips run short on the route where that is most likely. "
        f"{assumption(settings)}"
    )


def risk_headline(study: Study) -> Headline:
    """The worst route's risk, for the card beside the saving."""
    worst, name = study.risk.test.worst, str(study.risk.test.worst.route.voyage.route)
    if len(name) > CARD_NAME_LENGTH:
        name = f"{name[: CARD_NAME_LENGTH - 1]}\u2026"
    subject = f"Round trips of {name}" if worst.chance.hits else "Round trips of any route"
    return Headline(
        label="Risk of running short of fuel",
        figure=worst.chance.words(brief=True),
        note=f"{subject}. Rests on assumed variation.",
        alert=worst.chance.share > study.plan.case.settings.accepted_risk,
        lines=tuple(risk_lines(study.risk)),
    )


def risk_lines(risk: Risk) -> list[str]:
    """The risk, what to do about it, and what it rests on."""
    return [
        worst_sentence(risk),
        *choice_sentences(risk),
        assumption(risk.test.plan.case.settings),
    ]


def worst_sentence(risk: Risk) -> str:
    """The plan's worst route against Accepted risk."""
    worst = risk.test.worst
    accepted = share_words(risk.test.plan.case.settings.accepted_risk, brief=True)
    if not worst.chance.hits:
        return f"Every route runs short of fuel on {worst.chance}. You accept {accepted}."
    return (
        f"{worst.route.voyage.route} has the highest risk: it runs short of fuel on "
        f"{worst.chance}. You accept {accepted}."
    )


def choice_sentences(risk: Risk) -> list[str]:
    """The safe choice and its cost, or what prevents one."""
    reserves = risk.reserves
    if reserves.choice is None:
        if reserves.finished and reserves.nearest_miss:
            return [
                "No reserve that was tried keeps every route within Accepted risk.",
                *_obstacle(reserves.nearest_miss, risk.test.plan.case.settings),
            ]
        return ["The search for a safe reserve did not finish, and had found none."]
    if reserves.choice.point is reserves.own:
        return [
            "This plan is the safe choice: no cheaper reserve that was tried is safe.",
            *_dry_twice(reserves.choice.plan),
        ]
    sentences = [
        f"The safe choice is {reserve_name(reserves.choice.point)}.",
        *_cost_sentences(risk, reserves.choice),
        *_dry_twice(reserves.choice.plan),
    ]
    safe_now = risk.test.worst.chance.share <= risk.test.plan.case.settings.accepted_risk
    if safe_now and reserves.own and reserves.own.verdict == "unsafe":
        sentences.append(
            "This plan only just passed the test, and failed it on fresh trials."
            if reserves.own.failed_check
            else "This plan is safe in its first cycle only. Later cycles start with other fuel."
        )
    return sentences


def _cost_sentences(risk: Risk, choice: SafeChoice) -> Iterator[str]:
    """What the choice costs over this plan, with what recurs first."""
    plan, reserves = risk.test.plan, risk.reserves
    show = Display.of(plan.case.settings)
    typed_usd = recurring_usd = choice.plan.costs.total - plan.costs.total
    if reserves.repeating and not plan.case.settings.repeating:
        recurring_usd = (choice.point.cost_usd or 0.0) - (reserves.own_usd or 0.0)

    def against_plan(usd: float) -> str:
        if abs(usd) <= SAME_COST_USD:
            return "the same as this plan"
        return f"{show.money(abs(usd))} {'more' if usd > 0 else 'less'} than this plan"

    yield f"Each {plan.period}, it costs {against_plan(recurring_usd)}."
    if SAME_COST_USD < abs(recurring_usd) < reserves.gap_usd:
        yield "That difference is within the optimality gap, so it is only a rough figure."
    if abs(typed_usd - recurring_usd) > SAME_COST_USD:
        yield (
            f"The first {plan.period} alone costs {against_plan(typed_usd)}, because it also "
            "changes the fuel left in the tanks."
        )


def _dry_twice(plan: Plan) -> Iterator[str]:
    """A trial starts with the plan's fuel, so it misses a port that was dry the time before too."""
    ports = (leg.leg.port for route in plan.routes for leg in route.cycle_legs if leg.bought_mt)
    chances = {port.port: (port.no_fuel_chance or 0.0) ** 2 for port in ports}
    worst = max(chances, key=chances.__getitem__, default=None)
    if worst and chances[worst] > plan.case.settings.accepted_risk:
        yield (
            f"Take care: the test leaves out that {worst} may have no fuel twice in a row. "
            f"That happens on {share_words(chances[worst])}."
        )


def reserve_name(point: ReservePoint) -> str:
    """Such as 'the segment policy at 38%'."""
    return f"the {point.policy} policy at {percent(point.factor)}"


def factor_title(policy: Policy) -> str:
    """The setting that holds a policy's factor."""
    return fields_of(Settings)[FACTOR_SETTINGS[policy]].column.title


def stretch_name(shortage: Shortage) -> str:
    """From one selling call to the next."""
    stretch = shortage.stretch.planned
    if stretch.origin == stretch.destination:
        return f"{stretch.origin} back to {stretch.destination}"
    return f"{stretch.origin} to {stretch.destination}"


def _obstacle(miss: ReservePoint, settings: Settings) -> list[str]:
    worst = miss.worst
    assert worst is not None
    if miss.verdict == "no plan":
        return [
            f"With {reserve_name(miss)}, later cycles would be safe, but the first has no plan.",
            "Start with more Opening fuel, or set it to repeating.",
        ]
    facts = (
        f"Even with {reserve_name(miss)}, {worst.route.voyage.route} runs short on "
        f"{worst.chance}, mostly from {stretch_name(worst)}."
    )
    if worst.stretch.planned.first_leg == 0 and miss.failed_check and not settings.repeating:
        cure = "The ship starts with too little Opening fuel for that: raise it, or set repeating."
    else:
        cure = "That stretch needs another port that sells fuel, or a ship that carries more."
    cause = (
        [f"The cause is {worst.dry_port}, on days when it has no fuel."] if worst.dry_port else []
    )
    return [facts, *cause, cure]
