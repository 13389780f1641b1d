"""Why one ship cannot be fuelled round one route, in the planner's words.

Each sentence is given the change that removes its obstacle, and a plan made after that change.
"""

from itertools import accumulate

from xlsolver.case.cell_changes import Change
from xlsolver.case.quantities import Display
from xlsolver.case.rows import PortRow
from xlsolver.optimize.no_plan.trial import Trial
from xlsolver.plan.legs import Stretch
from xlsolver.plan.plan import RoutePlan
from xlsolver.plan.plan_warnings import stretch_text
from xlsolver.plan.slowing import slowings
from xlsolver.words import listed, percent


class Shortfall:
    def __init__(self, trial: Trial) -> None:
        self._voyage, self._show = trial.voyage, Display.of(trial.case.settings)
        self._route, self._ship = trial.voyage.route, trial.voyage.ship
        self._rules = trial.voyage.rules

    def closed_port(self, port: PortRow, change: Change, plan: RoutePlan) -> str:
        because = {
            "price_usd_mt": f"{port.port} has no price",
            "bunkering": f"{port.port} is switched off",
            "quota_mt_year": f"{port.port} has a Quota of 0",
        }[change.cell.field]
        if not any(leg.offer for leg in self._route.legs):
            return f"{self._route} runs out of fuel: none of its ports sells any, and {because}."
        return f"{self._route} cannot be fuelled with {self._ship} while {because}."

    def opening_fuel(self, change: Change, plan: RoutePlan) -> str:
        first, aboard = self._route.legs[0], self._show.fuel(self._ship.opening_mt)
        needed = self._show.fuel(plan.decisions.opening_mt, up=True)
        if first.offer:
            return (
                f"{self._route} starts with {aboard} aboard {self._ship}, and needs {needed}: "
                "its ports cannot sell it the rest."
            )
        calls = zip(self._route.legs, self._voyage.offers, strict=True)
        next_fuel = next((leg.origin for leg, offer in calls if offer), first.origin)
        return (
            f"{self._route} leaves {first.origin}, which sells no fuel, with {aboard} and needs "
            f"{needed} to reach {next_fuel} with its {self._reserve(plan)} ({self._ship})."
        )

    def minimum_lift(self, change: Change, plan: RoutePlan) -> str:
        ports: dict[float, list[str]] = {}
        for leg, mended in zip(self._route.legs, plan.voyage.route.legs, strict=True):
            if mended.offer and leg.port.min_lift_mt:
                ports.setdefault(leg.port.min_lift_mt, []).append(leg.origin)
        lifts = "; ".join(f"{self._show.fuel(mt)} at {listed(at)}" for mt, at in ports.items())
        needless_mt = sum(slowing.saved_mt for slowing in slowings(plan, with_penalty=True))
        needed_mt = sum(leg.used_mt for leg in plan.legs) - needless_mt
        return (
            f"{self._route} cannot be fuelled in lots as large as the minimum lift ({lifts}). "
            f"{self._ship} needs about {self._show.fuel(needed_mt)} a round trip, and its tank "
            f"takes {self._show.fuel(self._voyage.fill_mt)}, reserve included."
        )

    def maximum_lift(self, port: PortRow, change: Change, plan: RoutePlan) -> str:
        return (
            f"{self._route} cannot buy enough fuel for {self._ship}: the maximum lift of "
            f"{self._show.fuel(port.max_lift_mt or 0)} at {port.port} is "
            f"{self._show.fuel(change.size, up=True)} too small."
        )

    def tank(self, change: Change, plan: RoutePlan) -> str:
        short = self._show.fuel(change.size, up=True)
        return f"{self._cannot_carry(plan)} Its tank is {short} short."

    def fill_limit(self, change: Change, plan: RoutePlan) -> str:
        return (
            f"{self._cannot_carry(plan)} It holds {self._show.fuel(self._voyage.fill_mt)} at the "
            f"Tank fill limit of {percent(self._rules.fill_limit)}."
        )

    def minimum_reserve(self, change: Change, plan: RoutePlan) -> str:
        return self._reserve_too_large(self._minimum_reserve)

    def static_reserve(self, change: Change, plan: RoutePlan) -> str:
        return self._reserve_too_large(f"static reserve of {percent(self._rules.static_share)}")

    def haste(self, change: Change, plan: RoutePlan) -> str:
        return f"{self._route} must hurry to keep its time, and {self._ship} then runs dry."

    def _reserve_too_large(self, reserve: str) -> str:
        return (
            f"{self._route} cannot be sailed with its {reserve}: the tank of {self._ship} takes "
            f"{self._show.fuel(self._voyage.fill_mt)}, and must also hold the fuel to be burned."
        )

    def _cannot_carry(self, plan: RoutePlan) -> str:
        stretch = max(plan.stretches, key=lambda stretch: _needed_mt(plan, stretch))
        if _needed_mt(plan, stretch) <= self._voyage.fill_mt:
            return (
                f"{self._ship} cannot carry enough fuel round {self._route}, in the amounts that "
                "its ports sell."
            )
        return (
            f"{self._ship} cannot cover the stretch of {self._route} from "
            f"{stretch_text(stretch)} with its {self._reserve(plan)}."
        )

    def _reserve(self, plan: RoutePlan) -> str:
        least_mt = self._rules.min_reserve_mt
        if least_mt and any(leg.reserve_mt == least_mt for leg in plan.legs):
            return self._minimum_reserve
        return f"{self._rules.policy} reserve"

    @property
    def _minimum_reserve(self) -> str:
        return f"Minimum reserve of {self._show.fuel(self._rules.min_reserve_mt)}"


def _needed_mt(plan: RoutePlan, stretch: Stretch) -> float:
    """What a stretch must start with, to keep the reserve at each of its calls."""
    legs = plan.cycle_legs[stretch.first_leg :] + plan.cycle_legs[: stretch.first_leg]
    legs = legs[: next((i for i, leg in enumerate(legs) if i and leg.offer), len(legs))]
    used_mt = accumulate(leg.used_mt for leg in legs)
    return max(mt + leg.reserve_mt for mt, leg in zip(used_mt, legs, strict=True))
