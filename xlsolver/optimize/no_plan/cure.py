"""The least change that lets one ship be fuelled round one route, found by asking the model."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import groupby, islice

from xlsolver.case.cell_changes import Change
from xlsolver.optimize.no_plan.levers import Lever, Levers
from xlsolver.optimize.no_plan.trial import Obstacle, Sail, Trial

ALTERNATIVES = 2


def fuel_obstacles(trial: Trial, sail: Sail) -> list[Obstacle] | None:
    """For a ship that fits its route. Empty if it can be fuelled; None if no cure was found."""
    if sail(trial.network):
        return []
    levers = Levers(trial)
    cures = list(islice(_single_cures(trial, levers.by_likelihood(), sail), 1 + ALTERNATIVES))
    alternatives = tuple(change for _, change in cures[1:])
    cures = cures[:1] or _joint_cure(trial, levers.by_reluctance(), sail)
    plan = sail(trial.after(*(change for _, change in cures)).network)
    if not plan:
        return None
    return [
        Obstacle(trial.route, lever.explain(change, plan), change, alternatives)
        for lever, change in cures
    ]


def _single_cures(trial: Trial, levers: list[Lever], sail: Sail) -> Iterator[tuple[Lever, Change]]:
    """Changes that are enough alone. Of one column's, only the smallest."""
    for _, alike in groupby(levers, key=lambda lever: lever.furthest.cell.field):
        working = (lever for lever in alike if sail(trial.after(lever.furthest).network))
        if cures := [(lever, _least(trial, lever, sail)) for lever in islice(working, 3)]:
            yield min(cures, key=lambda cure: cure[1].size)


def _joint_cure(trial: Trial, levers: list[Lever], sail: Sail) -> list[tuple[Lever, Change]]:
    """Pull every lever all the way, then let each go back as far as a plan allows.

    This is the deletion filter that finds an irreducible set of conflicting constraints.
    """
    if not sail(trial.after(*(lever.furthest for lever in levers)).network):
        return []
    cures = []
    for i, lever in enumerate(levers):
        others_pulled = trial.after(*(other.furthest for other in levers[i + 1 :]))
        if not sail(others_pulled.network):
            cures.append((lever, _least(others_pulled, lever, sail)))
            trial = trial.after(cures[-1][1])
    return cures


def _least(trial: Trial, lever: Lever, sail: Sail) -> Change:
    """Bisect a lever whose last value works. The value found has a plan; the one before, none."""

    def works(value: object) -> bool:
        return sail(trial.after(lever.change(value)).network) is not None

    first = bisect_left(lever.values, True, hi=len(lever.values) - 1, key=works)
    return lever.change(lever.values[first])
