"""The highest price at which a route would buy fuel at a call that it passes over.

Offer the fuel free and see what plan results; raise the price until that plan only ties with
today's; solve again, until no plan does better (Dinkelbach's method). This holds with fees and
minimum lifts, where a shadow price would not.

Only one cost changes between solves, so the model stays in HiGHS whichever solver is set.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from xlsolver.case.network import NOISE_MT, Network, Voyage
from xlsolver.optimize.search.cache import Task
from xlsolver.optimize.search.joint import Joint
from xlsolver.optimize.search.replan import has_quota
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.optimize.solvers.highs import PulpHighsJob
from xlsolver.optimize.solvers.jobs import Outcome, run_jobs
from xlsolver.plan.plan import RoutePlan

WORTH_A_PURCHASE_USD = 0.02  # a smaller gain is the solver's rounding


@dataclass(frozen=True)
class BreakEven:
    route: RoutePlan
    call: int
    price_usd_mt: float | None  # None: buying here pays at no price
    lift_mt: float | None  # bought in a bunkering cycle, just below that price


def break_evens(
    network: Network, routes: Sequence[RoutePlan], asked: Sequence[RoutePlan], clock: Clock
) -> list[BreakEven]:
    """For the routes asked about, with ships, speeds, cycles and other routes' purchases held."""
    started: list[_Haggle] = []

    def jobs() -> Iterator[_Haggle]:
        for route in asked:
            others = [r for r in routes if r is not route] if has_quota(route.voyage) else []
            for voyage, calls in _offers_passed_over(route).items():
                started.append(_Haggle(network, route, voyage, calls, others))
                yield started[-1]

    outcomes = run_jobs(jobs(), clock)
    clock.solver_failure = next((outcome.failure for outcome in outcomes if outcome.failure), "")
    if not all(outcome.finished for outcome in outcomes):
        raise clock.no_plan_yet()
    order = {route.voyage.route.name: r for r, route in enumerate(asked)}
    answers = (answer for job in started for answer in job.answers)
    return sorted(answers, key=lambda answer: (order[answer.route.voyage.route.name], answer.call))


def _offers_passed_over(route: RoutePlan) -> dict[Voyage, list[int]]:
    """The selling calls that buy nothing, by the voyage in which each is outside any quota."""
    calls: dict[Voyage, list[int]] = {}
    for call, offer in enumerate(route.voyage.offers):
        if offer and not any(legs[call].bought_mt for legs in route.round_trips):
            voyage = route.voyage
            if offer.in_quota:
                legs = list(voyage.route.legs)
                legs[call] = replace(legs[call], offer=replace(offer, in_quota=False))
                voyage = replace(voyage, route=replace(voyage.route, legs=tuple(legs)))
            calls.setdefault(voyage, []).append(call)
    return calls


class _Haggle(PulpHighsJob):
    def __init__(
        self,
        network: Network,
        route: RoutePlan,
        voyage: Voyage,
        calls: Sequence[int],
        others: Sequence[RoutePlan],
    ) -> None:
        joint = Joint(replace(network, ships=()))
        self._model = joint.add_task(replace(Task.like(route, hold_speeds=True), voyage=voyage))
        for other in others:
            joint.add_plan(other)
        joint.close()
        super().__init__(joint.problem, gap=0)
        self.as_small_model(whole=self._model.buys.values())
        self._route, self._calls = route, calls
        self.answers: list[BreakEven] = []

    def run(self, limit_s: float) -> Outcome:
        today = super().run(limit_s)
        for call in self._calls if today.cost_usd is not None else ():
            if not self._raise_price(call, today.cost_usd or 0.0, limit_s):
                return Outcome(finished=False)
        return today

    def _raise_price(self, call: int, today_usd: float, limit_s: float) -> bool:
        model, answer = self._model, BreakEven(self._route, call, None, None)
        bought = [model.bought[i] for i in model.calls[call :: len(model.route.legs)]]
        least_gain_usd = max(WORTH_A_PURCHASE_USD, 1e-7 * self._route.costs.total)
        # Only a plan that buys here can gain, and saying so spares the solver the others.
        must_buy = [model.buys[call]] if call in model.buys and model.round_trips == 1 else []
        self.set_least(must_buy, 1)
        while True:
            price = answer.price_usd_mt or 0.0
            self.set_cost(bought, price * model.cycles_per_period)
            trial = super().run(limit_s)
            if not trial.finished:
                return False
            if trial.cost_usd is None:  # there is no room for the minimum lift
                break
            lift_mt, gain_usd = sum(tons.varValue for tons in bought), today_usd - trial.cost_usd
            if lift_mt <= NOISE_MT or gain_usd <= least_gain_usd:
                break
            price += gain_usd / (lift_mt * model.cycles_per_period)
            answer = replace(answer, price_usd_mt=price, lift_mt=lift_mt)
        self.set_cost(bought, model.offers[call].price_usd_mt * model.cycles_per_period)
        self.set_least(must_buy, 0)
        self.answers.append(answer)
        return True
