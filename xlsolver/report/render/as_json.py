"""Results as JSON, for other programs. The keys are public: add to them, and never rename."""

from collections.abc import Iterable
from typing import Any

from xlsolver.analysis.study import Study
from xlsolver.analysis.variants import Variant
from xlsolver.plan.plan import Costs, Plan, RoutePlan
from xlsolver.problems import Problem

Json = dict[str, Any]


def plan_json(plan: Plan) -> Json:
    return {
        "status": plan.status,
        "gap": plan.gap,
        "solver": plan.search.solver,
        "solver_runs": plan.search.solver_runs,
        "method": plan.search.method,
        "seconds": round(plan.search.seconds, 3),
        "period": plan.period,
        "costs": _costs_json(plan.costs, plan),
        "co2_t": _tidy(plan.co2_t),
        "routes": [_route_json(route, plan) for route in plan.routes],
    }


def _route_json(route: RoutePlan, plan: Plan) -> Json:
    return {
        "route": route.voyage.route.name,
        "ship": route.voyage.ship.name,
        "ships": route.decisions.ships,
        "costs": _costs_json(route.costs, plan),
        "opening_fuel_mt": _tidy(route.decisions.opening_mt),
        "fuel_margin": _tidy(route.thinnest.margin),
        "legs": [
            {
                "from": sailed.leg.origin,
                "to": sailed.leg.destination,
                "speed_kn": sailed.speed.knots,
                "burn_mt": _tidy(sailed.burn_mt),
                "bunkered_mt": _tidy(sailed.bought_mt),
                "arrival_fuel_mt": _tidy(max(0.0, sailed.arrival_mt)),
                "late_h": _tidy(sailed.late_h),
            }
            for sailed in route.legs
        ],
    }


def study_json(study: Study) -> Json:
    def outcome(variant: Variant) -> Json:
        if variant.plan is None:
            return {"costs": None, "reason": str(variant.failure)}
        return {
            "status": variant.plan.status,
            "costs": _costs_json(variant.plan.costs, variant.plan),
        }

    def total(costs: Costs | None) -> float | None:
        return _tidy(costs.total) if costs else None

    comparison, saving = study.comparison, study.comparison.saving
    baseline = outcome(comparison.baseline) | {
        "policy": comparison.settings.policy,
        "speed_policy": comparison.settings.speed_policy,
    }
    return plan_json(study.plan) | {
        "baseline": saving and baseline,
        "saving": saving
        and {name: total(getattr(saving, name)) for name in ("total", "recurring", "one_off")},
        "sensitivity": [
            {"price_change": step} | outcome(variant) for step, variant in study.sensitivity.items()
        ],
        "scenarios": [{"scenario": s.name} | outcome(s.result) for s in study.scenarios],
    }


def problems_json(problems: Iterable[Problem]) -> list[Json]:
    return [{"level": p.level, "where": p.where, "what": p.what, "fix": p.fix} for p in problems]


def _costs_json(costs: Costs, plan: Plan) -> Json:
    return {name: _tidy(getattr(costs, name)) for name in (*plan.components, "total")}


def _tidy(number: float) -> float:
    return round(number, 6) + 0.0  # adding 0.0 turns -0.0 into 0.0
