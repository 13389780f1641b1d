"""The factor that sizes each policy's reserve, and a guess at how large it must be."""

import math
from statistics import NormalDist

from xlsolver.analysis.risk.draws import log_deviation
from xlsolver.analysis.risk.stress import Shortage
from xlsolver.analysis.risk.trials import TrialStretch
from xlsolver.case.case import Case, with_settings
from xlsolver.case.settings import Policy, Settings

FACTOR_SETTINGS: dict[Policy, str] = {
    "adaptive": "safety_factor",
    "segment": "safety_factor",
    "static": "static_share",
}
CHARTED_FACTORS: dict[Policy, tuple[float, ...]] = {
    "adaptive": (0.1, 0.2, 0.3, 0.4, 0.5),
    "segment": (0.1, 0.2, 0.3, 0.4, 0.5),
    "static": (0.02, 0.05, 0.08, 0.12, 0.16),
}
_WHOLE_PERCENTS = tuple(percent / 100 for percent in range(101))


def factor_of(settings: Settings, policy: Policy) -> float:
    """The planner's own factor for a policy."""
    return float(getattr(settings, FACTOR_SETTINGS[policy]))


def with_reserve(case: Case, policy: Policy, factor: float) -> Case:
    """The case with a policy and its factor typed in."""
    return with_settings(case, policy=policy, **{FACTOR_SETTINGS[policy]: factor})


def factors_between(low: float | None, high: float | None) -> list[float]:
    """The whole percents strictly between two factors. None leaves that side open."""
    return [
        factor
        for factor in _WHOLE_PERCENTS
        if (low is None or factor > low) and (high is None or factor < high)
    ]


def likely_safe_factor(factor: float, worst: Shortage, settings: Settings) -> float | None:
    """The factor at which the worst stretch would just meet Accepted risk, if that can be told.

    It takes the stretch's fuel use as lognormal, and its margin as in proportion to the factor.
    """
    margin, share = worst.stretch.planned.margin, worst.chance.share
    if worst.dry_port or not (factor and margin) or share == 1:
        return None
    deviation = log_deviation(_variation(worst.stretch, settings))
    accepted_z = NormalDist().inv_cdf(settings.accepted_risk)
    if share:
        needed = (1 + margin) * math.exp(deviation * (NormalDist().inv_cdf(share) - accepted_z)) - 1
    else:
        needed = math.expm1(-deviation * accepted_z)
    return factor * needed / margin


def _variation(stretch: TrialStretch, settings: Settings) -> float:
    """The standard deviation of the fuel used on a stretch, as a share of the plan's."""
    burns_mt = [passage.burn_mt for passage in stretch.passages]
    at_sea_mt = settings.sailing_variation * math.hypot(sum(burns_mt), *burns_mt) / math.sqrt(2)
    in_port_mt = (settings.port_variation * passage.service_mt for passage in stretch.passages)
    return math.hypot(at_sea_mt, *in_port_mt) / stretch.planned.used_mt
