"""What a workbook remembers between runs: the last one, what changed, and a short log."""

import json
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Self

from pydantic import ConfigDict, Field, ValidationError

from xlsolver.analysis.study import Study
from xlsolver.case.case import Case
from xlsolver.case.columns import Frozen
from xlsolver.case.quantities import Display
from xlsolver.plan.plan import Plan
from xlsolver.report.changes import Outline, outline_of, plan_changes
from xlsolver.report.edits import Records, digest, edits_between, records_of
from xlsolver.report.old_memory import Labelled, old_digest, records_from
from xlsolver.report.render.page import Block, Page
from xlsolver.report.render.summary import search_line
from xlsolver.report.sheets.findings import findings
from xlsolver.report.sheets.headline_card import Headline
from xlsolver.report.sheets.saving_words import saving_lines

MEMORY_SHEET = "xlsolver memory"
LOGGED_RUNS = 20
LISTED_CHANGES = 300
CELL_CHARACTERS = 4_000


class LoggedRun(Frozen):
    model_config = ConfigDict(extra="ignore")

    when: datetime
    action: str
    total_usd: float
    period: str
    change_usd: float | None  # as it read then: in rupiah, it counts a new exchange rate
    search: str
    edit: str
    idr_per_usd: float | None = None  # if the run was shown in rupiah

    def total_usd_at(self, idr_per_usd: float | None) -> float:
        """Adjusted so that, shown at another rate, it is still the rupiah that it was."""
        if self.idr_per_usd and idr_per_usd:
            return self.total_usd * self.idr_per_usd / idr_per_usd
        return self.total_usd


class History(Frozen):
    """Stored as JSON in every workbook: fields may be added, with defaults, but never changed."""

    model_config = ConfigDict(extra="ignore")

    records: Records = Field(default_factory=dict)  # the last run's inputs
    inputs: Labelled = Field(default_factory=dict)  # the same, if release 0.1 made that run
    outline: Outline = Field(default_factory=dict)
    headline: str = "This is the first run."
    change_usd: float | None = None  # the change that the headline speaks of
    changes: tuple[tuple[str, str], ...] = ()
    log: tuple[LoggedRun, ...] = ()  # newest first
    analysed: str = ""  # the digest of the inputs that the analysis sheets are for
    saving: tuple[str, ...] = ()  # what that analysis found
    headlines: dict[str, Headline] = Field(default_factory=dict)  # and its cards

    @classmethod
    def from_cells(cls, cells: Iterable[object]) -> Self:
        """A damaged memory costs only the comparison with the last run."""
        try:
            return cls.model_validate_json("".join(c for c in cells if isinstance(c, str)))
        except ValidationError:
            return cls()

    @property
    def analysis_is_current(self) -> bool:
        return self.analysed == digest(self.records)

    def after(self, plan: Plan, action: str, when: datetime, study: Study | None) -> "History":
        """This history with one more run in it."""
        before = self._upgraded(plan.case) if self.inputs else self
        records, outline = records_of(plan.case), outline_of(plan)
        edits = list(edits_between(before.records, records)) if self.log else []
        logged = self._logged(plan, action, when, edits)
        update = {"records": records, "outline": outline, "log": (logged, *self.log)[:LOGGED_RUNS]}
        if self.log:
            show = Display.of(plan.case.settings)
            changes = [("Input", edit) for edit in edits]
            changes += ((c.kind.label, c.text) for c in plan_changes(self.outline, outline, show))
            # Analyzing before sending the workbook up should not erase what the last edit did.
            if changes or not study:
                update["headline"] = _headline(self.log[0], logged, bool(changes), show)
                update |= {"change_usd": logged.change_usd, "changes": _shortened(changes)}
        if study:
            update |= {"analysed": digest(records), "saving": tuple(saving_lines(study))}
            update["headlines"] = findings(study)
        return before.model_copy(update=update)

    def page(self) -> Page:
        """The hidden sheet that stores it."""
        text = json.dumps(self.model_dump(mode="json"), separators=(",", ":"))
        cells = [[text[i : i + CELL_CHARACTERS]] for i in range(0, len(text), CELL_CHARACTERS)]
        return Page(MEMORY_SHEET, [Block(1, 0, cells, clears_below=True)], hidden=True)

    def _upgraded(self, case: Case) -> "History":
        records = records_from(self.inputs, case)
        analysed = digest(records) if self.analysed == old_digest(self.inputs) else ""
        return self.model_copy(update={"records": records, "inputs": {}, "analysed": analysed})

    def _logged(self, plan: Plan, action: str, when: datetime, edits: Sequence[str]) -> LoggedRun:
        settings, change_usd = plan.case.settings, None
        idr_per_usd = settings.idr_per_usd if settings.currency == "IDR" else None
        if self.log and self.log[0].period == plan.period:
            change_usd = round(plan.costs.total - self.log[0].total_usd_at(idr_per_usd), 2)
        return LoggedRun(
            when=when.replace(microsecond=0),
            action=action,
            total_usd=round(plan.costs.total, 6),
            period=plan.period,
            change_usd=change_usd,
            search=search_line(plan),
            edit="".join(edits[:1]) + (f" And {len(edits) - 1:,} more." if edits[1:] else ""),
            idr_per_usd=idr_per_usd,
        )


def time_text(when: datetime) -> str:
    return f"{when:%Y-%m-%d %H:%M}"


def _headline(last: LoggedRun, now: LoggedRun, anything_changed: bool, show: Display) -> str:
    last_usd = last.total_usd_at(now.idr_per_usd)
    was, total = show.money(last_usd), show.money(now.total_usd)
    if now.change_usd is None:
        return f"The cost is now per {now.period}; it was {was} a {last.period}."
    if abs(now.change_usd) < 0.5:
        return "The total cost is unchanged." if anything_changed else "Nothing has changed."
    change = show.money(abs(now.change_usd))
    share = f" ({abs(now.change_usd) / last_usd:.1%})" if last_usd else ""
    if now.change_usd > 0:
        return f"The total rose by {change} a {now.period}{share}, from {was} to {total}."
    return f"The total fell by {change} a {now.period}{share}, from {was} to {total}."


def _shortened(changes: list[tuple[str, str]]) -> tuple[tuple[str, str], ...]:
    if len(changes) <= LISTED_CHANGES:
        return tuple(changes)
    return (*changes[:LISTED_CHANGES], ("", f"And {len(changes) - LISTED_CHANGES:,} more."))
