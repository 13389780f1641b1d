"""What an analysis puts on the Dashboard. A workbook remembers it until the inputs change."""

from xlsolver.analysis.study import Study
from xlsolver.report.sheets.headline_card import Headline
from xlsolver.report.sheets.risk_words import risk_headline
from xlsolver.report.sheets.saving_words import change_lines, saving_headline

_NO_CURRENT_PLAN = (
    "No current plan was given to compare with.",
    "Fill in Current ship and Current speed on Services to see what to change on each route.",
)


def findings(study: Study) -> dict[str, Headline]:
    """The saving, the risk and what to change, by key."""
    changes = tuple(change_lines(study)) or _NO_CURRENT_PLAN
    return {
        "saving": saving_headline(study),
        "risk": risk_headline(study),
        "changes": Headline(label="", figure="", lines=changes),
    }
