"""The risk figures in JSON. The keys are public: add to them, and never rename."""

from collections.abc import Callable
from typing import Any

from xlsolver.analysis.risk.assessment import Risk
from xlsolver.analysis.risk.stress import RouteRisk
from xlsolver.plan.plan import Plan

DECIMALS = 8


def route_risk_json(risk: RouteRisk) -> dict[str, Any]:
    """Chances are shares of round trips. A share of 0 means none in the trials."""
    chance, overrun = risk.shortage.chance, risk.overrun
    return {
        "short_of_fuel": round(chance.share, DECIMALS),
        "short_of_fuel_error": round(chance.error, DECIMALS),
        "overrun": overrun and overrun.chance.share,
        "slack_needed_h": overrun and overrun.slack_needed_h,
        "bad_trip_fuel_mt": round(risk.bad_trip_mt, 3),
        "trials": chance.trials,
    }


def safe_choice_json(risk: Risk, costs_json: Callable[[Plan], object]) -> dict[str, Any] | None:
    """The costs are what typing the policy and factor gives."""
    choice = risk.reserves.choice
    if choice is None:
        return None
    return {
        "policy": choice.point.policy,
        "factor": choice.point.factor,
        "costs": costs_json(choice.plan),
        "short_of_fuel": round(choice.worst.chance.share, DECIMALS),
    }
