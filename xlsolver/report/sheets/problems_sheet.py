"""Problems: errors, warnings and notes, each with a link to its cell."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsolver.problems import Problem
from xlsolver.report.render.content import Content, Entry, Heading, Marked, Row, Table, Tone
from xlsolver.report.render.page import Formula, quoted
from xlsolver.report.render.sheet import Sheet

_TONES: dict[str, Tone] = {"error": "bad", "warning": "note"}


@dataclass(frozen=True)
class ProblemList:
    problems: Sequence[Problem]
    linked: bool  # the cells that they name are in the workbook being written


def _describe(listing: ProblemList) -> Content:
    rows = [
        Row([_level(problem), _where(problem, listing.linked), problem.what, problem.fix or None])
        for problem in listing.problems
    ]
    headings = [Heading(label) for label in ("Kind", "Where", "What", "What to do")]
    return Content([Table(headings, rows, row_step=10)], _lead(listing))


def _level(problem: Problem) -> Entry:
    label = problem.level.capitalize()
    return Marked(label, _TONES[problem.level]) if problem.level in _TONES else label


def _where(problem: Problem, linked: bool) -> Entry:
    if not (linked and problem.cell):
        return problem.where or None
    target = f"#{quoted(problem.sheet)}!{problem.cell}"
    texts = (text.replace('"', '""') for text in (target, problem.where))
    return Marked(Formula('=HYPERLINK("{}","{}")'.format(*texts), problem.where), "link")


def _lead(listing: ProblemList) -> str:
    if any(problem.level == "error" for problem in listing.problems):
        lead = "The errors stopped the run. Correct them and run again; earlier results are kept."
    else:
        lead = (
            "Nothing here stopped the run." if listing.problems else "There is nothing to report."
        )
    if not any(problem.cell for problem in listing.problems):
        return lead
    if listing.linked:
        return f"{lead} Click a cell's name to go there."
    return f"{lead} Cells are the source workbook's."


PROBLEMS = Sheet("Problems", "Problems and warnings", _describe, since_format=1)
