"""A step that runs out of time, or is stopped, is marked as such, and the others are kept."""

import pytest

from tests.analysis.cases import with_scenarios
from tests.support.books import PAPER_USD, exact, usd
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


def test_no_case_is_solved_twice(monkeypatch):
    solved, solve = [], Planner.solve

    def noting(self, case, *args, **kwargs):
        solved.append((case, kwargs.get("network")))
        return solve(self, case, *args, **kwargs)

    monkeypatch.setattr(Planner, "solve", noting)
    same = [[name, "Ship in dock", "Ship 5", None] for name in "AB"]
    analyze(with_scenarios(exact(), *same, ["C", "Setting", "Opening fuel", "repeating"]).case())
    assert len(solved) == len(set(solved)) > 10
