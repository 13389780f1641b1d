"""The saving in sentences: first the cash that recurs, then the notional and one-off parts."""

from xlsolver.analysis.comparison import Comparison, RouteSaving, Saving
from xlsolver.analysis.study import Study
from xlsolver.case.quantities import Display
from xlsolver.plan.costs import COST_LINES, Costs
from xlsolver.plan.plan import Plan
from xlsolver.plan.plan_warnings import VISIBLE_MT
from xlsolver.report.sheets.headline_card import Headline
from xlsolver.report.sheets.route_words import ships_text, speeds_text
from xlsolver.words import listed

VISIBLE_USD = 0.5
_NO_BASELINE = {
    "no_plan": "There is no saving to show: {baseline} has no plan. See Comparison.",
    "timed_out": "There is no saving to show: the search for {baseline} timed out.",
    "stopped": "There is no saving to show: Analyze was stopped before it costed {baseline}.",
}


def baseline_name(comparison: Comparison) -> str:
    return "the current plan" if comparison.is_current_plan else "the baseline"


def saving_lines(study: Study) -> list[str]:
    """The most important first."""
    comparison, saving = study.comparison, study.comparison.saving
    name, show = baseline_name(comparison), Display.of(study.plan.case.settings)
    if not saving:
        other = "There is no saving to show: {baseline} was not solved. See Comparison."
        return [_NO_BASELINE.get(comparison.baseline.outcome, other).format(baseline=name)]

    each, recurring = f"a {study.plan.period}", saving.recurring
    if recurring:
        cash = _amount(show, recurring.cash, each, _cash_share(saving))
        lines = [f"Cash that recurs: this plan {cash} against {name}."]
    else:
        why = "found" if _was_cut_short(saving) else "possible"
        cash = _amount(show, saving.total.cash, "in this cycle")
        lines = [
            f"How much recurs is unknown: no repeating cycle was {why} for one of the two plans.",
            f"Cash, which may not recur: this plan {cash} against {name}.",
        ]
    if not saving.proven:
        lines.append("These figures are uncertain: a search was cut short.")
    if parts := _notional_parts(costs := recurring or saving.total):
        lines.append(f"Notional, not cash ({parts}): it {_amount(show, costs.notional, each)}.")
    if (one_off := saving.one_off) and abs(one_off.total) >= VISIBLE_USD:
        lines.append(_one_off_line(show, saving, one_off.total))
    if len(lines) > 1:
        base_usd, total_usd = saving.baseline.costs.total, saving.total.total
        whole = _amount(show, total_usd, "", total_usd / base_usd if base_usd else None)
        lines.append(f"With all parts counted, it {whole}.")
    return lines + baseline_lines(comparison)


def baseline_lines(comparison: Comparison) -> list[str]:
    """What the plan is set against."""
    settings, plan = comparison.settings, comparison.baseline.plan
    speeds = "the slowest" if settings.speed_policy == "slowest" else "optimized"
    if comparison.is_current_plan:
        lines = ["The current plan is costed with this plan's reserve and the best bunkering."]
        if plan and not all(route.pinned_ship for route in plan.network.routes):
            lines.append("Routes with no Current ship are assumed to have the best ships left.")
        if plan and not all(route.held_kn for route in plan.network.routes):
            lines.append(f"Routes with no Current speed sail at {speeds} speeds in it.")
    else:
        lines = [f"The baseline keeps the {settings.policy} reserve and sails at {speeds} speeds."]
    if comparison.speeds_freed and plan:
        lines.append("That is because no plan keeps every rule at the slowest speeds.")
    return lines


def saving_headline(study: Study) -> Headline:
    """The Dashboard's card. Its figure is only ever cash that recurs."""
    comparison, saving = study.comparison, study.comparison.saving
    name, lines = baseline_name(comparison), tuple(saving_lines(study))
    label = f"Cash saved each {study.plan.period}"
    if not (saving and saving.recurring):
        return Headline(label=label, figure="Not known", note="See Comparison for why", lines=lines)
    cash_usd, share = saving.recurring.cash, _cash_share(saving)
    costs_more = cash_usd <= -VISIBLE_USD
    note = f"{abs(share or 0):.1%} {'more' if costs_more else 'less'} than {name}"
    note = note if abs(cash_usd) >= VISIBLE_USD else f"The same as {name}"
    show = Display.of(study.plan.case.settings)
    if not saving.proven:
        note += "; uncertain"
    elif abs(rest_usd := saving.total.total - cash_usd) >= VISIBLE_USD:
        note += f"; other parts {'save' if rest_usd > 0 else 'cost'} {show.money(abs(rest_usd))}"
    return Headline(
        label=f"Extra cash each {study.plan.period}" if costs_more else label,
        figure=show.money(abs(cash_usd)),
        note=note,
        alert=costs_more,
        lines=lines,
    )


def change_lines(study: Study) -> list[str]:
    """What to change from the current plan, the largest saving first."""
    saving, show = study.comparison.saving, Display.of(study.plan.case.settings)
    if not study.comparison.is_current_plan:
        return []
    if not saving:
        return saving_lines(study)
    each = f"a {study.plan.period}" if saving.recurring else "in this cycle"
    changed = [(route, (route.recurring or route.total).cash) for route in saving.by_route]
    lines = [
        f"{route.after.voyage.route}: {what} In cash, this {_amount(show, cash_usd, each)}."
        for route, cash_usd in sorted(changed, key=lambda pair: -pair[1])
        if (what := what_to_change(route))
    ]
    if abs(idle_usd := saving.total["idle"]) >= VISIBLE_USD:
        way = "less" if idle_usd > 0 else "more"
        lines.append(f"Idle ships cost {show.money(abs(idle_usd))} {way} {each}.")
    return lines or ["Keep today's ships and speeds: no change pays."]


def what_to_change(route: RouteSaving) -> str:
    """Empty if the route keeps its ships and speeds."""
    before, after = route.before, route.after
    ships = ships_text(after), ships_text(before)
    knots = speeds_text(after), speeds_text(before)
    same_speeds = [leg.speed.knots for leg in before.legs] == [
        leg.speed.knots for leg in after.legs
    ]
    # Only what was typed is known to be today's; the rest is the baseline's assumption.
    typed, sentences = before.voyage.route, []
    if ships[0] != ships[1]:
        use = "Use {} in place of {}." if typed.pinned_ship else "Use {}."
        sentences.append(use.format(*ships))
    if knots[0] != knots[1]:
        sail = "Sail at {} kn in place of {} kn." if typed.held_kn else "Sail at {} kn."
        sentences.append(sail.format(*knots))
    elif not same_speeds:
        sentences.append("Change the speeds of some legs: see Speed.")
    return " ".join(sentences)


def _amount(show: Display, saved_usd: float, when: str, share: float | None = None) -> str:
    """'saves USD 14,036 a cycle (1.3%)', or 'costs USD 1,415 more'."""
    if abs(saved_usd) < VISIBLE_USD:
        return "saves nothing"
    money, part = show.money(abs(saved_usd)), f"({abs(share):.1%})" if share else ""
    words = ("saves", money, when, part) if saved_usd > 0 else ("costs", money, "more", when, part)
    return " ".join(filter(None, words))


def _cash_share(saving: Saving) -> float | None:
    baseline, recurring = saving.repeated_baseline.plan, saving.recurring
    if baseline and recurring and baseline.costs.cash:
        return recurring.cash / baseline.costs.cash
    return None


def _was_cut_short(saving: Saving) -> bool:
    return "no_plan" not in (saving.repeated_baseline.outcome, saving.repeated_plan.outcome)


def _notional_parts(costs: Costs) -> str:
    notional = (line for line in COST_LINES if not line.cash)
    return listed(line.label.lower() for line in notional if abs(costs[line.key]) >= VISIBLE_USD)


def _one_off_line(show: Display, saving: Saving, saved_usd: float) -> str:
    """The tanks are named as the cause only where they end up that way round."""

    def left_mt(plan: Plan) -> float:
        return sum(route.legs[-1].arrival_mt for route in plan.routes)

    less_mt = left_mt(saving.baseline) - left_mt(saving.plan)
    once = _amount(show, saved_usd, "once")
    if abs(less_mt) >= VISIBLE_MT and less_mt * saved_usd > 0:
        fuel = f"{show.fuel(abs(less_mt))} {'less' if less_mt > 0 else 'more'}"
        return f"One-off: it {once}, and ends the cycle with {fuel} in the tanks."
    return f"One-off: it {once}, as a first cycle buys differently from a repeating one."
