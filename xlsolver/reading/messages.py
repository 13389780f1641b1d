"""One cause, one message: a workbook's problems as the planner gets them."""

import re
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace

from xlsolver.case.case import SETTINGS
from xlsolver.problems import Level, Problem
from xlsolver.reading.grid import input_sheet_named
from xlsolver.words import listed

MAX_PROBLEMS_OF_A_LEVEL = 500
MAX_CELLS_LISTED = 12
# A few errors in a column are separate slips, and each is explained. More have one cause.
MOST_ALIKE: dict[Level, int] = {"error": 5, "warning": 1, "note": MAX_PROBLEMS_OF_A_LEVEL}


def digest(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    """Errors, then warnings, then notes; of each, no more than anyone would read."""
    distinct = list(dict.fromkeys(problems))
    refused = {problem.where for problem in distinct if problem.level == "error" and problem.cell}
    messages: list[Problem] = []
    for level, most_alike in MOST_ALIKE.items():
        kept = [
            problem
            for problem in distinct
            if problem.level == level and (level != "warning" or problem.where not in refused)
        ]
        groups = _joined([[problem] for problem in kept], _same, 1)
        groups = _joined(groups, _alike, most_alike)
        messages += map(_as_one, groups[:MAX_PROBLEMS_OF_A_LEVEL])
        if (more := len(groups) - MAX_PROBLEMS_OF_A_LEVEL) > 0:
            messages.append(Problem(f"There are {more:,} more like these.", level=level))
    return tuple(messages)


def column_of(problem: Problem) -> tuple[str, str]:
    return problem.sheet, problem.cell.rstrip("0123456789")


def _same(problem: Problem) -> Hashable:
    return problem.what, problem.fix


def _alike(problem: Problem) -> Hashable:
    """In one column, and mended in the same way. Each setting is a matter of its own."""
    is_apart = not problem.cell or input_sheet_named(problem.sheet) is SETTINGS
    return problem if is_apart else (column_of(problem), re.sub(r"[\d,.]+", "", problem.fix))


def _joined(
    groups: list[list[Problem]], key: Callable[[Problem], Hashable], most: int
) -> list[list[Problem]]:
    """Groups that share a key become one, where there are more than `most` of them."""
    by_key: dict[Hashable, list[list[Problem]]] = {}
    for group in groups:
        by_key.setdefault(key(group[0]), []).append(group)
    joined = []
    for group in groups:
        sharing = by_key[key(group[0])]
        if len(sharing) <= most:
            joined.append(group)
        elif group is sharing[0]:
            joined.append([problem for other in sharing for problem in other])
    return joined


def _in_sheet_order(problem: Problem) -> tuple[str, int]:
    return problem.sheet, int(re.sub(r"\D", "", problem.cell) or 0)


def _as_one(group: list[Problem]) -> Problem:
    first = group[0]
    group = sorted(group, key=_in_sheet_order)
    others = [problem.where for problem in group if problem.where != first.where]
    if not others:
        return first
    cells = listed(others, most=MAX_CELLS_LISTED)
    is_same = all(problem.what == first.what for problem in group)
    also = f"The same goes for {cells}." if is_same else f"Check {cells} too."
    return replace(first, fix=f"{first.fix} {also}".strip())
