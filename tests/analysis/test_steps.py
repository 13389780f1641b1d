"""A step that runs out of time, or is stopped, is marked as such, and the others are kept."""

import shutil
import sys
import time

import pytest

from tests.analysis.cases import fault, variants_of, with_scenarios
from tests.model.year_books import paper_year
from tests.support.books import PAPER_USD, exact, run, usd
from xlsolver.analysis import quota_variants, second_process
from xlsolver.analysis.study import analyze
from xlsolver.optimize.planner import Planner

pytestmark = pytest.mark.slow


def test_a_stop_keeps_the_steps_that_were_finished():
    lines, presses = [], []

    def progress(line):
        lines.append(line)
        if line.endswith("price steps"):
            presses.append("Esc")

    book = with_scenarios(exact(), ["cheap", "Port price", "Makassar", 1200])
    study = analyze(book.case(), progress, lambda: bool(presses and presses.pop()))
    assert study.plan.costs.total == usd(PAPER_USD)
    assert study.comparison.saving.total.total == usd(199_198)
    assert [found.verdict for found in study.sensitivity.values()].count("stopped") == 6
    assert study.scenarios[0].result.verdict == "stopped"
    assert "comparison" not in study.unfinished and not study.break_evens
    assert study.unfinished["late"] == "Analyze was stopped before it finished late legs."
    assert sum("was stopped" in warning.what for warning in study.warnings) == 1


def test_a_time_out_is_never_called_no_plan(capsys):
    book = with_scenarios(exact(), ["Short limit", "Setting", "Time limit (s)", 0.001])
    status, out, err = run(
        capsys, "analyze", book.sheet("Price steps", ["Price change"], [0]).save()
    )
    assert status == 0 and out.splitlines()[-3].split() == ["Short", "limit", "timed", "out"]
    assert out.splitlines()[-2] == "Analyze ran out of time on scenarios."
    assert "Analyze ran out of time on scenarios." in err and "no plan" not in out + err


def test_docking_a_ship_moves_no_route_but_its_own():
    book = fault("sister-ships-scenario")
    book["Scenarios"].append(["Spare", "Ship in dock", "KM 9", None])
    plan, variants = variants_of(book)
    used, *others = (scenario.result.plan.ships_by_route for scenario in variants.scenarios())
    assert others == [plan.ships_by_route] * 3 and plan.ships_by_route["Route 8"] == "KM 7"
    assert used == plan.ships_by_route | {"Route 8": "KM 9"}


def test_of_equal_plans_the_previous_run_stays_unless_a_current_ship_is_given():
    book = fault("static-shortfall").set("Ships", "Tank (MT)", 200)
    for sheet in ("Ships", "Speeds"):
        book[sheet] += [[name, *row[1:]] for name in "BC" for row in book[sheet][1:]]
    assert analyze(book.case(), keep={"R": "B"}).plan.ships_by_route == {"R": "B"}
    book.sheet("Services", ["Route", "Current ship"], ["R", "C"])
    assert analyze(book.case(), keep={"R": "B"}).plan.ships_by_route == {"R": "C"}


def test_no_case_is_solved_twice(monkeypatch):
    solved, solve = [], Planner.solve

    def noting(self, case, *args, **kwargs):
        solved.append(case)
        return solve(self, case, *args, **kwargs)

    monkeypatch.setattr(Planner, "solve", noting)
    same = [[name, "Ship in dock", "Ship 5", None] for name in "AB"]
    analyze(with_scenarios(exact(), *same, ["C", "Setting", "Opening fuel", "repeating"]).case())
    assert len(solved) == len(set(solved)) > 10


@pytest.fixture
def always_a_second_process(monkeypatch):
    monkeypatch.setattr(second_process, "MANY_ROUTES", 1)
    monkeypatch.setattr(second_process.os, "cpu_count", lambda: 2)


def reasons_of(study):
    return [
        *(choice.total_usd for choice in study.next_best),
        *(call.price_usd_mt for call in study.break_evens),
        *(leg.extra.total for leg in study.late),
    ]


def test_a_second_process_gives_the_same_reasons(always_a_second_process, monkeypatch):
    with monkeypatch.context() as only_there:
        only_there.setattr("xlsolver.analysis.study.all_reasons", None)
        helped = analyze(exact().case())
    monkeypatch.setattr(second_process, "MANY_ROUTES", 100)
    assert len(reasons_of(helped)) == 5 + 8 + 3 and not helped.unfinished
    assert reasons_of(helped) == pytest.approx(reasons_of(analyze(exact().case())))
    assert helped.late[0].route.voyage.route in set(helped.plan.network.routes)


@pytest.fixture
def a_slow_first_process(always_a_second_process, monkeypatch):
    """It comes to the price steps when the second has taken every ticket."""
    price_step = second_process.SecondProcess.price_step

    def late(self, change):
        while any(self._folder.path.glob("*.ticket")) and self._process.poll() is None:
            time.sleep(0.05)
        return price_step(self, change)

    monkeypatch.setattr(second_process.SecondProcess, "price_step", late)


def price_steps_of(study):
    return {step: found.plan.routes for step, found in study.sensitivity.items()}


@pytest.mark.parametrize(
    "book", [exact(), paper_year().set("Ports", "Quota (MT/year)", 9000, "Tanjung Perak")]
)
def test_a_second_process_gives_the_same_price_steps(a_slow_first_process, monkeypatch, book):
    with monkeypatch.context() as only_there:
        only_there.setattr("xlsolver.analysis.variants.with_prices_changed", None)
        helped = analyze(book.case())
    monkeypatch.undo()
    assert len(helped.sensitivity) == 7 and not helped.unfinished
    assert price_steps_of(helped) == price_steps_of(analyze(book.case()))


def test_price_steps_that_a_second_process_takes_and_drops_are_solved_here(
    always_a_second_process, monkeypatch
):
    monkeypatch.setattr(second_process._Folder, "offer_ticket", lambda self, change: None)
    helped = analyze(exact().case())
    monkeypatch.undo()
    assert price_steps_of(helped) == price_steps_of(analyze(exact().case()))


@pytest.mark.parametrize("python", ["no such program", shutil.which("false") or "none"])
def test_a_second_process_that_fails_loses_nothing(always_a_second_process, monkeypatch, python):
    monkeypatch.setattr(sys, "executable", python)
    study = analyze(exact().case())
    assert study.next_best[3].total_usd == usd(1_070_000) and not study.unfinished


def test_a_stop_reaches_the_second_process(always_a_second_process):
    lines = []
    study = analyze(exact().case(), lines.append, lambda: any("Step 2" in line for line in lines))
    assert study.plan.costs.total == usd(PAPER_USD) and not study.late
    assert study.unfinished["late"] == "Analyze was stopped before it finished late legs."


def test_variants_of_a_large_plan_with_quotas_ask_for_a_gap_that_can_be_proven(monkeypatch):
    book = paper_year().set("Ports", "Quota (MT/year)", 9000, "Tanjung Perak")
    book = with_scenarios(book, ["cheap", "Port price", "Makassar", 1200])
    for most_routes, gap in ((10, 0), (4, 0.0005)):
        monkeypatch.setattr(quota_variants, "MOST_ROUTES_AT_FULL_GAP", most_routes)
        [scenario] = variants_of(book)[1].scenarios()
        assert scenario.result.plan.case.settings.gap == gap
