"""What a workbook remembers between runs: the last one, what changed, and a short log."""

import hashlib
import json
from collections.abc import Iterable
from datetime import datetime
from typing import Self

from pydantic import ConfigDict, Field, ValidationError

from xlsolver.analysis.study import Study
from xlsolver.case.columns import Frozen
from xlsolver.case.quantities import Display
from xlsolver.plan.plan import Plan
from xlsolver.report.changes import (
    Inputs,
    Outline,
    input_changes,
    inputs_of,
    outline_of,
    plan_changes,
)
from xlsolver.report.render.page import Block, Page
from xlsolver.report.render.summary import search_line
from xlsolver.report.sheets.saving_words import saving_lines

MEMORY_SHEET = "xlsolver memory"
LOGGED_RUNS = 20
LISTED_CHANGES = 300
CELL_CHARACTERS = 4_000


class LogEntry(Frozen):
    when: datetime
    action: str
    total_usd: float
    period: str
    change_usd: float | None
    search: str
    edit: str


class History(Frozen):
    """Stored as JSON in every workbook: fields may be added, with defaults, but never changed."""

    model_config = ConfigDict(extra="ignore")

    inputs: Inputs = Field(default_factory=dict)
    outline: Outline = Field(default_factory=dict)
    headline: str = "This is the first run."
    changes: tuple[tuple[str, str], ...] = ()
    log: tuple[LogEntry, ...] = ()  # newest first
    analysed: str = ""  # the digest of the inputs that the analysis sheets are for
    saving: tuple[str, ...] = ()  # what that analysis found

    @classmethod
    def from_cells(cls, cells: Iterable[object]) -> Self:
        """A damaged memory costs only the comparison with the last run."""
        try:
            return cls.model_validate_json("".join(c for c in cells if isinstance(c, str)))
        except ValidationError:
            return cls()

    @property
    def analysis_is_current(self) -> bool:
        return self.analysed == _digest(self.inputs)

    def after(self, plan: Plan, action: str, when: datetime, study: Study | None) -> "History":
        inputs, outline, total_usd = inputs_of(plan.case), outline_of(plan), plan.costs.total
        headline, changes, change_usd, edits = self.headline, self.changes, None, []
        if self.log:
            last, edits = self.log[0], list(input_changes(self.inputs, inputs))
            decisions = plan_changes(self.outline, outline, Display.of(plan.case.settings))
            found = [
                *(("Input", edit) for edit in edits),
                *((c.kind.label, c.text) for c in decisions),
            ]
            if last.period == plan.period:
                change_usd = round(total_usd - last.total_usd, 2)
            # Analyzing before sending the workbook up should not erase what the last edit did.
            if found or not study:
                headline, changes = _headline(last, plan, bool(found)), _shortened(found)
        entry = LogEntry(
            when=when.replace(microsecond=0),
            action=action,
            total_usd=round(total_usd, 2),
            period=plan.period,
            change_usd=change_usd,
            search=search_line(plan),
            edit="".join(edits[:1]) + (f" And {len(edits) - 1:,} more." if edits[1:] else ""),
        )
        return History(
            inputs=inputs,
            outline=outline,
            headline=headline,
            changes=changes,
            log=(entry, *self.log)[:LOGGED_RUNS],
            analysed=_digest(inputs) if study else self.analysed,
            saving=tuple(saving_lines(study)) if study else self.saving,
        )

    def page(self) -> Page:
        text = json.dumps(self.model_dump(mode="json"), separators=(",", ":"))
        cells = [[text[i : i + CELL_CHARACTERS]] for i in range(0, len(text), CELL_CHARACTERS)]
        return Page(MEMORY_SHEET, [Block(1, 0, cells, clears_below=True)], hidden=True)


def time_text(when: datetime) -> str:
    return f"{when:%Y-%m-%d %H:%M}"


def _headline(last: LogEntry, plan: Plan, anything_changed: bool) -> str:
    total_usd = plan.costs.total
    if last.period != plan.period:
        return (
            f"The cost is now per {plan.period}; it was USD {last.total_usd:,.0f} a {last.period}."
        )
    change_usd = total_usd - last.total_usd
    if abs(change_usd) < 0.5:
        return "The total cost is unchanged." if anything_changed else "Nothing has changed."
    share = f" ({abs(change_usd) / last.total_usd:.1%})" if last.total_usd else ""
    return (
        f"The total {'rose' if change_usd > 0 else 'fell'} by USD {abs(change_usd):,.0f} a "
        f"{plan.period}{share}, from {last.total_usd:,.0f} to {total_usd:,.0f}."
    )


def _shortened(changes: list[tuple[str, str]]) -> tuple[tuple[str, str], ...]:
    if len(changes) <= LISTED_CHANGES:
        return tuple(changes)
    return (*changes[:LISTED_CHANGES], ("", f"And {len(changes) - LISTED_CHANGES:,} more."))


def _digest(inputs: Inputs) -> str:
    return hashlib.sha256(json.dumps(inputs).encode()).hexdigest()
