"""Results as JSON, for other programs. The keys are public: add to them, and never rename."""

from collections.abc import Iterable
from typing import Any

from xlsolver.analysis.comparison import Saving
from xlsolver.analysis.risk.stress import worst_shortage
from xlsolver.analysis.study import Study
from xlsolver.analysis.variants import Scenario, Variant
from xlsolver.plan.budget import Account, budget_of
from xlsolver.plan.costs import Costs
from xlsolver.plan.legs import SailedLeg
from xlsolver.plan.plan import Plan, QuotaUse, RoutePlan
from xlsolver.problems import Problem
from xlsolver.report.sheets.risk_json import route_risk_json, safe_choice_json

Json = dict[str, Any]


def plan_json(plan: Plan) -> Json:
    budget = budget_of(plan)
    accounts = budget.routes if budget else [None] * len(plan.routes)
    return {
        "status": plan.status,
        "gap": plan.gap,
        "solver": plan.search.solver,
        "solver_runs": plan.search.solver_runs,
        "method": plan.search.method,
        "seconds": round(plan.search.seconds, 3),
        "ending": plan.search.ending,
        "period": plan.period,
        "costs": _costs_json(plan.costs, plan),
        "co2_t": _tidy(plan.co2_t),
        "budget": budget and _account_json(budget.total),
        "quotas": [_quota_json(use) for use in plan.quotas],
        "routes": [
            _route_json(route, account, plan)
            for route, account in zip(plan.routes, accounts, strict=True)
        ],
    }


def _route_json(route: RoutePlan, account: Account | None, plan: Plan) -> Json:
    return {
        "route": route.voyage.route.name,
        "ship": route.voyage.ship.name,
        "ships": route.decisions.ships,
        "costs": _costs_json(route.costs, plan),
        "budget": account and _account_json(account),
        "opening_fuel_mt": _tidy(route.decisions.opening_mt),
        "fuel_margin": _tidy(route.thinnest.margin),
        "bunkering_cycle": route.bunkering_cycle,
        "legs": [_leg_json(sailed) for sailed in route.legs],
        "purchases": [
            {
                "round_trip": trip,
                "call": call,
                "port": sailed.leg.origin,
                "mt": _tidy(sailed.bought_mt),
            }
            for trip, legs in enumerate(route.round_trips, 1)
            for call, sailed in enumerate(legs, 1)
            if sailed.bought_mt
        ],
    }


def _leg_json(sailed: SailedLeg) -> Json:
    return {
        "from": sailed.leg.origin,
        "to": sailed.leg.destination,
        "distance_nm": sailed.leg.distance_nm,
        "distance_estimated": sailed.leg.distance_estimated,
        "speed_kn": sailed.speed.knots,
        "burn_mt": _tidy(sailed.burn_mt),
        "bunkered_mt": _tidy(sailed.bought_mt),
        "arrival_fuel_mt": _tidy(max(0.0, sailed.arrival_mt)),
        "late_h": _tidy(sailed.late_h),
    }


def _account_json(account: Account) -> Json:
    return {
        "voyages": _tidy(account.voyages),
        "teu": _tidy(account.cargo_teu),
        "cash": _tidy(account.cash_usd),
        "revenue": _tidy(account.revenue_usd),
        "subsidy": _tidy(account.subsidy_usd),
    }


def _quota_json(use: QuotaUse) -> Json:
    return {
        "port": use.quota.port,
        "quota_mt": _tidy(use.quota.limit_mt),
        "used_mt": _tidy(use.used_mt),
        "bought_mt": _tidy(use.bought_mt),
    }


def study_json(study: Study) -> Json:
    comparison, saving = study.comparison, study.comparison.saving
    result = plan_json(study.plan)
    for route, risk in zip(result["routes"], study.risk.test.routes, strict=True):
        route["risk"] = route_risk_json(risk)
    baseline = _variant_json(comparison.baseline) | {
        "policy": comparison.settings.policy,
        "speed_policy": comparison.settings.speed_policy,
        "is_current_plan": comparison.is_current_plan,
    }
    return result | {
        "baseline": saving and baseline,
        "baseline_outcome": comparison.baseline.outcome,
        "saving": saving and _saving_json(saving),
        "sensitivity": [
            {"price_change": step} | _variant_json(variant)
            for step, variant in study.sensitivity.items()
        ],
        "sensitivity_notes": study.notes("sensitivity"),
        "scenarios": [_scenario_json(scenario) for scenario in study.scenarios],
        "safe_choice": safe_choice_json(study.risk, lambda plan: _costs_json(plan.costs, plan)),
        "unfinished": list(study.unfinished),
    }


def _saving_json(saving: Saving) -> Json:
    recurring, one_off = saving.recurring, saving.one_off
    return {
        "total": _tidy(saving.total.total),
        "cash": _tidy(saving.total.cash),
        "notional": _tidy(saving.total.notional),
        "recurring": recurring and _tidy(recurring.total),
        "recurring_cash": recurring and _tidy(recurring.cash),
        "one_off": one_off and _tidy(one_off.total),
    }


def _scenario_json(scenario: Scenario) -> Json:
    result: Json = {"scenario": scenario.name} | _variant_json(scenario.result)
    if plan := scenario.result.plan:
        result["short_of_fuel"] = worst_shortage(plan).chance.share
        result["budget"] = (budget := budget_of(plan)) and _account_json(budget.total)
    return result


def _variant_json(variant: Variant) -> Json:
    if (plan := variant.plan) is None:
        return {"outcome": variant.outcome, "costs": None, "reason": str(variant.failure)}
    return {
        "outcome": variant.outcome,
        "status": plan.status,
        "costs": _costs_json(plan.costs, plan),
    }


def problems_json(problems: Iterable[Problem]) -> list[Json]:
    return [{"level": p.level, "where": p.where, "what": p.what, "fix": p.fix} for p in problems]


def _costs_json(costs: Costs, plan: Plan) -> Json:
    return {key: _tidy(costs[key]) for key in plan.components} | {"total": _tidy(costs.total)}


def _tidy(number: float) -> float:
    return round(number, 6) + 0.0  # adding 0.0 turns -0.0 into 0.0
