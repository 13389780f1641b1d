"""A plan and its analysis in a few lines, for the terminal and the dashboard."""

from xlsolver.analysis.study import Study
from xlsolver.analysis.variants import Variant
from xlsolver.optimize.solvers.choice import LABELS
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.problems import NoPlanError
from xlsolver.report.sheets.results import COST_NAMES
from xlsolver.words import figure, listed


def search_line(plan: Plan) -> str:
    search = plan.search
    solver = "+".join(label for name, label in LABELS.items() if name in search.solver.split("+"))
    verdict = "Optimal" if search.status == "optimal" else "Stopped at the time limit"
    unused = "" if search.solver_runs else " (not needed)"
    return f"{verdict}, gap {search.gap:.3%}, solver {solver}{unused}, {search.seconds:.2f} s"


def plan_text(plan: Plan) -> str:
    rows = [("Route", "Ship", "Speed (kn)", f"USD/{plan.period}", "Buys (MT)")]
    rows += map(_route_text, plan.routes)
    route, ship, speed, cost = (max(len(row[i]) for row in rows) for i in range(4))
    parts = (f"{COST_NAMES[c].lower()} {getattr(plan.costs, c):,.0f}" for c in plan.components)
    return "\n".join(
        [
            *(
                f"{a:<{route}}  {b:<{ship}}  {c:<{speed}}  {d:>{cost}}  {e}"
                for a, b, c, d, e in rows
            ),
            "",
            f"Total USD {plan.costs.total:,.0f} per {plan.period}: {', '.join(parts)}",
            f"Fuel bought {plan.per_period('bought_mt'):,.1f} MT, used "
            f"{plan.per_period('used_mt'):,.1f} MT; CO2 {plan.co2_t:,.0f} t",
            search_line(plan),
        ]
    )


def ships_text(route: RoutePlan) -> str:
    count = route.decisions.ships
    return (f"{count} x " if count > 1 else "") + route.voyage.ship.name


def _route_text(route: RoutePlan) -> tuple[str, str, str, str, str]:
    knots = [sailed.speed.knots for sailed in route.legs]
    lifts = (f"{leg.bought_mt:,.1f} at {leg.leg.origin}" for leg in route.legs if leg.bought_mt)
    return (
        route.voyage.route.name,
        ships_text(route),
        " to ".join(map(figure, sorted({min(knots), max(knots)}))),
        f"{route.costs.total:,.0f}",
        ", ".join(lifts) or "nothing",
    )


def saving_lines(study: Study) -> list[str]:
    comparison, period = study.comparison, study.plan.period
    saving, baseline, settings = comparison.saving, comparison.baseline.plan, comparison.settings
    speeds = "slowest" if settings.speed_policy == "slowest" else "optimized"
    name = f"The baseline ({settings.policy} reserve, {speeds} speeds)"
    if not (baseline and saving):
        impossible = isinstance(comparison.baseline.failure, NoPlanError)
        return [f"{name} {'has no plan' if impossible else 'was not solved'}: see Comparison."]
    total_usd, base_usd = saving.total.total, baseline.costs.total
    share = f" ({abs(total_usd) / base_usd:.1%})" if base_usd else ""
    lines = [
        f"This plan {'saves' if total_usd > -0.5 else 'costs an extra'} USD "
        f"{abs(total_usd):,.0f}{share} against the baseline.",
        f"{name} costs USD {base_usd:,.0f} a {period}.",
    ]
    if not saving.proven:
        lines.append("These figures are uncertain: the time limit stopped a search.")
    if comparison.speeds_freed:
        lines.append(
            "The frequencies rule out the slowest speeds, so the baseline's are optimized."
        )
    if not (saving.recurring and saving.one_off):
        return [*lines, "How much recurs is unknown: no plan was found on a repeating cycle."]
    split = ""
    if saving.from_speed_usd is not None and saving.from_policy_usd is not None:
        parts = (f"{saving.from_speed_usd:z,.0f} speed", f"{saving.from_policy_usd:z,.0f} policy")
        split = f" ({listed(parts)})"
    lines.append(f"Recurring saving, each {period}: USD {saving.recurring.total:z,.0f}{split}.")
    if abs(saving.one_off.total) >= 0.5:
        lines.append(f"One-off, from the fuel left in the tanks: USD {saving.one_off.total:,.0f}.")
    return lines


def study_text(study: Study) -> str:
    def total(variant: Variant) -> str:
        return f"{variant.plan.costs.total:,.0f}" if variant.plan else "no plan"

    rows = [(f"Prices {step:+.0%}", total(found)) for step, found in study.sensitivity.items()]
    rows += [(scenario.name, total(scenario.result)) for scenario in study.scenarios]
    width = max(len(name) for name, _ in rows)
    lines = (f"{name:<{width}}  {usd:>13}" for name, usd in rows)
    return "\n".join([plan_text(study.plan), "", *saving_lines(study), "", *lines])
