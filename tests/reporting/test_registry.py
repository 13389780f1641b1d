"""The report can grow: new sheets and cost lines, in new and in saved workbooks."""

from dataclasses import replace

import pytest

import xlsolver
from tests.support.books import paper
from tests.support.reports import report, tables_on, triangle
from xlsolver.analysis.study import analyze
from xlsolver.analysis.variants import Variant
from xlsolver.plan import costs
from xlsolver.plan.budget import budget_of
from xlsolver.problems import Problem, TimeLimitError
from xlsolver.report.render.as_json import plan_json, study_json
from xlsolver.report.render.layout import HEAD_ROWS
from xlsolver.report.render.summary import study_text
from xlsolver.report.run import Run
from xlsolver.report.sheets.registry import RESULT_SHEETS, TAB_ORDER

FORMAT_1_TABS = [
    *("Deployment", "Speed", "Bunkering", "Costs", "Comparison", "Sensitivity", "What-ifs"),
    *("Why", "Changes", "Run log", "Problems"),
]


@pytest.fixture(scope="module")
def analysed():
    return Run.of(analyze(triangle().case()), (), "Analyze")


def tabs(run, book_format):
    return {page.name: page for page in run.pages(False, book_format) if not page.hidden}


@pytest.mark.slow
def test_a_new_cost_line_shows_by_itself_and_leaves_the_total_in_j6(tmp_path):
    # It costs nothing, as the model has no term for it. Declared first, it still comes last.
    line = costs.CostLine("pilotage", "Pilots", True, lambda *_: 0.0, lambda case: True)
    costs.COST_LINES.insert(0, line)
    try:
        sheets, plan = report(triangle(), tmp_path, "solve"), triangle().plan()
        budget = budget_of(plan)
        result, frames = plan_json(plan), xlsolver.tables(plan)
    finally:
        costs.COST_LINES.remove(line)
    assert sheets["Costs"]["J6"].value == pytest.approx(35_873.6)
    assert "Of which pilots (USD/week)" in tables_on(sheets["Costs"])[""]
    assert "pilotage" in budget.total.costs_usd
    assert "pilotage" in result["costs"] and "pilotage" in result["routes"][0]["costs"]
    assert "Pilotage (USD/week)" in frames["costs"]


def test_every_tab_of_format_1_is_still_written_so_none_goes_stale(analysed):
    pages = tabs(analysed, 1)
    assert [name for name in pages if name in FORMAT_1_TABS] == FORMAT_1_TABS
    assert not any(pages[name].empty for name in FORMAT_1_TABS)
    # These have their header frozen in row 5.
    for name in ("Deployment", "Speed", "Bunkering", "Costs", "Changes", "Run log"):
        assert pages[name].blocks[-1].rows[0][1] in ("Route", "Kind", "When")


def test_small_sheets_share_a_tab_in_format_2(analysed):
    pages = tabs(analysed, 2)
    assert list(pages) == [sheet.name for sheet in RESULT_SHEETS if not sheet.part_of]
    assert "Run log" in TAB_ORDER and "Run log" not in pages
    assert any("Analyze" in row for row in pages["Changes"].blocks[-1].rows)


def test_a_sheet_added_to_format_1_leaves_no_gap_for_a_chart_that_it_cannot_have(analysed):
    old, new = (tabs(analysed, book_format)["Budget"] for book_format in (1, 2))
    assert not old.charts and old.blocks[-1].top == HEAD_ROWS and old.blocks[-1].rows[0]
    assert new.charts and not new.blocks[-1].rows[0]


def test_a_sheet_with_nothing_to_say_is_cleared():
    budget = tabs(Run.of(paper().plan(), (), "Optimize"), 2)["Budget"]
    assert budget.empty and budget.blocks[-1].clears_below and not any(budget.blocks[-1].rows)


def test_a_step_that_ran_out_of_time_is_never_called_no_plan(analysed):
    late = Variant(None, TimeLimitError(Problem("The time limit ended the search.", "Raise it.")))
    study = replace(analysed.study, sensitivity=analysed.study.sensitivity | {0.1: late})
    sheet = str(tabs(replace(analysed, study=study), 2)["What-ifs"].blocks)
    for text in (sheet.lower(), study_text(study)):
        assert "timed out" in text and "no plan" not in text
    assert study_json(study)["sensitivity"][1]["outcome"] == "timed_out"
