"""Choosing a solver, and surviving one that is slow, crashes or hangs."""

import itertools
import os
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import replace

import highspy
import pytest

from benchmarks.networks import generate
from tests.support.books import PAPER_USD, Book, exact, paper, run, usd
from tests.support.tools import ROOT
from xlsolver import SolverError, solve
from xlsolver.case.case import with_settings
from xlsolver.optimize.model.voyage_model import VoyageModel
from xlsolver.optimize.planner import Planner
from xlsolver.optimize.search import options
from xlsolver.optimize.search.cache import Task, Voyages
from xlsolver.optimize.search.decomposed import Decomposition
from xlsolver.optimize.search.joint import Joint
from xlsolver.optimize.solvers import cbc, choice, clock, highs, jobs
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.reading.reader import read
from xlsolver.report.changes import outline_of
from xlsolver.report.render.summary import search_line

TERMS_40_USD = 8_907_766
pytestmark = pytest.mark.slow


def needing_a_solver():
    """No bound suggests a plan that keeps these lifts."""
    return paper().set("Ports", "Maximum lift (MT)", 150)


def fake_cbc(monkeypatch, tmp_path, script):
    path = tmp_path / "cbc"
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    monkeypatch.setattr(cbc, "executable", lambda: str(path))
    return path


def is_running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


@pytest.mark.parametrize(
    ("present", "chosen"),
    [
        pytest.param({"cplex", "cbc", "highs"}, "cplex", marks=pytest.mark.needs("cplex")),
        ({"cbc", "highs"}, "cbc"),
        ({"highs"}, "highs"),
    ],
)
def test_auto_takes_the_best_solver_there_is(monkeypatch, present, chosen):
    monkeypatch.setattr(choice, "installed", present.__contains__)
    search = needing_a_solver().plan().search
    assert search.solver == chosen and search.solver_runs > 0


def test_a_missing_solver_is_not_quietly_replaced(monkeypatch):
    monkeypatch.setattr(choice, "installed", lambda name: name != "cplex")
    with pytest.raises(SolverError, match="CPLEX is not installed"):
        paper().setting("Solver", "cplex").plan()


@pytest.mark.needs("cplex")
def test_a_model_too_large_for_free_cplex(monkeypatch):
    monkeypatch.setattr("xlsolver.optimize.solvers.cplex._licensed", lambda: False)
    case = read(generate("net-8")).case
    assert solve(case, method="single").search.solver == "cbc"
    with pytest.raises(SolverError, match="free edition stops at 1,000"):
        solve(with_settings(case, solver="cplex"), method="single")


@pytest.mark.needs("cplex")
def test_free_cplex_takes_every_voyage_of_400_routes(monkeypatch, solved_routes):
    monkeypatch.setattr("xlsolver.optimize.solvers.cplex._licensed", lambda: False)
    plan = solve(with_settings(read(generate("net-400")).case, solver="cplex", time_limit_s=600))
    assert (plan.status, plan.search.solver) == ("optimal", "cplex")
    assert len(solved_routes) == 400


@pytest.fixture
def solved_routes(monkeypatch):
    """The routes whose decisions were read from a solver's solution."""
    routes, decisions = set(), VoyageModel.decisions
    monkeypatch.setattr(
        VoyageModel, "decisions", lambda m: routes.add(m.route.name) or decisions(m)
    )
    return routes


def test_the_solver_runs_once_on_all_the_examples_voyages(monkeypatch, solved_routes):
    monkeypatch.setattr(choice, "installed", lambda name: name != "cplex")
    launches, launch = [], cbc.CbcJob._launch
    monkeypatch.setattr(cbc.CbcJob, "_launch", lambda *args: launches.append(1) or launch(*args))
    search = paper().plan().search
    assert (search.solver, search.solver_runs, len(launches)) == ("cbc", 1, 1)
    assert len(solved_routes) == 5


def test_a_named_solver_runs_on_every_chosen_voyage(solver, solved_routes):
    book = Book.from_folder(ROOT / "tests/data/net-40")
    assert book.plan().search.solver_runs == 0 and not solved_routes
    search = book.setting("Solver", solver).plan().search
    assert search.solver == solver and search.solver_runs < 10 and len(solved_routes) == 40


def test_the_method_setting_gives_the_single_milp_and_an_argument_wins():
    case = paper().setting("Method", "single").case()
    assert solve(case).search.method == "single"
    assert solve(case, method="decomposed").search.method == "decomposed"


def test_cbc_with_spaces_and_accents_in_the_temporary_folder(monkeypatch, tmp_path):
    (folder := tmp_path / "Tol Laut é").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    assert paper().setting("Solver", "cbc").plan("single").costs.total == usd(PAPER_USD)
    assert not list(folder.iterdir())


def test_names_that_differ_only_in_punctuation_do_not_collide(solver):
    book = paper().rename("Tual", "Bau-Bau").rename("Dobo", "Bau Bau").setting("Solver", solver)
    assert book.plan("single").costs.total == usd(PAPER_USD)


CRASHES = ["kill -SEGV $$", "exit 0", "echo Nonsense > model.sol"]


@pytest.mark.needs("posix")
@pytest.mark.parametrize("script", CRASHES)
def test_a_crashing_solver_gets_a_message(monkeypatch, tmp_path, script):
    fake_cbc(monkeypatch, tmp_path, script)
    with pytest.raises(SolverError, match="CBC failed"):
        needing_a_solver().setting("Solver", "cbc").plan()


@pytest.mark.needs("posix")
@pytest.mark.parametrize("script", CRASHES)
def test_under_auto_highs_takes_over_from_a_crash(monkeypatch, tmp_path, script):
    fake_cbc(monkeypatch, tmp_path, script)
    monkeypatch.setattr(choice, "installed", lambda name: name != "cplex")
    plan = needing_a_solver().plan()
    assert (plan.status, plan.costs.total) == ("optimal", usd(1_077_235))
    assert "CBC failed" in plan.search.solver_failure


def needing_a_solver_only_for_proof():
    days = [[f"Route {r}", days] for r, days in enumerate((14, 14, 14, 16, 12), 1)]
    book = exact().setting("Opening fuel", "repeating").setting("Solver", "cbc")
    return book.sheet("Services", ["Route", "Frequency (days)"], *days)


def check_unproven(plan, ending, optimum_usd):
    assert (plan.status, plan.search.ending) == ("feasible", ending)
    assert plan.costs.total * (1 - plan.gap) <= optimum_usd + 1 <= plan.costs.total + 2


@pytest.mark.needs("posix")
@pytest.mark.parametrize("method", ["decomposed", "single"])
def test_a_crash_keeps_the_best_plan_with_its_true_gap(monkeypatch, tmp_path, method):
    fake_cbc(monkeypatch, tmp_path, "kill -SEGV $$")
    plan = needing_a_solver_only_for_proof().plan(method)
    check_unproven(plan, "solver_failed", 543_778)
    assert 0 < plan.gap < 0.05


@pytest.mark.needs("posix")
def test_a_hanging_solver_is_stopped_and_the_best_plan_kept(monkeypatch, tmp_path):
    fake_cbc(monkeypatch, tmp_path, f"echo $$ > '{tmp_path}/pid'; exec sleep 600")
    monkeypatch.setattr(jobs, "GRACE_S", 0.2)
    plan = needing_a_solver_only_for_proof().setting("Time limit (s)", 3).plan()
    check_unproven(plan, "solver_failed", 543_778)
    assert "CBC hung past its time limit" in plan.search.solver_failure
    assert not is_running(int((tmp_path / "pid").read_text()))


@pytest.mark.needs("posix")
def test_the_planner_can_stop_a_search_and_keep_the_best_plan(monkeypatch, tmp_path):
    pid = tmp_path / "pid"
    fake_cbc(monkeypatch, tmp_path, f"echo $$ > '{pid}.$$'; mv '{pid}.$$' '{pid}'; exec sleep 600")
    case = needing_a_solver_only_for_proof().case()
    check_unproven(Planner(case, should_stop=pid.exists).solve(case), "stopped", 543_778)
    assert not is_running(int(pid.read_text()))


@pytest.mark.needs("posix")
def test_ctrl_c_leaves_no_solver_running(monkeypatch, tmp_path):
    pid = tmp_path / "pid"
    fake = fake_cbc(
        monkeypatch, tmp_path, f"echo $$ > '{pid}.new'; mv '{pid}.new' '{pid}'; exec sleep 600"
    )
    program = (
        "import signal, sys, xlsolver, xlsolver.optimize.solvers.cbc as cbc;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"cbc.executable = lambda: {str(fake)!r};"
        "xlsolver.solve(xlsolver.read_case(sys.argv[1], {'Solver': 'cbc'}), method='single')"
    )
    process = subprocess.Popen(
        [sys.executable, "-c", program, paper().save()], stderr=subprocess.PIPE
    )
    while not pid.exists() and process.poll() is None:
        time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    assert b"KeyboardInterrupt" in process.communicate(timeout=60)[1]
    assert not is_running(int(pid.read_text()))


@pytest.mark.needs("posix")
def test_cbc_stopped_by_the_time_limit_is_not_called_optimal(monkeypatch, tmp_path):
    script = (
        f"'{cbc.executable()}' \"$@\" >/dev/null; echo 'Lower bound:   1000000.0'\n"
        "sed '1s/Optimal/Stopped on time/' model.sol > stopped; mv stopped model.sol"
    )
    fake_cbc(monkeypatch, tmp_path, script)
    plan = paper().setting("Solver", "cbc").plan("single")
    assert plan.status == "feasible" and "Optimal" not in search_line(plan)
    assert plan.gap == pytest.approx(1 - 1_000_000 / PAPER_USD, abs=1e-6)


@pytest.mark.parametrize("method", ["decomposed", "single"])
def test_no_time_at_all_gets_a_message_and_no_numbers(method, solver):
    book = Book.from_folder(ROOT / "tests/data/terms-40").setting("Time limit (s)", 0.001)
    with pytest.raises(SolverError, match="passed before any plan was found"):
        book.setting("Solver", solver).plan(method)


def hard_problem():
    plan = solve(read(generate("weekly-5")).case)
    voyage = plan.routes[0].voyage
    route = replace(voyage.route, legs=sum((route.legs for route in plan.network.routes), ()))
    task = Task(
        replace(voyage, route=route, ship=replace(voyage.ship, count=99)), route.ships_needed(11)
    )
    return Joint.of(plan.network, [task]).problem


def test_each_solver_reports_its_own_time_limit_as_unfinished(solver):
    assert (
        not choice.Solver(solver)._job([solver], hard_problem(), gap=0).run(limit_s=1e-4).finished
    )


def test_highs_gets_the_same_limit_on_every_run_of_a_milp():
    job = highs.PulpHighsJob(hard_problem(), gap=0)
    for _ in range(3):
        job.run(limit_s=0.01)
        assert job._highs.getOptionValue("time_limit")[1] == 0.01


def test_at_the_time_limit_the_best_plan_comes_with_its_true_gap(monkeypatch):
    """Time runs out as the first round ends, with bounds too weak to have proven it."""
    tight, solve_voyages = options.route_bounds, Voyages.solve

    def loose(fleet, route):
        return [replace(group, floor_usd=group.floor_usd * 0.9) for group in tight(fleet, route)]

    def then_out_of_time(voyages, tasks, clock, gap):
        answers = solve_voyages(voyages, tasks, clock, gap)
        clock.limit_s = 0
        return answers

    monkeypatch.setattr(options, "route_bounds", loose)
    monkeypatch.setattr(Voyages, "solve", then_out_of_time)
    plan = Book.from_folder(ROOT / "tests/data/terms-40").plan()
    check_unproven(plan, "time_limit", TERMS_40_USD)
    assert plan.gap > 0.05


def test_a_long_run_reports_its_best_cost_and_gap(monkeypatch):
    ticks = itertools.count()
    monkeypatch.setattr(clock, "PROGRESS_EVERY_S", 0)
    monkeypatch.setattr(Clock, "elapsed_s", property(lambda _: next(ticks) / 100))
    lines = []
    solve(paper().case(), progress=lines.append)
    assert lines[0].startswith("Estimating route 1 of 5")
    assert lines[-1].startswith("Best so far: USD 1,066,152, within 0.00% of the cheapest")


def test_ties_are_broken_the_same_way_in_every_process(solver):
    book = needing_a_solver().set("Ports", "Bunker price (USD/MT)", lambda price: price and 1400)
    book.setting("Holding cost (USD/MT/h)", 0).setting("Solver", solver)
    for sheet in ("Ships", "Speeds"):
        book[sheet] += [[f"Twin {row[0]}", *row[1:]] for row in book[sheet][1:]]
    program = (
        "import xlsolver, xlsolver.report.changes as c;"
        f"print(c.outline_of(xlsolver.solve(xlsolver.read_case({str(book.save())!r}))))"
    )
    for seed in ("1", "2"):
        environment = os.environ | {"PYTHONHASHSEED": seed}
        printed = subprocess.check_output(
            [sys.executable, "-c", program], env=environment, text=True
        )
        assert printed.strip() == str(outline_of(book.plan()))


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_the_exported_model_has_the_same_optimum(capsys, name):
    assert run(capsys, "solve", paper().save(), "--write-model", name)[0] == 0
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(name)
    highs.run()
    assert highs.getObjectiveValue() == usd(PAPER_USD)


def giving_up(monkeypatch, is_lost):
    """HiGHS ends the fleet's relaxation with no verdict, as it can when costs are very large."""
    runs, status = itertools.count(), highspy.Highs.getModelStatus

    def verdict(solver):
        is_relaxation = solver.getOptionValue("presolve")[1] == "off"
        lost = is_relaxation and is_lost(next(runs))
        return highspy.HighsModelStatus.kUnknown if lost else status(solver)

    monkeypatch.setattr(highspy.Highs, "getModelStatus", verdict)


def test_a_relaxation_that_gives_up_is_tried_again(monkeypatch):
    giving_up(monkeypatch, lambda run: run < 2)
    plan = exact().plan()
    assert plan.status == "optimal" and plan.costs.total == usd(PAPER_USD)


def test_a_relaxation_that_always_gives_up_is_no_proof_that_no_plan_exists(monkeypatch):
    giving_up(monkeypatch, lambda run: True)
    with pytest.raises(SolverError, match="HiGHS failed"):
        exact().plan()


@pytest.mark.slow
def test_a_relaxation_that_gives_up_later_leaves_the_first_plan(monkeypatch):
    offers, offer = [], Decomposition._offer
    monkeypatch.setattr(Decomposition, "_offer", lambda *args: offers.append(offer(*args)))
    giving_up(monkeypatch, lambda run: bool(offers))
    plan = solve(read(generate("all-terms-6")).case)
    assert (plan.status, plan.search.ending) == ("feasible", "solver_failed")
    assert 0 < plan.gap < 0.05


def test_a_short_limit_gets_a_rough_plan_before_any_proof(monkeypatch):
    case = read(generate("all-terms-6")).case
    best_usd = solve(case).costs.total
    monkeypatch.setattr("xlsolver.optimize.search.decomposed.HARD_VOYAGE_S", 1000)
    with monkeypatch.context() as far_from_a_proof:
        far_from_a_proof.setattr(options, "ROUGH_GAP", 0.5)
        proven = solve(case)
    assert proven.costs.total == pytest.approx(best_usd, rel=1e-4)
    assert proven.status == "optimal" and proven.gap <= 1e-4

    gaps, ask, offer = [], Voyages._ask, Decomposition._offer

    def asking(self, tasks, clock, gap):
        gaps.extend([gap] * len(tasks) * clock.running)
        return ask(self, tasks, clock, gap)

    def until_a_plan(self, best, choice):
        offer(self, best, choice)
        if best.choice is not None:
            monkeypatch.setattr(Clock, "remaining_s", 0)

    monkeypatch.setattr(Voyages, "_ask", asking)
    monkeypatch.setattr(Decomposition, "_offer", until_a_plan)
    rough = solve(case)
    assert set(gaps) == {options.ROUGH_GAP} and rough.status == "feasible"
    assert rough.costs.total * (1 - rough.gap) <= best_usd < rough.costs.total < 1.05 * best_usd
