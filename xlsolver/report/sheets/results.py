"""Until charts.py and acceptance.py import these from costs_sheet."""

from xlsolver.report.sheets.costs_sheet import ALL_ROUTES, COST_NAMES

__all__ = ["ALL_ROUTES", "COST_NAMES"]
