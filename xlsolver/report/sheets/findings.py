"""What an analysis puts on the Dashboard. A workbook remembers it until the inputs change."""

from xlsolver.analysis.study import Study
from xlsolver.report.sheets.headline_card import Headline


def findings(study: Study) -> dict[str, Headline]:
    """The saving, the risk and what to change, by key."""
    return {}
