"""A plan and its analysis in a few lines, for the terminal and the dashboard."""

from collections.abc import Sequence

from xlsolver.analysis.study import Study
from xlsolver.analysis.variants import Variant
from xlsolver.case.quantities import CO2, FUEL, MONEY, Display
from xlsolver.optimize.solvers.choice import LABELS
from xlsolver.plan.budget import budget_of, idle_costs
from xlsolver.plan.legs import SailedLeg
from xlsolver.plan.plan import Ending, Plan, RoutePlan
from xlsolver.report.sheets.budget_sheet import budget_sentence
from xlsolver.report.sheets.costs_sheet import IDLE_SHIPS, shown_lines
from xlsolver.report.sheets.risk_words import risk_lines
from xlsolver.report.sheets.route_words import ships_text, speeds_text
from xlsolver.report.sheets.saving_words import saving_lines

CLOSE_ENOUGH = 0.0001  # a gap that readers need not hear of
_CUT_SHORT: dict[Ending, str] = {
    "finished": "Not proven",
    "time_limit": "Stopped at the time limit",
    "stopped": "Stopped on request",
    "solver_failed": "Stopped when the solver failed",
}


def verdict(plan: Plan) -> str:
    """Whether any plan can be cheaper, for readers who need not know how it was found."""
    if plan.status == "optimal":
        loose = plan.gap > CLOSE_ENOUGH
        return f"Proven cheapest, to within {plan.gap:.2%}" if loose else "Proven cheapest"
    return f"Not proven cheapest: a plan up to {plan.gap:.2%} cheaper may exist"


def search_line(plan: Plan) -> str:
    """How the search ended, for the log and the terminal."""
    search = plan.search
    solver = "+".join(label for name, label in LABELS.items() if name in search.solver.split("+"))
    ending = "Optimal" if search.status == "optimal" else _CUT_SHORT[search.ending]
    unused = "" if search.solver_runs else " (not needed)"
    return f"{ending}, gap {search.gap:.3%}, solver {solver}{unused}, {search.seconds:.2f} s"


def plan_text(plan: Plan) -> str:
    show = Display.of(plan.case.settings)
    rows = [
        ("Route", "Ship", "Speed (kn)", show.unit(MONEY, plan.period), f"Buys ({show.unit(FUEL)})")
    ]
    rows += (_route_text(route, show) for route in plan.routes)
    if idle_usd := idle_costs(plan).total:
        rows.append((IDLE_SHIPS, "", "", show.number(MONEY, idle_usd), ""))
    parts = (
        f"{line.label.lower()} {show.number(MONEY, plan.costs[line.key])}"
        for line in shown_lines(plan)
    )
    budget = budget_of(plan)
    return "\n".join(
        [
            *_aligned(rows, figures=3),
            "",
            f"Total {show.money(plan.costs.total)} per {plan.period}: {', '.join(parts)}",
            f"Fuel bought {show.fuel(plan.per_period('bought_mt'))}, used "
            f"{show.fuel(plan.per_period('used_mt'))}; CO2 {show.text(CO2, plan.co2_t)}",
            *([budget_sentence(budget, show)] if budget else []),
            search_line(plan),
        ]
    )


def study_text(study: Study) -> str:
    show = Display.of(study.plan.case.settings)

    def total(variant: Variant) -> str:
        if (plan := variant.plan) is None:
            return variant.verdict
        return show.number(MONEY, show.restated(MONEY, plan.costs.total, plan.case.settings))

    rows = [("What if", show.unit(MONEY, study.plan.period))]
    rows += [(f"Prices {step:+.0%}", total(variant)) for step, variant in study.sensitivity.items()]
    rows += [(scenario.name, total(scenario.result)) for scenario in study.scenarios]
    what_ifs = [*_aligned(rows, figures=1), *study.notes("sensitivity"), *study.notes("scenarios")]
    parts = (saving_lines(study), risk_lines(study.risk), what_ifs)
    return "\n\n".join([plan_text(study.plan), *map("\n".join, parts)])


def _route_text(route: RoutePlan, show: Display) -> tuple[str, str, str, str, str]:
    def purchases(legs: Sequence[SailedLeg]) -> str:
        lifts = (f"{show.number(FUEL, s.bought_mt)} at {s.leg.origin}" for s in legs if s.bought_mt)
        return ", ".join(lifts) or "nothing"

    return (
        route.voyage.route.name,
        ships_text(route),
        speeds_text(route),
        show.number(MONEY, route.costs.total),
        "; next voyage ".join(map(purchases, route.round_trips)),
    )


def _aligned(rows: Sequence[Sequence[str]], figures: int) -> list[str]:
    """Rows as lines in columns. The column of `figures` is set to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            text.rjust(width) if i == figures else text.ljust(width)
            for i, (text, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]
