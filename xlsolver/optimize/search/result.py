"""What a search hands to the audit."""

from dataclasses import dataclass

from xlsolver.plan.plan import RoutePlan


@dataclass(frozen=True)
class Found:
    routes: tuple[RoutePlan, ...]
    claim_usd: float  # what the search believes these cost
    floor_usd: float  # no plan costs less
    finished: bool  # False: the time limit stopped the search
