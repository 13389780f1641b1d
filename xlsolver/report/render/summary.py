"""A plan and its analysis in a few lines, for the terminal and the dashboard."""

from xlsolver.analysis.study import Study
from xlsolver.analysis.variants import Variant
from xlsolver.optimize.solvers.choice import LABELS
from xlsolver.plan.plan import Plan, RoutePlan
from xlsolver.report.sheets.costs_sheet import COST_NAMES
from xlsolver.report.sheets.saving_words import saving_lines
from xlsolver.words import figure


def verdict(plan: Plan) -> str:
    """Whether any plan can be cheaper, for readers who need not know how it was found."""
    if plan.status == "optimal":
        return "Proven cheapest"
    return f"Not proven cheapest: a plan up to {plan.gap:.2%} cheaper may exist"


def search_line(plan: Plan) -> str:
    """How the search ended, for the log and the terminal."""
    search = plan.search
    solver = "+".join(label for name, label in LABELS.items() if name in search.solver.split("+"))
    ending = "Optimal" if search.status == "optimal" else "Stopped at the time limit"
    unused = "" if search.solver_runs else " (not needed)"
    return f"{ending}, gap {search.gap:.3%}, solver {solver}{unused}, {search.seconds:.2f} s"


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


def study_text(study: Study) -> str:
    def total(variant: Variant) -> str:
        return f"{variant.plan.costs.total:,.0f}" if variant.plan else variant.verdict

    rows = [(f"Prices {step:+.0%}", total(found)) for step, found in study.sensitivity.items()]
    rows += [(scenario.name, total(scenario.result)) for scenario in study.scenarios]
    width = max(len(name) for name, _ in rows)
    lines = (f"{name:<{width}}  {usd:>13}" for name, usd in rows)
    return "\n".join([plan_text(study.plan), "", *saving_lines(study), "", *lines])
