"""Every term of the model binds in some case, and the model alone decides what is allowed."""

import math
from dataclasses import replace

import pulp
import pytest
from hypothesis import given, settings

from tests.model.year_books import paper_year, short_loop
from tests.support.books import PAPER_USD, exact, usd
from tests.support.random_books import random_book, seeds, with_the_year
from xlsolver import NoPlanError, SolverError
from xlsolver.case.resolve import network_of
from xlsolver.optimize.model import term
from xlsolver.optimize.model.acceptance import voyage_cost_usd
from xlsolver.optimize.model.term import FLEET_TERMS, TERMS, FleetTerm, Term
from xlsolver.optimize.model.variables import Unknowns
from xlsolver.optimize.model.voyage_model import VoyageModel
from xlsolver.optimize.planner import Planner
from xlsolver.optimize.search.joint import Joint
from xlsolver.optimize.search.single import add_every_voyage
from xlsolver.plan import costs
from xlsolver.plan.replay import replay


def at_selling_ports(header, value):
    return exact().set("Ports", header, value, lambda row: row[1])


def full_tanks():
    return exact().set("Ships", "Fuel on board (MT)", 150)


# A new term needs a case here in which it changes the optimum.
BINDS = {
    "one_speed": exact,
    "frequency": paper_year,
    "max_round_trip": lambda: exact().sheet(
        "Services", ["Route", "Maximum round trip (days)"], ["Route 4", 14]
    ),
    "opening_fuel": exact,
    "fuel_balance": exact,
    "tank": lambda: exact().setting("Tank fill limit", 0.38),
    "min_lift": lambda: at_selling_ports("Minimum lift (MT)", 40),
    "max_lift": lambda: at_selling_ports("Maximum lift (MT)", 150),
    "busiest_first": lambda: short_loop().setting("Bunkering cycle", 2),
    "safety_stock": exact,
    "min_reserve": lambda: exact().setting("Minimum reserve (MT)", 15),
    "operating": exact,
    "fuel_price": exact,
    "fee": lambda: at_selling_ports("Bunkering fee (USD)", 1000),
    "holding": exact,
    "penalty": exact,
    "carbon": lambda: exact().setting("Carbon price (USD/t)", 100),
    "stock": lambda: full_tanks().setting("Opening fuel price (USD/MT)", 1328),
    "dues": lambda: exact().set("Ports", "Port dues (USD)", 500),
    "one_ship": exact,
    "fleet": exact,
    "idle": lambda: (
        paper_year().set("Ships", "Count", 2, "Ship 2").set("Ships", "Idle cost (USD/h)", 30)
    ),
    "quota": lambda: paper_year().set("Ports", "Quota (MT/year)", 9000, "Tanjung Perak"),
}


def raw_optimum_usd(book, key):
    """The model's own optimum, with no audit to stand in for a missing term."""
    list(add_every_voyage(joint := Joint(network_of(book.case()))))
    if key == "busiest_first":  # it only picks among equal plans, so tempt the solver to another
        later = [v for v in joint.problem.variables() if v.name.startswith("bought_2")]
        joint.problem.objective -= pulp.lpSum(later)
    status = joint.problem.solve(pulp.HiGHS(msg=False, gapRel=0))
    return joint.problem.objective.value() if status == pulp.LpStatusOptimal else -math.inf


@pytest.mark.slow
@pytest.mark.parametrize("key", [*TERMS, *FLEET_TERMS])
def test_each_term_binds_somewhere_and_both_methods_agree_there(key, monkeypatch):
    assert key in BINDS, f"The term '{key}' has no case in which it binds."
    book = BINDS[key]().setting("Solver", "highs")
    assert book.plan("decomposed").costs.total == usd(book.plan("single").costs.total)

    with_term_usd = raw_optimum_usd(book, key)
    monkeypatch.delitem(TERMS if key in TERMS else FLEET_TERMS, key)
    assert with_term_usd > 0 and abs(raw_optimum_usd(book, key) - with_term_usd) > 10


@pytest.fixture
def spare_terms():
    """Terms and cost lines declared in a test go away with it."""
    registries = (term.TERMS, term.FLEET_TERMS)
    before, lines = [dict(registry) for registry in registries], list(costs.COST_LINES)
    yield
    for registry, terms in zip(registries, before, strict=True):
        registry.clear()
        registry.update(terms)
    costs.COST_LINES[:] = lines


@pytest.mark.parametrize("small_network_routes", [0, 10])
def test_a_rule_added_to_the_model_alone_rules_the_default_method(
    spare_terms, monkeypatch, small_network_routes
):
    class SmallLots(Term, key="small_lots"):
        def constraints(self):
            for tons in self.model.bought.values():
                yield tons <= 150 * self.model.assigned

    monkeypatch.setattr("xlsolver.optimize.planner.SMALL_NETWORK_ROUTES", small_network_routes)
    plan = exact().plan()
    assert plan.costs.total == usd(1_077_235) and plan.status == "optimal"
    assert max(leg.bought_mt for route in plan.routes for leg in route.legs) <= 150.001


def test_a_rule_written_with_pulp_itself_is_obeyed_too(spare_terms, monkeypatch):
    class SmallLots(Term, key="small_lots"):
        def constraints(self):
            for tons in self.model.bought.values():
                yield pulp.lpSum([tons]) <= 150 * self.model.assigned

    monkeypatch.setattr("xlsolver.optimize.planner.SMALL_NETWORK_ROUTES", 0)
    assert exact().plan().costs.total == usd(1_077_235)


def test_a_rule_across_routes_hands_the_search_to_the_solver(spare_terms):
    class KeepShipFourOffRouteFour(FleetTerm, key="kept_off"):
        def constraints(self):
            for service in self.model.services:
                if (service.voyage.ship.name, service.voyage.route.name) == ("Ship 4", "Route 4"):
                    yield service.assigned == 0

    assert exact().plan().costs.total == usd(1_070_000)


def rebate_for_ship_five(declared_usd):
    def rebate_usd(voyage):
        return -5000 * ((voyage.ship.tank_mt, voyage.route.name) == (620, "Route 4"))

    class Rebate(Term, key="rebate"):
        least_usd = staticmethod(lambda route: declared_usd)

        def cost(self):
            return rebate_usd(self.model.voyage) * self.model.assigned

    @costs.cost_line("Rebate", cash=True)
    def rebate(voyage, legs):
        return rebate_usd(voyage)


def test_a_term_that_lowers_the_cost_must_say_so(spare_terms):
    rebate_for_ship_five(declared_usd=0)
    assert exact().plan().costs.total == usd(PAPER_USD)
    rebate_for_ship_five(declared_usd=-5000)
    costs.COST_LINES.pop()
    assert exact().plan().costs.total == usd(1_070_000 - 5000)


def test_a_cost_that_the_replay_lacks_gets_no_plan_out(spare_terms):
    class Pilotage(Term, key="pilotage"):
        def cost(self):
            return 100 * self.model.assigned

    with pytest.raises(SolverError, match="failed the audit"):
        exact().plan()


class _Held(Unknowns):
    """Real PuLP variables that hold a plan's values."""

    def __init__(self, problem, plan):
        super().__init__(problem)
        self._plan = plan

    def new(self, name, value_in, most=None, whole=False):
        variable = super().new(name, value_in, most, whole)
        variable.varValue = float(value_in(self._plan))
        return variable


@pytest.mark.slow
@given(seeds)
@settings(max_examples=40)
def test_substitution_gives_the_verdict_and_cost_that_pulp_gives(rng):
    case = with_the_year(rng, random_book(rng)).setting("Solver", "highs").case()
    try:
        best = Planner(case).solve(case, explain=False).routes[0].decisions
    except NoPlanError:
        return
    scaled = [tuple(tons * share for tons in best.bought_mt) for share in (1, 0.9, 1.3)]
    for plan in (replay(replace(best, bought_mt=bought_mt)) for bought_mt in scaled):
        problem, ships = pulp.LpProblem(), range(best.ships, best.ships + 1)
        model = VoyageModel(_Held(problem, plan), plan.voyage, ships, plan.bunkering_cycle)
        expected = pytest.approx(model.cost().value()) if problem.valid(1e-5) else None
        assert voyage_cost_usd(plan) == expected
        assert expected is not None or plan.decisions != best
