"""Whatever is in the cells, the answer is a case or a list of problems."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.books import Book, example
from xlsolver import InputError, NoPlanError, solve
from xlsolver.case.case import INPUT_SHEETS
from xlsolver.reading.grid import DateValue, ErrorValue, UnsavedFormula

BASE = example("operations")
WORDS = sorted(
    {cell for rows in BASE.values() for row in rows for cell in row if isinstance(cell, str)}
)
cells = st.one_of(
    st.none(),
    st.booleans(),
    st.floats(),
    st.sampled_from([0.0, 1.0, -1.0, 0.5, 1e-9, 1e308]),
    st.text(max_size=12),
    st.text("0123456789.,%-+e $Rp'", max_size=9),
    st.sampled_from([*WORDS, "Total", "Note:", "-", "Harga (Rp/L)", "Count (", "repeating"]),
    st.sampled_from([ErrorValue("#N/A"), DateValue(), UnsavedFormula()]),
)


def case_or_problems(book):
    try:
        return book.case()
    except InputError as refusal:
        assert any(problem.level == "error" and problem.what for problem in refusal.problems)
        return None


@pytest.mark.slow
@given(
    st.dictionaries(
        st.sampled_from([sheet.name for sheet in INPUT_SHEETS]),
        st.lists(st.lists(cells, max_size=6), max_size=6),
    )
)
@settings(max_examples=100)
def test_any_grid_of_cells(sheets):
    case_or_problems(Book(sheets))


@pytest.mark.slow
@given(
    st.lists(
        st.tuples(st.sampled_from(list(BASE)), st.integers(0, 20), st.integers(0, 8), cells),
        max_size=4,
    )
)
@settings(max_examples=120)
def test_any_damage_to_a_good_workbook(edits):
    book = BASE.copy().first_routes(2).setting("Solver", "highs")
    del book["Services"][3:]
    for sheet, row, column, value in edits:
        book.put(sheet, f"{'ABCDEFGHI'[column]}{row % len(book[sheet]) + 1}", value)
    if case := case_or_problems(book):
        with suppress(NoPlanError):
            assert solve(case).costs.total > 0
