"""Everything that Analyze says about risk."""

from dataclasses import dataclass

from xlsolver.analysis.risk.dry_ports import Reliance, reliances
from xlsolver.analysis.risk.safe_choice import ReserveComparison, compare_reserves
from xlsolver.analysis.risk.stress import TOLERATED_OVERRUN, StressTest, stress_test
from xlsolver.analysis.variants import Variants
from xlsolver.case.settings import Settings
from xlsolver.plan.plan import Plan
from xlsolver.problems import Problem
from xlsolver.words import counted, listed, percent


@dataclass(frozen=True)
class Risk:
    """The plan's stress test, the ports it relies on, and what other reserves would give."""

    test: StressTest
    reliances: tuple[Reliance, ...]
    reserves: ReserveComparison

    @property
    def warnings(self) -> tuple[Problem, ...]:
        """One warning for all the routes that often overrun, the furthest over first."""
        often = {
            str(each.route.voyage.route): each.overrun
            for each in self.test.routes
            if each.overrun and each.overrun.too_often
        }
        if not often:
            return ()
        names = sorted(often, key=lambda name: -often[name].slack_needed_h)
        tolerated = percent(TOLERATED_OVERRUN)
        shares = listed((f"{name} ({often[name].chance.share:.0%})" for name in names), most=6)
        slacks = listed((f"{often[name].slack_needed_h:,} h on {name}" for name in names), most=6)
        what = (
            f"More than {tolerated} of round trips take longer than their limit on "
            f"{counted(len(names), 'route')}: {shares}. {assumption(self.test.plan.case.settings)}"
        )
        fix = (
            f"This much more slack brings it under {tolerated}: {slacks}. Agree that much more "
            "time, and keep these speeds: if you only type a longer limit, the plan may use the "
            "time to sail slower."
        )
        return (Problem(what, fix, "Risk", level="warning"),)


def assess_risk(plan: Plan, variants: Variants) -> Risk:
    """It never raises: only the comparison of reserves needs a solver, and it may end early."""
    return Risk(stress_test(plan), tuple(reliances(plan)), compare_reserves(plan, variants))


def assumption(settings: Settings) -> str:
    """The sentence that goes with every result."""
    return (
        f"This rests on assumed variation: {percent(settings.sailing_variation)} in sailing and "
        f"{percent(settings.port_variation)} in port time."
    )
