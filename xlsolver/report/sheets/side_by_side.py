"""The table that sets other plans beside this one: policies, price steps or scenarios."""

from collections.abc import Mapping, Sequence

from xlsolver.analysis.study import Study
from xlsolver.analysis.variants import Variant
from xlsolver.case import quantities as q
from xlsolver.case.quantities import Display
from xlsolver.plan.plan import Plan
from xlsolver.plan.plan_warnings import is_thin
from xlsolver.report.changes import Outline, outline_of, plan_changes
from xlsolver.report.render.content import Entry, Heading, Marked, Row, Table, marked
from xlsolver.report.render.summary import CLOSE_ENOUGH
from xlsolver.report.sheets.risk_words import RISK_TITLE, assumption_note, risk_cell

CHANGES_IN_A_CELL = 4


def side_by_side(
    study: Study,
    kind: str,
    variants: Mapping[str, Variant],
    title: str,
    notes: Sequence[str] = (),
    *,
    with_risk: bool = True,
) -> Table:
    """One row for each variant, under its name. `kind` heads the names."""
    plan, per = study.plan, study.plan.period
    headings = [
        Heading(kind),
        Heading("Total", q.MONEY, per),
        Heading("Difference", q.MONEY, per, signed=True),
        Heading("Change", q.SHARE, signed=True, decimals=2),
        Heading("Fuel bought", q.FUEL, per),
        Heading("Fuel used", q.FUEL, per),
        Heading("Late", q.HOURS, per),
        Heading("Thinnest margin", q.SHARE),
        Heading(RISK_TITLE, shown=with_risk),
        Heading("What changes"),
    ]
    rows, outline = [], outline_of(plan)
    for name, variant in variants.items():
        text = _remark(plan, outline, variant)
        if variant.plan is None:
            rows.append(Row([name, *[None] * (len(headings) - 2), Marked(text, "bad")]))
        else:
            risk = risk_cell(variant.plan) if with_risk else None
            entries = [name, *_figures(plan, variant.plan), risk, text]
            rows.append(Row(entries, "total" if variant.plan is plan else "row"))
    notes = [*notes, *[assumption_note(plan.case.settings)] * with_risk]
    gaps = [variant.plan.gap for variant in variants.values() if variant.plan]
    if (gap := max(plan.gap, *gaps, 0)) > CLOSE_ENOUGH:
        notes.append(
            f"Each plan is within {gap:.2%} of its cheapest. A smaller change may be chance."
        )
    return Table(headings, rows, title, notes)


def _figures(plan: Plan, other: Plan) -> list[Entry]:
    show, settings, thinnest = Display.of(plan.case.settings), other.case.settings, other.thinnest
    total_usd = show.restated(q.MONEY, other.costs.total, settings)
    change_usd = round(total_usd - plan.costs.total, 2)
    return [
        total_usd,
        change_usd,
        change_usd / plan.costs.total if plan.costs.total else None,
        show.restated(q.FUEL, other.per_period("bought_mt"), settings),
        show.restated(q.FUEL, other.per_period("used_mt"), settings),
        other.per_period("late_h"),
        marked(thinnest.thinnest.margin, "bad", is_thin(thinnest, thinnest.thinnest)),
    ]


def _remark(plan: Plan, outline: Outline, variant: Variant) -> str:
    """How a variant's decisions differ from the plan's, or why it has none."""
    if variant.plan is None:
        lead = f"{variant.verdict.capitalize()}."
        reasons = variant.failure.problems[:2] if variant.failure else ()
        return " ".join([lead, *(problem.what for problem in reasons)])
    if variant.plan is plan:
        return "This plan."
    show = Display.of(plan.case.settings)
    by_kind = sorted(plan_changes(outline, outline_of(variant.plan), show), key=lambda c: c.kind)
    changes = [change.text for change in by_kind]
    if len(changes) > CHANGES_IN_A_CELL:
        changes[CHANGES_IN_A_CELL - 1 :] = [f"And {len(changes) - CHANGES_IN_A_CELL + 1:,} more."]
    return f"{_unproven(variant.plan)} {' '.join(changes) or 'The same decisions.'}".strip()


def _unproven(plan: Plan) -> str:
    return "" if plan.status == "optimal" else f"Not proven cheapest: gap {plan.gap:.2%}."
