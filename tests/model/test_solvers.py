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
from tests.support.books import PAPER_USD, Book, paper, run, usd
from tests.support.tools import ROOT
from xlsolver import SolverError, solve
from xlsolver.case.case import with_settings
from xlsolver.optimize.search import decomposed
from xlsolver.optimize.search.cache import Voyages
from xlsolver.optimize.solvers import cbc, clock, jobs
from xlsolver.optimize.solvers import choice as solvers
from xlsolver.optimize.solvers.clock import Clock
from xlsolver.reading.reader import read
from xlsolver.report.changes import outline_of
from xlsolver.report.render.summary import search_line

TERMS_40_USD = 8_907_766


def needing_a_solver():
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
    monkeypatch.setattr(solvers, "installed", present.__contains__)
    search = needing_a_solver().plan().search
    assert search.solver == chosen and search.solver_runs > 0


def test_a_missing_solver_is_not_quietly_replaced(monkeypatch):
    monkeypatch.setattr(solvers, "installed", lambda name: name != "cplex")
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
def test_free_cplex_takes_every_voyage_of_400_routes(monkeypatch):
    monkeypatch.setattr("xlsolver.optimize.solvers.cplex._licensed", lambda: False)
    monkeypatch.setattr(decomposed, "sketch", lambda *_: None)
    plan = solve(with_settings(read(generate("net-400")).case, solver="cplex", time_limit_s=600))
    assert (plan.status, plan.search.solver) == ("optimal", "cplex")
    assert plan.search.solver_runs >= 400


def test_cbc_with_spaces_and_accents_in_the_temporary_folder(monkeypatch, tmp_path):
    (folder := tmp_path / "Dewi Ayu é").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    assert paper().setting("Solver", "cbc").plan("single").costs.total == usd(PAPER_USD)
    assert not list(folder.iterdir())


def test_names_that_differ_only_in_punctuation_do_not_collide(solver):
    book = paper().rename("Tual", "Bau-Bau").rename("Dobo", "Bau Bau").setting("Solver", solver)
    assert book.plan("single").costs.total == usd(PAPER_USD)


@pytest.mark.needs("posix")
@pytest.mark.parametrize("script", ["kill -SEGV $$", "exit 0", "echo Nonsense > model.sol"])
def test_a_crashing_solver_gets_a_message(monkeypatch, tmp_path, script):
    fake_cbc(monkeypatch, tmp_path, script)
    with pytest.raises(SolverError, match="CBC failed"):
        needing_a_solver().setting("Solver", "cbc").plan()


@pytest.mark.needs("posix")
def test_a_hanging_solver_is_stopped(monkeypatch, tmp_path):
    fake_cbc(monkeypatch, tmp_path, f"echo $$ > '{tmp_path}/pid'; exec sleep 600")
    monkeypatch.setattr(jobs, "GRACE_S", 0.2)
    with pytest.raises(SolverError, match="CBC hung past its time limit"):
        paper().first_routes(1).setting("Solver", "cbc").setting("Time limit (s)", 1).plan("single")
    assert not is_running(int((tmp_path / "pid").read_text()))


@pytest.mark.needs("posix")
def test_ctrl_c_leaves_no_solver_running(monkeypatch, tmp_path):
    pid = tmp_path / "pid"
    fake = fake_cbc(
        monkeypatch, tmp_path, f"echo $$ > '{pid}.new'; mv '{pid}.new' '{pid}'; exec sleep 600"
    )
    program = (
        "import signal, sys, xlsolver.cli, xlsolver.optimize.solvers.cbc as cbc;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"cbc.executable = lambda: {str(fake)!r}; sys.exit(xlsolver.cli.main())"
    )
    arguments = ["solve", paper().save(), "--solver", "cbc", "--method", "single"]
    process = subprocess.Popen([sys.executable, "-c", program, *arguments], stderr=subprocess.PIPE)
    while not pid.exists() and process.poll() is None:
        time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    _, errors = process.communicate(timeout=60)
    assert process.returncode == 1
    assert b"Stopped" in errors and b"Traceback" not in errors
    assert not is_running(int(pid.read_text()))
    assert not list(tmp_path.glob("*-plan.xlsx"))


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


def test_each_solver_reports_its_own_time_limit_as_unfinished(solver):
    from xlsolver.case.network import network_of
    from xlsolver.optimize.model.block import alone

    network = network_of(read(generate("weekly-18")).case)
    voyage = solve(read(generate("weekly-3")).case).routes[0].voyage
    long_route = replace(voyage.route, legs=sum((r.legs for r in network.routes[:5]), ()))
    problem, _ = alone(replace(voyage, route=long_route), long_route.ships_needed(11))
    assert not solvers.Solver(solver)._job(problem, gap=0).run(limit_s=1e-4).finished


def test_at_the_time_limit_the_best_plan_comes_with_its_true_gap(monkeypatch):
    """Time runs out as the first round ends, with bounds too weak to have proven it."""
    tight, solve_voyages = decomposed.Bounds.options, Voyages.solve

    def loose(bounds, route):
        options = tight(bounds, route)
        return replace(options, bound_usd=options.bound_usd * 0.9)

    def then_out_of_time(voyages, tasks, clock):
        answers = solve_voyages(voyages, tasks, clock)
        clock.limit_s = 0
        return answers

    monkeypatch.setattr(decomposed.Bounds, "options", loose)
    monkeypatch.setattr(Voyages, "solve", then_out_of_time)
    plan = Book.from_folder(ROOT / "tests/data/terms-40").plan()
    assert plan.status == "feasible" and plan.gap > 0.05
    assert plan.costs.total * (1 - plan.gap) <= TERMS_40_USD <= plan.costs.total + 1


def test_a_long_run_reports_progress(monkeypatch):
    ticks = itertools.count()
    monkeypatch.setattr(clock, "PROGRESS_EVERY_S", 0)
    monkeypatch.setattr(Clock, "elapsed_s", property(lambda _: next(ticks) / 100))
    lines = []
    solve(paper().case(), progress=lines.append)
    assert lines[0].startswith("Estimating route 1 of 5") and "5 voyages costed" in lines[-1]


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
