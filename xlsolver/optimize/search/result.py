"""What a search hands to the audit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from xlsolver.plan.plan import RoutePlan


@dataclass(frozen=True)
class Result:
    routes: tuple[RoutePlan, ...]
    claim_usd: float  # what the model says that the whole plan costs
    floor_usd: float  # no plan costs less
    finished: bool  # False: the clock stopped the search
    scarcity_usd_mt: Mapping[str, float] = field(default_factory=dict)  # of each port's quota
