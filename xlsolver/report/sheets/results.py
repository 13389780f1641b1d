"""Until charts.py has moved to plan.costs."""

from xlsolver.plan.costs import COST_LINES

COST_NAMES = {line.key: line.label for line in COST_LINES[:6]}
